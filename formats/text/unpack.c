#include "formats/text/input.h"
#include "spinglass/files.h"

#include <stdlib.h>

/* The content takes over the input's buffer. */
static sg_status unpack(sg_input *input, sg_file_content **content) {
    SG_TRY(sg_input_load(input, SIZE_MAX));
    SG_EXPECT(input, !*input->bytes.fault, "%s", input->bytes.fault);
    if (!(*content = malloc(sizeof **content))) {
        return sg_out_of_memory(input->error);
    }
    const sg_codec *codec = input->bytes.codec;
    **content = (sg_file_content){input->buffer, input->filled, codec ? codec->extension : ""};
    input->buffer = NULL;
    return SG_OK;
}

sg_status sg_file_unpack(const char *path, sg_file_content **content, sg_error *error) {
    sg_input input;
    *content = NULL;
    sg_status status = sg_input_open(&input, path, NULL, 0);
    status = status == SG_OK ? unpack(&input, content) : status;
    sg_input_close(&input, status, error);
    return status;
}

void sg_file_content_free(sg_file_content *content) {
    if (content) {
        free(content->bytes);
    }
    free(content);
}
