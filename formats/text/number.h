/* Decimal numbers, correctly rounded and whatever the locale. The text must end in a character
 * that is no part of a number. */
#ifndef SG_FORMATS_TEXT_NUMBER_H
#define SG_FORMATS_TEXT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool sg_is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

/* Appends any digits to `number`, modulo 2^64, and returns where they end. Reading spends more time
 * here than anywhere else. */
static inline const char *sg_append_digits(const char *text, uint64_t *number) {
    uint64_t value = *number;
    for (uint64_t digit = 0; (digit = (unsigned char)*text - (uint64_t)'0') < 10; text++) {
        value = 10 * value + digit;
    }
    *number = value;
    return text;
}

/* Returns where the digits end, or NULL unless there are from 1 to 18. */
static inline const char *sg_scan_count(const char *text, uint64_t *count) {
    *count = 0;
    const char *end = sg_append_digits(text, count);
    return (size_t)(end - text) - 1 < 18 ? end : NULL;
}

/* Scans a number with the decimal mark `mark`. Returns where it ends, or NULL if there is none.
 * One too large for a double comes back infinite. */
const char *sg_scan_real(const char *text, char mark, double *value);

/* Room for any finite double. */
#define SG_REAL_TEXT_SIZE 352

/* Writes a finite `value` without an exponent so that it reads back exactly, and returns the
 * length. */
size_t sg_print_real(char text[SG_REAL_TEXT_SIZE], double value);

#endif
