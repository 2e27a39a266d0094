/* Reads a mixture: a model's name, or sums, products, quotients and powers of numbers and x. */
#include "model/mixtures/mixture.h"

#include "support/error.h"
#include "support/number.h"

#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    TERMS = SG_MAX_DEGREE + 1,
    MAX_NESTING = 16
};

typedef struct polynomial {
    double at[TERMS];
} polynomial;

typedef struct parser {
    const char *text, *next;
    size_t nesting;
    size_t name_count;
    const sg_named_number *names; /* words that stand for numbers */
    unsigned names_used;
    sg_error *error;
} parser;

static char peek(parser *in) {
    while (isspace((unsigned char)*in->next)) {
        in->next++;
    }
    return *in->next;
}

static bool take(parser *in, const char *token) {
    (void)peek(in);
    const bool found = strncasecmp(in->next, token, strlen(token)) == 0;
    in->next += found ? strlen(token) : 0;
    return found;
}

static const sg_named_number *at_name(parser *in) {
    size_t length = 0;
    for ((void)peek(in); isalpha((unsigned char)in->next[length]);) {
        length++;
    }
    for (size_t k = 0; length > 0 && k < in->name_count; k++) {
        if (length == strlen(in->names[k].name) &&
            strncmp(in->next, in->names[k].name, length) == 0) {
            return &in->names[k];
        }
    }
    return NULL;
}

static bool take_name(parser *in, double *value) {
    const sg_named_number *found = at_name(in);
    if (found) {
        in->next += strlen(found->name);
        *value = found->value;
        in->names_used |= 1U << (found - in->names);
    }
    return found;
}

static sg_status refuse(parser *in, const char *problem) {
    if (!peek(in)) {
        return sg_fail(in->error, SG_INVALID, "mixture \"%.300s\": %s at its end", in->text,
                       problem);
    }
    return sg_fail(in->error, SG_INVALID, "mixture \"%.300s\": %s at \"%.20s\"", in->text, problem,
                   in->next);
}

static sg_status degree_too_high(const parser *in) {
    return sg_fail(in->error, SG_TOO_LARGE,
                   "mixture \"%.300s\": the degree is past the limit of %d", in->text,
                   SG_MAX_DEGREE);
}

static sg_status read_sum(parser *in, polynomial *sum);

static sg_status read_base(parser *in, polynomial *value) { // NOLINT(misc-no-recursion)
    *value = (polynomial){{0}};
    if (take_name(in, &value->at[0])) {
        return SG_OK;
    }
    if (take(in, "x")) {
        value->at[1] = 1;
        return SG_OK;
    }
    if (take(in, "(")) {
        if (++in->nesting > MAX_NESTING) {
            return refuse(in, "too many parentheses");
        }
        SG_TRY(read_sum(in, value));
        in->nesting--;
        return take(in, ")") ? SG_OK : refuse(in, "expected )");
    }
    if (strncasecmp(in->next, "0x", 2) == 0) { /* zero times x, not hexadecimal */
        in->next++;
        return SG_OK;
    }
    const char *end = NULL;
    errno = 0;
    value->at[0] = sg_read_number(in->next, &end);
    if (end == in->next) {
        return refuse(in, "expected a number or x");
    }
    if (!isfinite(value->at[0]) || errno == ERANGE) {
        return refuse(in, "a coefficient is NaN, infinite or out of range");
    }
    in->next = end;
    return SG_OK;
}

static sg_status multiply(const parser *in, polynomial *product, const polynomial *factor) {
    polynomial result = {{0}};
    for (size_t p = 0; p < TERMS; p++) {
        for (size_t q = 0; product->at[p] != 0 && q < TERMS; q++) {
            if (factor->at[q] == 0) {
                continue;
            }
            if (p + q >= TERMS) {
                return degree_too_high(in);
            }
            result.at[p + q] += product->at[p] * factor->at[q];
        }
    }
    *product = result;
    return SG_OK;
}

static sg_status divide(parser *in, polynomial *product, const polynomial *divisor) {
    for (size_t p = 0; p < TERMS; p++) {
        if ((divisor->at[p] != 0) != (p == 0)) {
            return refuse(in, "division by zero or by x");
        }
        product->at[p] /= divisor->at[0];
    }
    return SG_OK;
}

static bool is_constant(const polynomial *value) {
    size_t p = 1;
    while (p < TERMS && value->at[p] == 0) {
        p++;
    }
    return p == TERMS;
}

/* A whole number, which may be negative for a power of a number. */
static sg_status read_exponent(parser *in, bool of_number, double *exponent) {
    const double sign = of_number && take(in, "-") ? -1 : 1;
    char *end = NULL;
    if (take_name(in, exponent)) {
        *exponent *= sign;
    } else {
        *exponent =
            isdigit((unsigned char)*in->next) ? sign * (double)strtoul(in->next, &end, 10) : NAN;
    }
    if (*exponent != floor(*exponent) || (*exponent < 0 && !of_number) || (end && *end == '.')) {
        return refuse(in, "expected a whole degree");
    }
    in->next = end ? end : in->next;
    return SG_OK;
}

static sg_status read_factor(parser *in, polynomial *value) { // NOLINT(misc-no-recursion)
    SG_TRY(read_base(in, value));
    if (!take(in, "^") && !take(in, "**")) {
        return SG_OK;
    }
    const polynomial base = *value;
    double exponent = 0;
    SG_TRY(read_exponent(in, is_constant(&base), &exponent));
    if (is_constant(&base)) {
        value->at[0] = pow(base.at[0], exponent);
        const bool lost = base.at[0] != 0 && fabs(value->at[0]) < DBL_MIN;
        return isfinite(value->at[0]) && !lost ? SG_OK : refuse(in, "a power is out of range");
    }
    if (exponent > SG_MAX_DEGREE) {
        return degree_too_high(in);
    }
    *value = (polynomial){{1}};
    for (size_t i = 0; i < (size_t)exponent; i++) {
        SG_TRY(multiply(in, value, &base));
    }
    return SG_OK;
}

static sg_status read_product(parser *in, polynomial *product) { // NOLINT(misc-no-recursion)
    /* "2x^3" is a product, but "x^2/2 x^3" is more likely to lack its plus. */
    bool only_numbers = at_name(in) || tolower((unsigned char)peek(in)) != 'x';
    SG_TRY(read_factor(in, product));
    for (bool divided = false;;) {
        const char next = (char)tolower((unsigned char)peek(in));
        const bool dividing = take(in, "/");
        const bool implied =
            only_numbers ? next == 'x' || next == '(' || at_name(in) : next == '(' && !divided;
        if (!dividing && !implied && !take(in, "*")) {
            return SG_OK;
        }
        polynomial factor;
        SG_TRY(read_factor(in, &factor));
        SG_TRY(dividing ? divide(in, product, &factor) : multiply(in, product, &factor));
        only_numbers = only_numbers && factor.at[0] != 0;
        divided = dividing;
    }
}

static sg_status read_sum(parser *in, polynomial *sum) { // NOLINT(misc-no-recursion)
    *sum = (polynomial){{0}};
    do {
        const double sign = take(in, "-") ? -1 : 1;
        polynomial term;
        SG_TRY(read_product(in, &term));
        for (size_t p = 0; p < TERMS; p++) {
            /* What is left of (0.3 + 0.7 x)^3 - 0.027 at degree 0 is only rounding. */
            const double total = sum->at[p] + sign * term.at[p];
            sum->at[p] = fabs(total) < SG_MAX_DEGREE * DBL_EPSILON * fabs(term.at[p]) ? 0 : total;
        }
    } while (take(in, "+") || peek(in) == '-');
    return SG_OK;
}

/* Such as "3xor", which has an x but was meant as a name. */
static bool is_word(const char *text) {
    const char *letters = text + strspn(text, "0123456789-");
    return isalpha((unsigned char)letters[0]) && isalpha((unsigned char)letters[1]) &&
           !strpbrk(text, "^*+");
}

sg_status sg_mixture_parse(const char *text, sg_mixture **mixture, sg_error *error) {
    return sg_mixture_parse_with(text, NULL, 0, mixture, error);
}

sg_status sg_mixture_parse_with(const char *text, const char *name, double value,
                                sg_mixture **mixture, sg_error *error) {
    return sg_mixture_parse_names(text, name != NULL, &(sg_named_number){name, value}, mixture,
                                  error);
}

sg_status sg_mixture_parse_names(const char *text, size_t count, const sg_named_number *names,
                                 sg_mixture **mixture, sg_error *error) {
    if (!text || !mixture) {
        return sg_fail(error, SG_INVALID, "the text and the result must not be NULL");
    }
    *mixture = NULL;
    parser in = {.text = text, .next = text, .name_count = count, .names = names, .error = error};
    polynomial xi = {{0}};
    SG_TRY(count ? SG_OK : sg_mixture_named(text, mixture, error));
    if (*mixture) {
        return SG_OK;
    }
    if (!strpbrk(text, "xX") || (!count && is_word(text))) {
        return sg_fail(error, SG_INVALID,
                       "\"%.300s\" is neither a model (sk, 3-spin, 3-sat, 3-xor, maxcut, "
                       "predicate:0111, ...) nor a polynomial in x",
                       text);
    }
    SG_TRY(read_sum(&in, &xi));
    if (peek(&in)) {
        return refuse(&in, "expected +, * or /");
    }
    for (size_t k = 0; k < count; k++) {
        if (!(in.names_used >> k & 1) || strcasecmp(names[k].name, "x") == 0) {
            return sg_fail(error, SG_INVALID, "mixture \"%.300s\" has no number named \"%.40s\"",
                           text, names[k].name);
        }
    }
    return sg_mixture_create(xi.at, TERMS, mixture, error);
}
