/* The header of one frame in a stream of fields or pictures. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/fault.h"
#include "common/cli/output.h"

#include <stdint.h>

struct header {
    uint32_t width, height, depth, maxval;
    char tuple_type[256];
    char *comments; /* owned; see comments.h */
};

/* Bytes in a row of the raw raster. */
size_t header_row_bytes(const struct header *header);

/* Adds the header as PAM text. */
void header_format(struct buffer *text, const struct header *header);

/* Opens the output of a program that writes PAM; dies if its name promises another format. */
struct output *pam_output_open(const char *path);

void header_write(struct output *out, const struct header *header);
void header_free(struct header *header);

/* False if such a row is past the limit, so that no program could read it. */
bool header_holds_row(uint32_t width, uint32_t tuple_bytes, struct fault *fault);
