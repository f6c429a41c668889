#include "cmd/mbzoom/texel.h"

#include "common/base/alloc.h"
#include "common/color/color.h"

#include <math.h>

struct pixel_format *pixel_format_new(const struct header *header)
{
    struct pixel_format *format = xmalloc(sizeof *format);
    format->depth = header->depth;
    format->maxval = header->maxval;
    format->colors = header->depth >= 3 ? 3 : 1;
    format->alpha = header->depth % 2 == 0;
    format->sixteen_bit = header->maxval > UINT8_MAX;
    format->usual = header->depth == 3 && !format->sixteen_bit;
    format->bytes = (size_t)header->depth << format->sixteen_bit;
    for (uint32_t i = 0; i <= UINT16_MAX; i++) {
        const double level = (double)MIN(i, header->maxval) / header->maxval;
        format->to_light[i] = (uint16_t)(srgb_to_linear(level) * FULL_LIGHT + 0.5);
        format->to_level[i] =
            (uint16_t)(linear_to_srgb((double)i / FULL_LIGHT) * header->maxval + 0.5);
    }
    for (uint32_t i = 0; i <= UINT8_MAX; i++)
        format->to_root[i] =
            (uint16_t)(sqrt((double)format->to_light[i] / FULL_LIGHT) * FULL_ROOT + 0.5);
    return format;
}

static uint32_t level_at(const struct pixel_format *format, const unsigned char *pixel, size_t i)
{
    return format->sixteen_bit ? (uint32_t)pixel[2 * i] << 8 | pixel[2 * i + 1] : pixel[i];
}

static texel decode_any(const struct pixel_format *format, const unsigned char *pixel)
{
    const uint32_t level = format->alpha ? level_at(format, pixel, format->colors) : UINT16_MAX;
    const uint32_t alpha = MIN(level, format->maxval) * FULL_LIGHT / format->maxval;
    texel result = {0, 0, 0, (uint16_t)alpha};
    for (uint32_t i = 0; i < 3; i++) {
        const uint32_t own = format->to_light[level_at(format, pixel, i % format->colors)];
        result[i] = (uint16_t)((own * alpha + FULL_LIGHT / 2) / FULL_LIGHT);
    }
    return result;
}

void pixels_decode(const struct pixel_format *format, const unsigned char *pixels, size_t count,
                   texel *texels)
{
    const uint16_t *to_light = format->to_light;
    if (format->usual)
        for (size_t i = 0; i < count; i++, pixels += 3)
            texels[i] =
                (texel){to_light[pixels[0]], to_light[pixels[1]], to_light[pixels[2]], FULL_LIGHT};
    else
        for (size_t i = 0; i < count; i++)
            texels[i] = decode_any(format, pixels + i * format->bytes);
}

void pixels_pack(const struct pixel_format *format, const unsigned char *pixels, size_t count,
                 packed_texel *texels)
{
    const uint16_t *to_root = format->to_root;
    for (size_t i = 0; i < count; i++, pixels += 3)
        texels[i] = (packed_texel)(to_root[pixels[0]] | to_root[pixels[1]] << ROOT_BITS |
                                   to_root[pixels[2]] << 2 * ROOT_BITS);
}

static unsigned char *encode_any(const struct pixel_format *format, light value, unsigned char *to)
{
    const float alpha = value[3] / FULL_LIGHT;
    for (uint32_t i = 0; i < format->depth; i++) {
        const float own = alpha > 0 ? value[i] / alpha + 0.5f : 0;
        const uint32_t level = i < format->colors
                                   ? format->to_level[(uint32_t)MIN(own, FULL_LIGHT)]
                                   : (uint32_t)(alpha * (float)format->maxval + 0.5f);
        if (format->sixteen_bit)
            *to++ = (unsigned char)(level >> 8);
        *to++ = (unsigned char)level;
    }
    return to;
}

void pixels_encode(const struct pixel_format *format, const light *lights, size_t count,
                   unsigned char *pixels)
{
    const uint16_t *to_level = format->to_level;
    if (format->usual)
        for (size_t i = 0; i < count; i++, pixels += 3) {
            /* The weights add up to 1 within rounding, which cannot carry past FULL_LIGHT. */
            const whole_light at = __builtin_convertvector(lights[i] + 0.5f, whole_light);
            pixels[0] = (unsigned char)to_level[(uint16_t)at[0]];
            pixels[1] = (unsigned char)to_level[(uint16_t)at[1]];
            pixels[2] = (unsigned char)to_level[(uint16_t)at[2]];
        }
    else
        for (size_t i = 0; i < count; i++)
            pixels = encode_any(format, lights[i], pixels);
}
