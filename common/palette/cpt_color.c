#include "common/palette/cpt_color.h"

#include "common/color/color_names.h"
#include "common/text/number.h"
#include "common/text/source.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static bool read_rgb(char *const words[3], struct cpt_color *color, struct fault *fault)
{
    double level[3];
    for (int i = 0; i < 3; i++)
        if (!number_real(words[i], 0, UINT8_MAX, &level[i], fault))
            return FAIL_WITHIN(fault, "R G B go from 0 to 255");
    color->color =
        (struct color){level[0] / UINT8_MAX, level[1] / UINT8_MAX, level[2] / UINT8_MAX, 1};
    color->hsv = color_to_hsv(color->color);
    return true;
}

static bool read_hsv(char *const words[3], struct cpt_color *color, struct fault *fault)
{
    if (!number_real(words[0], 0, 360, &color->hsv.hue, fault) ||
        !number_real(words[1], 0, 1, &color->hsv.saturation, fault) ||
        !number_real(words[2], 0, 1, &color->hsv.value, fault))
        return FAIL_WITHIN(fault, "H goes from 0 to 360, and S and V from 0 to 1");
    color->color = color_from_hsv(color->hsv, 1);
    return true;
}

bool cpt_color_of_columns(char *const words[3], bool is_hsv, struct cpt_color *color,
                          struct fault *fault)
{
    return is_hsv ? read_hsv(words, color, fault) : read_rgb(words, color, fault);
}

/* GMT has the names of X11, which are those of CSS but for these, and gray0 to gray100. */
static bool color_from_x11_name(char *name, struct color *color)
{
    static const struct {
        const char *name;
        uint32_t rgb;
    } unlike_css[] = {{"gray", 0xbebebe},
                      {"grey", 0xbebebe},
                      {"green", 0x00ff00},
                      {"maroon", 0xb03060},
                      {"purple", 0xa020f0}};
    for (size_t i = 0; i < LENGTH(unlike_css); i++)
        if (!strcasecmp(name, unlike_css[i].name)) {
            *color = color_from_rgb(unlike_css[i].rgb);
            return true;
        }
    uint32_t percent;
    struct fault ignored;
    if (is_among(name, "gray* grey*") &&
        number_whole(name + strlen("gray"), 0, 100, &percent, &ignored)) {
        /* 2.55 is a little less in binary, which takes gray50 and gray90 down as in X11. */
        *color = color_from_rgb((uint32_t)lround(percent * 2.55) * 0x010101);
        return true;
    }
    return color_from_name(name, color);
}

static size_t count_marks(const char *word, char mark)
{
    size_t count = 0;
    for (; *word; word++)
        count += *word == mark;
    return count;
}

/* The word must have the mark twice. */
static bool read_joined(char *word, char mark, struct cpt_color *color, struct fault *fault)
{
    char *parts[3] = {word};
    for (int i = 1; i < 3; i++) {
        parts[i] = strchr(parts[i - 1], mark);
        *parts[i]++ = '\0';
    }
    return cpt_color_of_columns(parts, mark == '-', color, fault);
}

static bool read_opaque(char *word, struct cpt_color *color, struct fault *fault)
{
    if (!strcmp(word, "-"))
        return FAIL(fault, "a slice that is skipped with - is not read; give it a colour");
    if (*word == '#' ? color_from_hex(word, &color->color)
                     : color_from_x11_name(word, &color->color)) {
        color->hsv = color_to_hsv(color->color);
        return true;
    }
    if (tolower((uint8_t)*word) == 'p' && isdigit((uint8_t)word[1]))
        return FAIL(fault, "'%.40s' is a pattern, which is not read", word);
    if (*word == '#' || isalpha((uint8_t)*word))
        return FAIL(fault, "the colour '%.40s' is not known; write it as R/G/B", word);
    if (count_marks(word, '/') == 3)
        return FAIL(fault, "'%.40s' is CMYK, which is not read; write it as R/G/B", word);
    if (count_marks(word, '/') == 2)
        return read_joined(word, '/', color, fault);
    if (count_marks(word, '-') == 2)
        return read_joined(word, '-', color, fault);
    return read_rgb((char *const[]){word, word, word}, color, fault);
}

bool cpt_color_of_word(char *word, struct cpt_color *color, struct fault *fault)
{
    double transparency = 0;
    char *mark = strchr(word, '@');
    if (mark) {
        *mark = '\0';
        if (!number_real(mark + 1, 0, 100, &transparency, fault))
            return FAIL_WITHIN(fault, "transparency");
    }
    if (!read_opaque(word, color, fault))
        return false;
    color->color.alpha *= 1 - transparency / 100;
    return true;
}
