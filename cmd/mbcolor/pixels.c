#include "cmd/mbcolor/pixels.h"

#include "common/base/alloc.h"

#include <float.h>

/* Less than a whole level, so that a flat colour that a level gives exactly stays flat. */
#define DITHER_LEVELS 0.96f

/* A piece of the curve then spans less than one 8-bit level. */
enum { FINENESS = 7, PIECE_BITS = FLT_MANT_DIG - 1 - FINENESS };

INLINE uint32_t level(double value, double maxval, float rounding)
{
    return (uint32_t)(int32_t)(value * maxval + rounding);
}

static uint32_t level_of_bits(const struct curve *curve, uint32_t bits)
{
    return level(curve_at(curve, float_at((const unsigned char *)&bits)), UINT8_MAX, 0.5f);
}

/* Finds for each piece the number that, added to the bits of a float in it, leaves the level above
 * the PIECE_BITS: the sum carries just where the level steps up. */
static uint32_t *find_steps(const struct curve *curve)
{
    uint32_t *steps = xcalloc(curve->first + curve->pieces, sizeof *steps);
    for (uint32_t piece = curve->first; piece < curve->first + curve->pieces; piece++) {
        const uint32_t start = piece << PIECE_BITS, lower = level_of_bits(curve, start);
        uint32_t last = start + (1u << PIECE_BITS) - 1;
        if (level_of_bits(curve, last) != lower) {
            last = start;
            for (uint32_t bit = 1u << (PIECE_BITS - 1); bit; bit >>= 1)
                last += level_of_bits(curve, last + bit) == lower ? bit : 0;
        }
        steps[piece] = ((lower + 1) << PIECE_BITS) - (last + 1);
    }
    return steps;
}

void pixel_format_prepare(struct pixel_format *format)
{
    struct curve *curve = &format->to_srgb;
    if (curve->value)
        return;
    curve_make(curve, 0x1p-24, 1, FINENESS);
    for (uint32_t i = 0; i <= curve->pieces; i++)
        curve->value[i] = (float)linear_to_srgb(curve_knot(curve, i));
    if (format->maxval == UINT8_MAX && !format->has_alpha && !format->dithered)
        format->steps = find_steps(curve);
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

INLINE uint32_t high_byte_first(uint32_t first, uint32_t second)
{
    const uint32_t both = first | second << 16;
    return (both >> 8 & 0x00ff00ff) | (both & 0x00ff00ff) << 8;
}

/* The usual case, with one look-up and no arithmetic in floats for each level. */
VECTORISED static unsigned char *put_by_steps(const struct pixel_format *format,
                                              const struct colors *colors,
                                              const float gain[restrict CHUNK], size_t count,
                                              unsigned char *to)
{
    const struct curve curve = format->to_srgb;
    const uint32_t *steps = format->steps;
    uint32_t r[CHUNK], g[CHUNK], b[CHUNK];
    for (size_t i = 0; i < CHUNK; i++) {
        r[i] = curve_bits(&curve, colors->r[i] * gain[i]);
        g[i] = curve_bits(&curve, colors->g[i] * gain[i]);
        b[i] = curve_bits(&curve, colors->b[i] * gain[i]);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++, to += 3) {
        const uint32_t red = r[i], green = g[i], blue = b[i];
        const uint32_t sums[] = {red + steps[red >> PIECE_BITS], green + steps[green >> PIECE_BITS],
                                 blue + steps[blue >> PIECE_BITS]};
        to[0] = (unsigned char)(sums[0] >> PIECE_BITS);
        to[1] = (unsigned char)(sums[1] >> PIECE_BITS);
        to[2] = (unsigned char)(sums[2] >> PIECE_BITS);
    }
    return to;
}

VECTORISED unsigned char *put_pixels(const struct pixel_format *format, struct colors *colors,
                                     const float samples[CHUNK], struct span span,
                                     unsigned char *to)
{
    float gain[CHUNK], rounding[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        gain[i] = colors->alpha[i] > 0 ? 1 / colors->alpha[i] : 0;
    if (format->steps)
        return put_by_steps(format, colors, gain, span.count, to);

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
