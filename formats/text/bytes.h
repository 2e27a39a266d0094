/* The bytes of a stream, unpacked if it is compressed. */
#ifndef SG_FORMATS_TEXT_BYTES_H
#define SG_FORMATS_TEXT_BYTES_H

#include "formats/text/codecs.h"

#include <stdio.h>

typedef struct sg_bytes {
    FILE *file;
    char fault[64];        /* why a read came short; "" if the stream just ended */
    const sg_codec *codec; /* NULL for a plain file */
    sg_coder *stream;      /* NULL between two */
    sg_codec_buffers buffers;
    unsigned char *packed;
    unsigned char head[8]; /* read ahead, to recognise the content */
    size_t head_length, head_used;
} sg_bytes;

/* Borrows `file`. False when out of memory. */
bool sg_bytes_open(sg_bytes *bytes, FILE *file);
void sg_bytes_close(sg_bytes *bytes);

/* Reads `count` bytes; fewer only at the end or on a fault. */
size_t sg_bytes_read(sg_bytes *bytes, void *out, size_t count);

/* Whether the bytes not yet read begin with `magic`. Only before the first read. */
bool sg_bytes_start_with(const sg_bytes *bytes, const char *magic);

/* The compression that they begin with, or NULL. After opening, that is a second one. */
const sg_codec *sg_bytes_packing(const sg_bytes *bytes);

#endif
