/* Building an sg_threshold_result. A method fills a draft, whose lists point into its own working
 * arrays, and gives the caller a copy. */
#ifndef SG_THEORY_PARISI_RESULT_H
#define SG_THEORY_PARISI_RESULT_H

#include "spinglass/threshold.h"

/* Every number is NaN and every list is empty. */
sg_threshold_result sg_threshold_draft(void);

/* The copy and its lists are one block of memory. */
sg_status sg_threshold_result_copy(const sg_threshold_result *draft, sg_threshold_result **result,
                                   sg_error *error);

bool sg_is_in_gap(double t, size_t gap_count, const sg_gap *gaps);

#endif
