#include "formats/text/npy.h"

#include "formats/text/number.h"
#include "spinglass/instance.h"

#include <math.h>

enum {
    MAGIC_LENGTH = sizeof SG_NPY_MAGIC - 1,
    LONGEST_HEADER = 10000 /* NumPy's own limit */
};

static inline uint64_t assemble(const unsigned char *bytes, size_t size, bool big_endian) {
    uint64_t bits = 0;
    for (size_t k = 0; k < size; k++) {
        bits |= (uint64_t)bytes[k] << 8 * (big_endian ? size - 1 - k : k);
    }
    return bits;
}

static sg_status read_header_bytes(sg_input *input, void *out, size_t count) {
    SG_EXPECT(input, sg_bytes_read(&input->bytes, out, count) == count, "%s",
              *input->bytes.fault ? input->bytes.fault : "the file is cut off in its header");
    return SG_OK;
}

/* What follows a key of the header's dictionary, or "". */
static const char *value_of(const char *header, const char *key) {
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

static sg_status parse_type(sg_input *input, const char *type, sg_npy *array) {
    const size_t length = strcspn(type, "'\"");
    if (length == 3 && strchr("<>|=", type[0]) && strchr("fiub", type[1]) &&
        strchr(type[1] == 'f' ? "248" : "1248", type[2])) {
        array->big_endian = type[0] == '>';
        array->kind = type[1];
        array->item_size = (size_t)(type[2] - '0');
        return SG_OK;
    }
    return sg_refuse(input, "the dtype \"%s\" is not a float, integer or bool of up to 64 bits",
                     sg_excerpt_of((sg_text){type, type + length}).text);
}

static sg_status parse_shape(sg_input *input, const char *shape, sg_npy *array) {
    const char *c = *shape == '(' ? shape + 1 + strspn(shape + 1, " ") : NULL;
    while (c && *c != ')' && array->dimensions < 2) {
        c = sg_scan_count(c, &array->shape[array->dimensions++]);
        c = c ? c + strspn(c, "L, ") : NULL;
    }
    if (c && *c == ')') {
        return SG_OK;
    }
    return sg_refuse(input, "the shape \"%s)\" is not that of a vector or a matrix",
                     sg_excerpt_of((sg_text){shape, shape + strcspn(shape, ")")}).text);
}

sg_status sg_npy_header(sg_input *input, sg_npy *array) {
    *array = (sg_npy){.shape = {1, 1}};
    SG_EXPECT(input, sg_bytes_start_with(&input->bytes, SG_NPY_MAGIC),
              "the file does not begin as a NumPy array does");
    unsigned char start[MAGIC_LENGTH + 2], size[4] = {0};
    SG_TRY(read_header_bytes(input, start, sizeof start));
    const int version = start[MAGIC_LENGTH];
    SG_EXPECT(input, version >= 1 && version <= 3, "version %d of NumPy's format is unknown",
              version);
    SG_TRY(read_header_bytes(input, size, version == 1 ? 2 : 4));
    const size_t length = (size_t)assemble(size, sizeof size, false);
    SG_EXPECT(input, length <= LONGEST_HEADER, "a header of %zu bytes is past the limit of %d",
              length, LONGEST_HEADER);
    char header[LONGEST_HEADER + 1];
    SG_TRY(read_header_bytes(input, header, length));
    header[length] = '\0';
    const char *order = value_of(header, "fortran_order");
    SG_EXPECT(input, *order == 'T' || *order == 'F', "the header does not give fortran_order");
    array->fortran_order = *order == 'T';
    SG_TRY(parse_type(input, value_of(header, "descr"), array));
    return parse_shape(input, value_of(header, "shape"), array);
}

static double half_value(uint64_t bits) {
    const int exponent = (int)(bits >> 10 & 31);
    const double fraction = (double)(bits & 1023);
    const double size = exponent == 31  ? NAN
                        : exponent == 0 ? ldexp(fraction, -24)
                                        : ldexp(fraction + 1024, exponent - 25);
    return bits >> 15 ? -size : size;
}

static inline double item_value(uint64_t bits, char kind, size_t size) {
    if (kind == 'f' && size == 8) {
        double value;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    if (kind == 'f' && size == 4) {
        const uint32_t word = (uint32_t)bits;
        float value;
        memcpy(&value, &word, sizeof value);
        return value;
    }
    if (kind == 'i') {
        const uint64_t sign = (uint64_t)1 << (8 * size - 1);
        return (double)(int64_t)((bits ^ sign) - sign);
    }
    return kind == 'f' ? half_value(bits) : kind == 'b' ? bits != 0 : (double)bits;
}

/* Counts the items in the `length` bytes that a read gave, and refuses fewer than were `asked`. */
static sg_status count_items(sg_input *input, sg_npy *array, size_t length, size_t asked) {
    array->items_read += length / array->item_size;
    SG_EXPECT(input, length / array->item_size == asked, "%zu entries promised, %zu found: %s",
              (size_t)(array->shape[0] * array->shape[1]), array->items_read,
              *input->bytes.fault ? input->bytes.fault : "the file is cut off");
    return SG_OK;
}

sg_status sg_npy_items(sg_input *input, sg_npy *array, size_t count, double *values) {
    const size_t size = array->item_size;
    unsigned char *bytes = (unsigned char *)values; /* widened in place, from the end */
    SG_TRY(count_items(input, array, sg_bytes_read(&input->bytes, bytes, count * size), count));
    for (size_t k = count; k-- > 0;) {
        const uint64_t bits = size == 8 && !array->big_endian
                                  ? assemble(bytes + k * 8, 8, false)
                                  : assemble(bytes + k * size, size, array->big_endian);
        values[k] = item_value(bits, array->kind, size);
    }
    return SG_OK;
}

sg_status sg_npy_end(sg_input *input) {
    char extra = 0;
    SG_EXPECT(input, sg_bytes_read(&input->bytes, &extra, 1) == 0, "more data follows the array");
    return *input->bytes.fault ? sg_refuse(input, "%s", input->bytes.fault) : SG_OK;
}

sg_status sg_npy_whole(sg_input *input, sg_npy *array) {
    const double promised = (double)array->shape[0] * (double)array->shape[1];
    if (promised > 3.0 * SG_MAX_TERMS) {
        return sg_input_fail(input, SG_TOO_LARGE,
                             "the header promises %.0f entries, more than the limit of %.0f",
                             promised, 3.0 * SG_MAX_TERMS);
    }
    SG_TRY(sg_input_load(input, (size_t)promised * array->item_size));
    SG_TRY(count_items(input, array, input->filled, (size_t)promised));
    array->items = (const unsigned char *)input->buffer;
    return sg_npy_end(input);
}

uint64_t sg_npy_bits_at(const sg_npy *array, size_t row, size_t column) {
    const uint64_t place =
        array->fortran_order ? column * array->shape[0] + row : row * array->shape[1] + column;
    return assemble(array->items + place * array->item_size, array->item_size, array->big_endian);
}

double sg_npy_value(const sg_npy *array, uint64_t bits) {
    return item_value(bits, array->kind, array->item_size);
}
