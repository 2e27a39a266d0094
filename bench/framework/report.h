#ifndef SPINGLASS_BENCH_REPORT_H
#define SPINGLASS_BENCH_REPORT_H

#include "bench/framework/suite.h"
#include "spinglass/core.h"

void bench_print_heading(void);
void bench_print_trial(const bench_suite *suite, const bench_trial *trial);

/* Counts the targets met and missed. Returns whether every result was right. */
bool bench_print_summary(const bench_suite *suite);

/* The columns:
 *
 *     seconds, noise      the fastest round, per run; how much slower the median round was
 *     bytes, flops        the least traffic and the useful operations, as the case states them
 *     memory_bytes        the heap that the set-up keeps, plus the peak of a run
 *     iterations          the solver's own count of steps
 *     limit, share        the peak rate or read bandwidth that the case comes nearest to, and how
 *                         near; it can pass 1 where a cache holds a part of the data
 *     speedup             the baseline's time over the case's
 *     memory_ratio        the case's memory over the baseline's
 *     series, size        its line and its N in the figure of growth */
sg_status bench_save(const bench_suite *suite, const char *command, const char *path,
                     sg_error *error);

#endif
