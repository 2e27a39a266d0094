/* gzip, xz, bzip2 and zstd, each through its own library. */
#ifndef SG_FORMATS_TEXT_CODECS_H
#define SG_FORMATS_TEXT_CODECS_H

#include <stdbool.h>
#include <stddef.h>

/* A step moves both pointers past what it used. Neither length may pass 2^30. */
typedef struct sg_codec_buffers {
    unsigned char *in, *in_end, *out, *out_end;
} sg_codec_buffers;

typedef enum sg_codec_outcome {
    SG_CODEC_GOES_ON,
    SG_CODEC_ENDED, /* one stream did; a file may hold several, end to end */
    SG_CODEC_DAMAGED,
    SG_CODEC_NO_MEMORY,
    SG_CODEC_LONG_WINDOW
} sg_codec_outcome;

/* One stream, in either direction. */
typedef struct sg_coder sg_coder;

typedef struct sg_codec {
    const char *name, *extension, *magic;
    bool (*begin)(sg_coder *coder);
    sg_codec_outcome (*step)(sg_coder *coder, sg_codec_buffers *buffers, bool last);
    void (*end)(sg_coder *coder);
    unsigned char free_bits; /* of the magic's first byte, which may be anything */
} sg_codec;

/* NULL when out of memory. */
sg_coder *sg_coder_create(const sg_codec *codec, bool encodes);

/* Once an encoder is given `last`, it must be until the stream ends. */
sg_codec_outcome sg_coder_step(sg_coder *coder, sg_codec_buffers *buffers, bool last);
void sg_coder_free(sg_coder *coder);

/* Ends in one without a name. */
extern const sg_codec sg_codecs[];

#endif
