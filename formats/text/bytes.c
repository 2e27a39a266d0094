#include "formats/text/bytes.h"

#include <stdlib.h>
#include <string.h>

enum {
    PACKED_CHUNK = 1 << 16,
    LARGEST_STEP = 1 << 30
};

static size_t read_plain(sg_bytes *bytes, unsigned char *out, size_t count) {
    if (feof(bytes->file) || *bytes->fault) {
        return 0;
    }
    const size_t got = fread(out, 1, count, bytes->file);
    if (ferror(bytes->file)) {
        (void)snprintf(bytes->fault, sizeof bytes->fault, "the file cannot be read");
    }
    return got;
}

/* False at the end of the file, and on a fault. Zeros between streams are padding, as tapes and
 * some servers add. */
static bool step(sg_bytes *bytes) {
    sg_codec_buffers *buffers = &bytes->buffers;
    if (buffers->in == buffers->in_end) {
        buffers->in = bytes->packed;
        buffers->in_end = bytes->packed + read_plain(bytes, bytes->packed, PACKED_CHUNK);
    }
    const bool exhausted = buffers->in == buffers->in_end;
    while (!bytes->stream && buffers->in < buffers->in_end && *buffers->in == 0) {
        buffers->in++;
    }
    if (*bytes->fault || (!bytes->stream && buffers->in == buffers->in_end)) {
        return !exhausted && !*bytes->fault;
    }
    bytes->stream = bytes->stream ? bytes->stream : sg_coder_create(bytes->codec, false);
    const unsigned char *before = buffers->out;
    const sg_codec_outcome outcome =
        bytes->stream ? sg_coder_step(bytes->stream, buffers, false) : SG_CODEC_NO_MEMORY;
    if (outcome == SG_CODEC_ENDED) {
        sg_coder_free(bytes->stream);
        bytes->stream = NULL;
    } else if (outcome != SG_CODEC_GOES_ON || (exhausted && buffers->out == before)) {
        (void)snprintf(bytes->fault, sizeof bytes->fault, "the %s data %s", bytes->codec->name,
                       outcome == SG_CODEC_GOES_ON   ? "is cut off"
                       : outcome == SG_CODEC_DAMAGED ? "is damaged"
                       : outcome == SG_CODEC_LONG_WINDOW
                           ? "has a window over 512 MB; unpack it first"
                           : "needs more memory");
    }
    return !*bytes->fault;
}

static size_t read_packed(sg_bytes *bytes, unsigned char *out, size_t count) {
    size_t got = 0;
    for (bool more = true; more && got < count; got = (size_t)(bytes->buffers.out - out)) {
        bytes->buffers.out = out + got;
        bytes->buffers.out_end = out + (count - got < LARGEST_STEP ? count : got + LARGEST_STEP);
        more = step(bytes);
    }
    return got;
}

const sg_codec *sg_bytes_packing(const sg_bytes *bytes) {
    for (const sg_codec *codec = sg_codecs; codec->name; codec++) {
        const size_t length = strlen(codec->magic);
        if (length <= bytes->head_length &&
            (bytes->head[0] & ~codec->free_bits) == (unsigned char)*codec->magic &&
            memcmp(bytes->head + 1, codec->magic + 1, length - 1) == 0) {
            return codec;
        }
    }
    return NULL;
}

bool sg_bytes_open(sg_bytes *bytes, FILE *file) {
    *bytes = (sg_bytes){.file = file, .packed = malloc(PACKED_CHUNK)};
    bytes->head_length = read_plain(bytes, bytes->head, sizeof bytes->head);
    bytes->codec = sg_bytes_packing(bytes);
    if (bytes->codec && bytes->packed) {
        bytes->buffers.in = memcpy(bytes->packed, bytes->head, bytes->head_length);
        bytes->buffers.in_end = bytes->packed + bytes->head_length;
        bytes->head_length = read_packed(bytes, bytes->head, sizeof bytes->head);
    }
    return bytes->packed;
}

void sg_bytes_close(sg_bytes *bytes) {
    sg_coder_free(bytes->stream);
    free(bytes->packed);
}

size_t sg_bytes_read(sg_bytes *bytes, void *out, size_t count) {
    unsigned char *next = out;
    size_t got = 0;
    while (got < count && bytes->head_used < bytes->head_length) {
        next[got++] = bytes->head[bytes->head_used++];
    }
    return got + (bytes->codec ? read_packed : read_plain)(bytes, next + got, count - got);
}

bool sg_bytes_start_with(const sg_bytes *bytes, const char *magic) {
    return strlen(magic) <= bytes->head_length && memcmp(bytes->head, magic, strlen(magic)) == 0;
}
