#include "formats/text/codecs.h"

#include <bzlib.h>
#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

enum {
    GZIP_WINDOW = 15 + 16,
    GZIP_MEMORY = 8,
    XZ_PRESET = 2, /* higher ones take minutes for a dense model */
    BZIP2_BLOCK = 9,
    LONGEST_WINDOW_BITS = 29 /* a header of a few bytes could otherwise claim gigabytes */
};

struct sg_coder {
    const sg_codec *codec;
    bool encodes;
    union {
        z_stream gzip;
        lzma_stream xz;
        bz_stream bzip2;
        void *zstd;
    };
};

static sg_codec_outcome outcome_of(bool goes_on, bool ended, bool no_memory) {
    return goes_on     ? SG_CODEC_GOES_ON
           : ended     ? SG_CODEC_ENDED
           : no_memory ? SG_CODEC_NO_MEMORY
                       : SG_CODEC_DAMAGED;
}

static bool gzip_begin(sg_coder *coder) {
    return Z_OK == (coder->encodes ? deflateInit2(&coder->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                                  GZIP_WINDOW, GZIP_MEMORY, Z_DEFAULT_STRATEGY)
                                   : inflateInit2(&coder->gzip, GZIP_WINDOW));
}

static sg_codec_outcome gzip_step(sg_coder *coder, sg_codec_buffers *buffers, bool last) {
    z_stream *z = &coder->gzip;
    z->next_in = buffers->in;
    z->avail_in = (uInt)(buffers->in_end - buffers->in);
    z->next_out = buffers->out;
    z->avail_out = (uInt)(buffers->out_end - buffers->out);
    const int code =
        coder->encodes ? deflate(z, last ? Z_FINISH : Z_NO_FLUSH) : inflate(z, Z_NO_FLUSH);
    buffers->in = buffers->in_end - z->avail_in;
    buffers->out = z->next_out;
    return outcome_of(code == Z_OK || code == Z_BUF_ERROR, code == Z_STREAM_END,
                      code == Z_MEM_ERROR);
}

static void gzip_end(sg_coder *coder) {
    (void)(coder->encodes ? deflateEnd : inflateEnd)(&coder->gzip);
}

static bool xz_begin(sg_coder *coder) {
    const uint64_t limit = (UINT64_C(1) << LONGEST_WINDOW_BITS) + (1 << 20); /* with its tables */
    return LZMA_OK == (coder->encodes ? lzma_easy_encoder(&coder->xz, XZ_PRESET, LZMA_CHECK_CRC64)
                                      : lzma_stream_decoder(&coder->xz, limit, 0));
}

static sg_codec_outcome xz_step(sg_coder *coder, sg_codec_buffers *buffers, bool last) {
    lzma_stream *x = &coder->xz;
    x->next_in = buffers->in;
    x->avail_in = (size_t)(buffers->in_end - buffers->in);
    x->next_out = buffers->out;
    x->avail_out = (size_t)(buffers->out_end - buffers->out);
    const lzma_ret code = lzma_code(x, last ? LZMA_FINISH : LZMA_RUN);
    buffers->in = buffers->in_end - x->avail_in;
    buffers->out = x->next_out;
    if (code == LZMA_MEMLIMIT_ERROR) {
        return SG_CODEC_LONG_WINDOW;
    }
    return outcome_of(code == LZMA_OK || code == LZMA_BUF_ERROR, code == LZMA_STREAM_END,
                      code == LZMA_MEM_ERROR);
}

static void xz_end(sg_coder *coder) {
    lzma_end(&coder->xz);
}

static bool bzip2_begin(sg_coder *coder) {
    return BZ_OK == (coder->encodes ? BZ2_bzCompressInit(&coder->bzip2, BZIP2_BLOCK, 0, 0)
                                    : BZ2_bzDecompressInit(&coder->bzip2, 0, 0));
}

static sg_codec_outcome bzip2_step(sg_coder *coder, sg_codec_buffers *buffers, bool last) {
    bz_stream *b = &coder->bzip2;
    b->next_in = (char *)buffers->in;
    b->avail_in = (unsigned)(buffers->in_end - buffers->in);
    b->next_out = (char *)buffers->out;
    b->avail_out = (unsigned)(buffers->out_end - buffers->out);
    const int code =
        coder->encodes ? BZ2_bzCompress(b, last ? BZ_FINISH : BZ_RUN) : BZ2_bzDecompress(b);
    buffers->in = buffers->in_end - b->avail_in;
    buffers->out = buffers->out_end - b->avail_out;
    return outcome_of(code == BZ_OK || code == BZ_RUN_OK || code == BZ_FINISH_OK,
                      code == BZ_STREAM_END, code == BZ_MEM_ERROR);
}

static void bzip2_end(sg_coder *coder) {
    (void)(coder->encodes ? BZ2_bzCompressEnd : BZ2_bzDecompressEnd)(&coder->bzip2);
}

static bool zstd_begin(sg_coder *coder) {
    if (coder->encodes) {
        coder->zstd = ZSTD_createCCtx();
        return coder->zstd &&
               !ZSTD_isError(ZSTD_CCtx_setParameter(coder->zstd, ZSTD_c_checksumFlag, 1));
    }
    coder->zstd = ZSTD_createDCtx();
    return coder->zstd && !ZSTD_isError(ZSTD_DCtx_setParameter(coder->zstd, ZSTD_d_windowLogMax,
                                                               LONGEST_WINDOW_BITS));
}

static sg_codec_outcome zstd_step(sg_coder *coder, sg_codec_buffers *buffers, bool last) {
    ZSTD_inBuffer in = {buffers->in, (size_t)(buffers->in_end - buffers->in), 0};
    ZSTD_outBuffer out = {buffers->out, (size_t)(buffers->out_end - buffers->out), 0};
    const size_t code = coder->encodes ? ZSTD_compressStream2(coder->zstd, &out, &in,
                                                              last ? ZSTD_e_end : ZSTD_e_continue)
                                       : ZSTD_decompressStream(coder->zstd, &out, &in);
    buffers->in += in.pos;
    buffers->out += out.pos;
    if (ZSTD_getErrorCode(code) == ZSTD_error_frameParameter_windowTooLarge) {
        return SG_CODEC_LONG_WINDOW;
    }
    return outcome_of(!ZSTD_isError(code) && (code > 0 || (coder->encodes && !last)), code == 0,
                      ZSTD_getErrorCode(code) == ZSTD_error_memory_allocation);
}

static void zstd_end(sg_coder *coder) {
    (void)(coder->encodes ? ZSTD_freeCCtx(coder->zstd) : ZSTD_freeDCtx(coder->zstd));
}

const sg_codec sg_codecs[] = {
    {"gzip", ".gz", "\x1f\x8b", gzip_begin, gzip_step, gzip_end, 0},
    {"xz", ".xz", "\3757zXZ", xz_begin, xz_step, xz_end, 0},
    {"bzip2", ".bz2", "BZh", bzip2_begin, bzip2_step, bzip2_end, 0},
    {"zstd", ".zst", "\x28\xb5\x2f\xfd", zstd_begin, zstd_step, zstd_end, 0},
    /* A skippable frame, with which pzstd begins. */
    {"zstd", ".zstd", "P*M\x18", zstd_begin, zstd_step, zstd_end, 0x0f},
    {0}};

sg_coder *sg_coder_create(const sg_codec *codec, bool encodes) {
    sg_coder *coder = calloc(1, sizeof *coder);
    if (coder) {
        coder->codec = codec;
        coder->encodes = encodes;
    }
    if (coder && !coder->codec->begin(coder)) {
        sg_coder_free(coder);
        return NULL;
    }
    return coder;
}

sg_codec_outcome sg_coder_step(sg_coder *coder, sg_codec_buffers *buffers, bool last) {
    return coder->codec->step(coder, buffers, last);
}

void sg_coder_free(sg_coder *coder) {
    if (coder) {
        coder->codec->end(coder);
    }
    free(coder);
}
