/* Fraktaler 3 .f3.toml. */
#include "cmd/mbexport/export.h"
#include "common/text/number.h"
#include "common/view/exchange.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

/* It ignores a whole number where it wants a real one. */
static void write_real(struct output *out, const char *key, double value)
{
    const struct number_text number = number_shortest(value == 0 ? 0 : value);
    output_format(out, "%s = %s%s\n", key, number.text, strpbrk(number.text, ".e") ? "" : ".0");
}

/* Only opcodes can fold after the power, which they reach by its binary digits. */
static void write_opcodes(struct output *out, struct formula_step step)
{
    output_format(out, "opcodes = \"%s%s%s%s", step.folds & ABS_X ? "absx " : "",
                  step.folds & ABS_Y ? "absy " : "", step.folds & NEGATE_Y ? "negy " : "",
                  step.power & (step.power - 1) ? "store " : "");
    for (unsigned digit = MAX_POWER; digit; digit /= 2)
        if (step.power >= 2 * digit)
            output_format(out, "sqr %s", step.power & digit ? "mul " : "");
    output_format(out, "%s%sadd\"\n", step.folds & ABS_U ? "absx " : "",
                  step.folds & ABS_V ? "absy " : "");
}

static void write_step(struct output *out, struct formula_step step)
{
    output_format(out, "\n[[formula]]\n");
    if (step.folds & (ABS_U | ABS_V))
        write_opcodes(out, step);
    else
        output_format(out, "abs_x = %s\nabs_y = %s\nneg_x = false\nneg_y = %s\npower = %u\n",
                      truth(step.folds & ABS_X), truth(step.folds & ABS_Y),
                      truth(step.folds & NEGATE_Y), step.power);
}

void export_f3(struct output *out, const struct view *view)
{
    char *zoom = zoom_text(view);
    output_format(out, "program = \"fraktaler-3\"\nversion = \"2.1\"\n");
    output_format(out, EXPORT_KEY ".jitter = %s\n", truth(view->jitter));
    output_format(out, "location.real = \"%s\"\nlocation.imag = \"%s\"\nlocation.zoom = \"%s\"\n",
                  view->x, view->y, zoom);
    free(zoom);

    /* A sample that reaches any of these is taken to be inside, and each is 1024 by default. */
    static const char *const limits[] = {"iterations", "maximum_reference_iterations",
                                         "maximum_perturb_iterations", "maximum_bla_steps"};
    for (size_t i = 0; i < LENGTH(limits); i++)
        output_format(out, "bailout.%s = %" PRIu64 "\n", limits[i], view->limit);
    write_real(out, "bailout.escape_radius", view_bailout(view));
    output_format(out, "image.width = %u\nimage.height = %u\nimage.subframes = %u\n", view->width,
                  view->height, view->samples * view->samples);

    output_format(out, "transform.reflect = %s\n", truth(view->axis_down));
    write_real(out, "transform.rotate", view->axis_down ? -view->rotate : view->rotate);
    write_real(out, "transform.stretch_angle", view->stretch_angle);
    write_real(out, "transform.stretch_amount", 100 * stretch_octaves(view));
    for (uint32_t n = 0; n < view->formula.count; n++)
        write_step(out, view->formula.step[n]);
}
