/* Rising orders, for qsort and bsearch. */
#ifndef SG_SUPPORT_ORDER_H
#define SG_SUPPORT_ORDER_H

#include <stdint.h>

#define SG_ORDER(name, type)                                                                       \
    static inline int name(const void *first, const void *second) {                                \
        const type a = *(const type *)first, b = *(const type *)second;                            \
        return (a > b) - (a < b);                                                                  \
    }

SG_ORDER(sg_order_indices, uint32_t)
SG_ORDER(sg_order_words, uint64_t)
SG_ORDER(sg_order_floats, float)
SG_ORDER(sg_order_doubles, double)

#endif
