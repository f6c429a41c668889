/* The chunks of one PNG file at a time, written through libpng. */
#pragma once

#include "cmd/mbencode/picture.h"
#include "common/cli/output.h"

/* Writes all that comes before the pixels. The comments become the file's Comment. */
void png_file_begin(struct output *out, uint32_t width, uint32_t height, struct pixel_form form,
                    char *comments);

void png_file_chunk(const char *type, const void *data, size_t size);

void png_file_end(void);
