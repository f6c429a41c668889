#include "common/color/color.h"

#include "common/color/color_names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct color color_from_rgb(uint32_t rgb)
{
    return (struct color){(rgb >> 16 & 255) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0,
                          1};
}

bool color_from_hex(const char *text, struct color *color)
{
    text += *text == '#';
    const size_t digits = strspn(text, "0123456789abcdefABCDEF");
    if (text[digits] || (digits != 3 && digits != 6 && digits != 8))
        return false;
    const uint32_t value = (uint32_t)strtoul(text, NULL, 16);
    if (digits == 3)
        *color = color_from_rgb(((value & 0xf00) << 8 | (value & 0xf0) << 4 | (value & 0xf)) * 17);
    else
        *color = color_from_rgb(digits == 8 ? value >> 8 : value);
    if (digits == 8)
        color->alpha = (value & 255) / 255.0;
    return true;
}

static bool color_from_triple(const char *text, struct color *color)
{
    uint32_t rgb = 0;
    for (int i = 0; i < 3; i++) {
        const size_t digits = strspn(text, "0123456789"), gap = strspn(text + digits, ", ");
        const unsigned long level = strtoul(text, NULL, 10);
        if (!digits || level > 255)
            return false;
        rgb = rgb << 8 | (uint32_t)level;
        text += digits + gap;
    }
    *color = color_from_rgb(rgb);
    return !*text;
}

bool color_parse(const char *text, struct color *color, struct fault *fault)
{
    return color_from_name(text, color) || color_from_hex(text, color) ||
           color_from_triple(text, color) ||
           FAIL(fault, "'%.40s' is not a colour such as ff8800, 255,136,0, white or transparent%s",
                text, color_name_hint(text).text);
}

/* One of red (5), green (3) and blue (1), which peak a third of a turn apart. */
static double primary_of(struct hsv hsv, int sixths)
{
    const double turned = sixths + hsv.hue / 60, at = turned - 6 * floor(turned / 6);
    return hsv.value * (1 - hsv.saturation * CLAMP(MIN(at, 4 - at), 0, 1));
}

struct color color_from_hsv(struct hsv hsv, double alpha)
{
    return (struct color){primary_of(hsv, 5), primary_of(hsv, 3), primary_of(hsv, 1), alpha};
}

struct hsv color_to_hsv(struct color c)
{
    const double most = MAX(MAX(c.r, c.g), c.b), spread = most - MIN(MIN(c.r, c.g), c.b);
    if (spread <= 0)
        return (struct hsv){0, 0, most};
    const double sixths = most == c.r   ? (c.g - c.b) / spread
                          : most == c.g ? (c.b - c.r) / spread + 2
                                        : (c.r - c.g) / spread + 4;
    return (struct hsv){60 * (sixths < 0 ? sixths + 6 : sixths), spread / most, most};
}

double srgb_to_linear(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

double linear_to_srgb(double light)
{
    return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

static struct color each(double (*function)(double), struct color c)
{
    return (struct color){function(c.r), function(c.g), function(c.b), c.alpha};
}

static struct color times(const double m[3][3], struct color c)
{
    return (struct color){m[0][0] * c.r + m[0][1] * c.g + m[0][2] * c.b,
                          m[1][0] * c.r + m[1][1] * c.g + m[1][2] * c.b,
                          m[2][0] * c.r + m[2][1] * c.g + m[2][2] * c.b, c.alpha};
}

/* Oklab (Björn Ottosson, 2020) is linear in these, so mixing them is mixing in Oklab. */
static struct color to_cone_roots(struct color c)
{
    static const double to_cones[3][3] = {{0.4122214708, 0.5363325363, 0.0514459929},
                                          {0.2119034982, 0.6806995451, 0.1073969566},
                                          {0.0883024619, 0.2817188376, 0.6299787005}};
    return each(cbrt, times(to_cones, each(srgb_to_linear, c)));
}

static double cube(double value)
{
    return value * value * value;
}

static double into_gamut(double value)
{
    return CLAMP(value, 0, 1);
}

static struct color from_cone_roots(struct color c)
{
    static const double from_cones[3][3] = {{4.0767416621, -3.3077115913, 0.2309699292},
                                            {-1.2684380046, 2.6097574011, -0.3413193965},
                                            {-0.0041960863, -0.7034186147, 1.7076147010}};
    return each(linear_to_srgb, each(into_gamut, times(from_cones, each(cube, c))));
}

static struct color mix(struct color a, struct color b, double w)
{
    return (struct color){a.r + (b.r - a.r) * w, a.g + (b.g - a.g) * w, a.b + (b.b - a.b) * w,
                          a.alpha + (b.alpha - a.alpha) * w};
}

struct color color_blend(struct color from, struct color to, double weight, enum blend_space space)
{
    if (space == BLEND_OKLAB)
        return from_cone_roots(mix(to_cone_roots(from), to_cone_roots(to), weight));
    if (space == BLEND_LINEAR)
        return each(linear_to_srgb,
                    mix(each(srgb_to_linear, from), each(srgb_to_linear, to), weight));
    return mix(from, to, weight);
}

double color_difference(struct color a, struct color b)
{
    static const double to_oklab[3][3] = {{0.2104542553, 0.7936177850, -0.0040720468},
                                          {1.9779984951, -2.4285922050, 0.4505937099},
                                          {0.0259040371, 0.7827717662, -0.8086757660}};
    a = times(to_oklab, to_cone_roots(a));
    b = times(to_oklab, to_cone_roots(b));
    return hypot(a.r - b.r, hypot(a.g - b.g, a.b - b.b));
}
