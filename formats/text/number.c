#include "formats/text/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORD_DIGITS = 19,      /* any 19 digits fit in 64 bits */
    LARGEST_FIVE = 27,     /* and so does 5^27 */
    DECIDING_DIGITS = 800, /* no double's rounding depends on more, but for a sticky digit */
    EXPONENT_CAP = 1000000000
};

/* digits * 10^exponent; the digits are those of [begin, end) without the mark. */
typedef struct {
    const char *begin, *end;
    uint64_t digits; /* valid if there are at most WORD_DIGITS significant ones */
    ptrdiff_t significant;
    int64_t exponent;
} decimal;

/* strtod never sees a decimal mark, so the locale has no say. */
static double round_any(const decimal *number) {
    char text[DECIDING_DIGITS + 32];
    size_t length = 0;
    int64_t exponent = number->exponent;
    bool sticky = false;
    for (const char *c = number->begin; c < number->end; c++) {
        if (!sg_is_digit(*c) || (length == 0 && *c == '0')) {
            continue;
        }
        if (length < DECIDING_DIGITS) {
            text[length++] = *c;
        } else {
            sticky |= *c != '0';
            exponent++;
        }
    }
    snprintf(text + length, sizeof text - length, "%de%lld", sticky, (long long)exponent - 1);
    return strtod(text, NULL);
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wide;

/* 2^exponent, for the exponent of a normal double. */
static double power_of_two(int exponent) {
    const uint64_t bits = (uint64_t)(1023 + exponent) << 52;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static uint64_t power_of_five(int exponent) {
    static const uint32_t small[] = {1,       5,        25,        125,       625,
                                     3125,    15625,    78125,     390625,    1953125,
                                     9765625, 48828125, 244140625, 1220703125};
    const uint64_t half = small[exponent / 2];
    return half * half * small[exponent % 2];
}

/* 10^e = 5^e 2^e. A product is exact in 128 bits; a quotient keeps 62 bits or more and a sticky
 * one. Either way the conversion to double is the only rounding. */
static double round_word(const decimal *number) {
    const int exponent = (int)number->exponent;
    const uint64_t five = power_of_five(abs(exponent));
    if (exponent >= 0) {
        return (double)((wide)number->digits * five) * power_of_two(exponent);
    }
    const int top = __builtin_clzll(number->digits), bottom = __builtin_clzll(five);
    const wide dividend = (wide)(number->digits << top) << 62;
    const uint64_t divisor = five << bottom;
    const uint64_t quotient = (uint64_t)(dividend / divisor);
    const uint64_t sticky = (wide)quotient * divisor != dividend;
    return (double)(int64_t)(quotient | sticky) * power_of_two(exponent + bottom - top - 62);
}
#else
static double round_word(const decimal *number) {
    return round_any(number);
}
#endif

static inline double round_decimal(const decimal *number) {
    if (number->significant == 0) {
        return 0.0;
    }
    /* Both operands are exact, so the division is the only rounding. */
    static const double tens[] = {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11};
    if (number->significant <= DBL_DIG &&
        (uint64_t)-number->exponent < sizeof tens / sizeof *tens) {
        return (double)(int64_t)number->digits / tens[-number->exponent];
    }
    if (number->significant <= WORD_DIGITS && llabs(number->exponent) <= LARGEST_FIVE) {
        return round_word(number);
    }
    return round_any(number);
}

static const char *scan_digits(const char *text, decimal *number) {
    if (number->significant == 0) {
        while (*text == '0') {
            text++;
        }
    }
    const char *end = sg_append_digits(text, &number->digits);
    number->significant += end - text;
    return end;
}

/* Fortran writes D for E. */
static const char *scan_exponent(const char *text, decimal *number) {
    if (*text != 'e' && *text != 'E' && *text != 'D' && *text != 'd') {
        return text;
    }
    const bool negative = text[1] == '-';
    const char *next = text + 1 + (negative || text[1] == '+');
    if (!sg_is_digit(*next)) {
        return text;
    }
    int64_t exponent = 0;
    for (; sg_is_digit(*next); next++) {
        if (exponent < EXPONENT_CAP) {
            exponent = 10 * exponent + (*next - '0');
        }
    }
    number->exponent += negative ? -exponent : exponent;
    return next;
}

const char *sg_scan_real(const char *text, char mark, double *value) {
    const bool negative = *text == '-';
    decimal number = {.begin = text + (negative | (*text == '+'))};
    number.end = scan_digits(number.begin, &number);
    const bool has_mark = *number.end == mark;
    if (has_mark) {
        const char *fraction = number.end + 1;
        number.end = scan_digits(fraction, &number);
        number.exponent = fraction - number.end;
    }
    if (number.end - number.begin == has_mark) {
        return NULL;
    }
    const char *end = scan_exponent(number.end, &number);
    *value = round_decimal(&number) * (double)(1 - 2 * negative);
    return end;
}

/* Fifteen significant digits if they read back, and else seventeen. */
size_t sg_print_real(char text[SG_REAL_TEXT_SIZE], double value) {
    int decimals = value == 0 ? 0 : DBL_DIG - 1 - (int)floor(log10(fabs(value)));
    size_t length = 0;
    for (double back = NAN; back != value; decimals += 2) {
        snprintf(text, SG_REAL_TEXT_SIZE, "%.*f", decimals > 0 ? decimals : 1, value + 0.0);
        char *mark = text + strspn(text, "-0123456789"); /* the locale's, of one byte or more */
        const char *fraction = mark + strcspn(mark, "0123456789");
        memmove(mark + 1, fraction, strlen(fraction) + 1);
        *mark = '.';
        length = (size_t)(sg_scan_real(text, '.', &back) - text);
    }
    while (text[length - 1] == '0') {
        length--;
    }
    length -= text[length - 1] == '.';
    text[length] = '\0';
    return length;
}
