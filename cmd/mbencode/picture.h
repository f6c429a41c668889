/* The frames of the input, with their rows in the form that an image format wants. */
#pragma once

#include "common/stream/stream.h"

struct pixel_form {
    bool color, alpha, sixteen_bit; /* the high byte comes first */
};

struct picture {
    struct stream stream;
    uint32_t width, height;
    struct pixel_form form; /* the least that holds the frame */
    struct buffer raw;
};

/* Moves to the next frame; false at the end. Dies if it is no picture. */
bool picture_next(struct picture *picture);

size_t pixel_bytes(struct pixel_form form);

/* Reads rows in any form that has all the frame's colour. Without alpha they are laid on white. */
void picture_rows(struct picture *picture, struct pixel_form form, unsigned char *rows,
                  uint32_t count);

/* Dies unless this frame can follow the first one of an animation. */
void picture_require_size(const struct picture *picture, uint32_t width, uint32_t height);

void picture_close(struct picture *picture);
