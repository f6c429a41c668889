#include "cmd/mbcolor/pixels.h"

/* Less than a whole level, so that a flat colour that a level gives exactly stays flat. */
#define DITHER_LEVELS 0.96f

void pixel_format_prepare(struct pixel_format *format)
{
    struct curve *curve = &format->to_srgb;
    if (curve->value)
        return;
    curve_make(curve, 0x1p-24, 1, 7);
    for (uint32_t i = 0; i <= curve->pieces; i++)
        curve->value[i] = (float)linear_to_srgb(curve_knot(curve, i));
}

/* Where levels are rounded up. The hash is the R2 sequence, whose neighbouring values differ so
 * evenly that a few pixels together have the true mean. */
VECTORISED static void set_rounding(bool dithered, struct span span, float rounding[restrict CHUNK])
{
    const uint32_t first = span.x * 0xc13fa9a9u + span.y * 0x91e10da5u;
    const float size = dithered ? DITHER_LEVELS * 0x1p-32f : 0;
    for (uint32_t i = 0; i < CHUNK; i++)
        rounding[i] = 0.5f + (float)(int32_t)(first + i * 0xc13fa9a9u) * size;
}

INLINE uint32_t level(double value, double maxval, float rounding)
{
    return (uint32_t)(int32_t)(value * maxval + rounding);
}

INLINE uint32_t high_byte_first(uint32_t first, uint32_t second)
{
    const uint32_t both = first | second << 16;
    return (both >> 8 & 0x00ff00ff) | (both & 0x00ff00ff) << 8;
}

VECTORISED unsigned char *put_pixels(const struct pixel_format *format, struct colors *colors,
                                     const float samples[CHUNK], struct span span,
                                     unsigned char *to)
{
    float gain[CHUNK], rounding[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        gain[i] = colors->alpha[i] > 0 ? 1 / colors->alpha[i] : 0;
    colors_scale(colors, gain);
    curve_apply(&format->to_srgb, colors->r);
    curve_apply(&format->to_srgb, colors->g);
    curve_apply(&format->to_srgb, colors->b);
    set_rounding(format->dithered, span, rounding);

    const double maxval = format->maxval;
    uint32_t r[CHUNK], g[CHUNK], b[CHUNK], alpha[CHUNK] = {0};
    for (size_t i = 0; i < CHUNK; i++) {
        r[i] = level(colors->r[i], maxval, rounding[i]);
        g[i] = level(colors->g[i], maxval, rounding[i]);
        b[i] = level(colors->b[i], maxval, rounding[i]);
    }
    for (size_t i = 0; format->has_alpha && i < span.count; i++)
        alpha[i] = level((double)colors->alpha[i] / samples[i], maxval, rounding[i]);

    /* Each pixel is stored whole, and the next overwrites the alpha where there is none. */
    const size_t channels = 3 + (size_t)format->has_alpha;
    if (format->maxval > UINT8_MAX) {
        for (size_t i = 0; i < span.count; i++, to += 2 * channels) {
            const uint32_t pixel[] = {high_byte_first(r[i], g[i]), high_byte_first(b[i], alpha[i])};
            memcpy(to, pixel, sizeof pixel);
        }
        return to;
    }
    for (size_t i = 0; i < CHUNK; i++)
        r[i] |= g[i] << 8 | b[i] << 16 | alpha[i] << 24;
#pragma GCC unroll 4
    for (size_t i = 0; i < span.count; i++, to += channels)
        memcpy(to, &r[i], sizeof *r);
    return to;
}
