/* Kalles Fraktaler .kfr, with the settings that belong to a view. It reads only CRLF lines. */
#include "cmd/mbexport/export.h"
#include "common/base/die.h"
#include "common/text/number.h"
#include "common/view/exchange.h"

#include <inttypes.h>
#include <stdlib.h>

#define EOL "\r\n"

/* Release 2.15.4 brought ImagPointsUp and the Target keys. Older ones would draw the picture upside
 * down, and they warn only if the file's version is later than theirs. */
enum { VERSION = 2150400, CUSTOM_BAILOUT = 3 };

/* Its CPU code takes any number of stanzas, but its OpenCL code and its editor have room for four.
 */
enum { MOST_STANZAS = 4 };

/* A location must have colours. Each is blue, green, red. */
#define COLORS "100,7,0,203,107,32,255,255,237,0,170,255,0,2,0,"

static void write_real(struct output *out, const char *key, double value)
{
    output_format(out, "%s: %s" EOL, key, number_shortest(value == 0 ? 0 : value).text);
}

static uint32_t highest_power(uint32_t type)
{
    return type == 0 ? 10 : type <= KFR_TRICORN ? 5 : 2;
}

/* KFR_TYPES if none is the formula. */
static uint32_t type_of(const struct formula *formula)
{
    for (uint32_t type = 0; type < KFR_TYPES && formula->count == 1; type++)
        if (kfr_type_folds[type] == formula->step[0].folds &&
            formula->step[0].power <= highest_power(type))
            return type;
    return KFR_TYPES;
}

/* A line of a hybrid folds z, raises it to a power, and adds a second term, which here is 0. */
static void write_line(struct output *out, bool abs_re, bool abs_im, bool negate_im, unsigned power)
{
    output_format(out, "|%d,%d,0,%d,%u,1,0;0,0,0,0,0,0,0;0", abs_re, abs_im, negate_im, power);
}

/* It starts with the stanza to loop back to, and a stanza with the number of its repeats. */
static void write_hybrid(struct output *out, const struct formula *formula)
{
    output_format(out, "HybridFormula: 0");
    uint32_t stanzas = 0;
    for (uint32_t n = 0, repeats; n < formula->count; n += repeats, stanzas++) {
        const struct formula_step step = formula->step[n];
        repeats = 1;
        while (n + repeats < formula->count && formula->step[n + repeats].folds == step.folds &&
               formula->step[n + repeats].power == step.power)
            repeats++;
        output_format(out, "/%u", repeats);
        write_line(out, step.folds & ABS_X, step.folds & ABS_Y, step.folds & NEGATE_Y, step.power);
        if (step.folds & (ABS_U | ABS_V))
            write_line(out, step.folds & ABS_U, step.folds & ABS_V, false, 1);
    }
    output_format(out, EOL);
    if (stanzas > MOST_STANZAS)
        warning(
            "-F: this hybrid has %u stanzas, and Kalles Fraktaler's editor and OpenCL hold only "
            "%d; draw it there on the CPU, or use -f f3",
            stanzas, MOST_STANZAS);
}

/* Its releases disagree on the cubic tricorn, so that too is spelt out. */
static void write_formula(struct output *out, const struct formula *formula)
{
    const uint32_t type = type_of(formula), power = formula->step[0].power;
    const bool typed = type != KFR_TYPES, spelt = !typed || (type == KFR_TRICORN && power == 3);
    output_format(out, "FractalType: %u" EOL "Power: %u" EOL "UseHybridFormula: %d" EOL,
                  typed ? type : 0, typed ? power : LEAST_POWER, spelt);
    if (spelt)
        write_hybrid(out, formula);
}

/* It turns the screen, whose rows go down; then stretches; and then mirrors, if the axis is up. */
static void write_transform(struct output *out, const struct view *view)
{
    const double sense = view->axis_down ? 1 : -1;
    write_real(out, "RotateAngle", sense * view->rotate);
    write_real(out, "StretchAngle",
               view_is_stretched(view) ? sense * (view->stretch_angle + view->rotate) : 0);
    write_real(out, "StretchAmount", stretch_octaves(view));
    output_format(out, "ImagPointsUp: %d" EOL, !view->axis_down);
}

static void write_settings(struct output *out, const struct view *view)
{
    output_format(out, "ImageWidth: %u" EOL "ImageHeight: %u" EOL, view->width * view->samples,
                  view->height * view->samples);
    output_format(out, "TargetWidth: %u" EOL "TargetHeight: %u" EOL "TargetSupersample: %u" EOL,
                  view->width, view->height, view->samples);
    output_format(out, "JitterSeed: %d" EOL, view->jitter);
}

void export_kfr(struct output *out, const struct view *view)
{
    char *zoom = zoom_text(view);
    output_format(out, "Re: %s" EOL "Im: %s" EOL "Zoom: %s" EOL "Iterations: %" PRIu64 EOL, view->x,
                  view->y, zoom, view->limit);
    free(zoom);
    write_formula(out, &view->formula);
    write_transform(out, view);
    output_format(out, "SmoothingMethod: 0" EOL "BailoutRadiusPreset: %d" EOL, CUSTOM_BAILOUT);
    write_real(out, "BailoutRadiusCustom", view_bailout(view));
    output_format(out, "IterDiv: 1" EOL "Smooth: 1" EOL "Colors: " COLORS EOL);
    write_settings(out, view);
    output_format(out, "Version: %d" EOL EXPORT_KEY ": 1" EOL, VERSION);
}
