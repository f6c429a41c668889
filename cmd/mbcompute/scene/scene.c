#include "cmd/mbcompute/scene/scene.h"

#include "common/base/limits.h"
#include "common/math/precise.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* At this pitch the rounding of a double near 1 is 1/4000 of a sample. */
#define FINEST_PITCH 0x1p-41

#define HARMLESS_GROWTH 0x1p36 /* of a rounding error, on the way to the bailout */
#define CANCELLED_BITS 12      /* that a step of a perturbed sample may lose */
#define LARGEST_HANDOVER 0x1p60

/* How far a BLA step may move a sample, as a share of the pitch. */
#define BLA_ERROR 0x1p-20

static void set_size(struct grid *grid, uint32_t width, uint32_t height)
{
    grid->width = width;
    grid->height = height;
    grid->first_u = 0.5 - width / 2.0;
    grid->first_v = 0.5 - height / 2.0;
}

/* |z^p + c| >= |z|^2 - |c|, which must exceed |z| by more than rounding can take away.
 * A Mandelbrot sample with |c| above 2 runs away from its first step. */
static bool escape_is_final(const struct scene *scene)
{
    const double c = scene->julia ? hypot(scene->julia_re, scene->julia_im) : 2;
    return scene->threshold > (sqrt(scene->threshold) + c) * 1.001;
}

/* How much closer than the pitch a stretch brings samples. */
static double skew(const struct view *view)
{
    return fmax(view->stretch, 1 / view->stretch);
}

/* A scene is deep if its pitch is too fine for doubles. A Julia set can be deep at a coarser pitch:
 * its samples draw together as they pass near zero, at worst to a power of the pitch. So the orbit
 * of the centre is followed to see. With a high power they draw together in any view, and there it
 * matters only if the rounding errors grow afterwards. */
static bool is_deep(const struct scene *scene, double pitch)
{
    enum { STEPS_FOLLOWED = 4096 };
    const double finest = FINEST_PITCH * fmax(1, hypot(scene->x, scene->y));
    if (pitch < finest)
        return true;
    if (!scene->julia || pow(pitch, formula_highest_power(&scene->formula)) >= FINEST_PITCH)
        return false;

    double x = scene->x, y = scene->y, apart = pitch, error = 1;
    bool lost = false;
    for (uint32_t n = 0; n < STEPS_FOLLOWED && (lost || apart < 1) && hypot(x, y) < 1e3; n++) {
        const double power = formula_power(&scene->formula, n);
        const double growth = power * pow(hypot(x, y) + (lost ? 0 : apart / 2), power - 1);
        apart *= growth;
        error = error * growth + 1;
        lost |= apart < FINEST_PITCH;
        if (lost && (scene->quadratic || error > HARMLESS_GROWTH))
            return true;
        formula_iterate(&scene->formula, n, &x, &y, scene->julia_re, scene->julia_im);
    }
    return false;
}

/* The steps of a hybrid may differ in power. So that mu shows no bands, each step counts for the
 * logarithm of its power over that of the mean power, and mu_shift holds the difference from 1. */
static void set_formula(struct scene *scene, const struct formula *formula)
{
    scene->formula = *formula;
    scene->quadratic = formula_is_quadratic(formula);
    scene->log_power = log2(formula_mean_power(formula));
    for (uint32_t n = 0; n < formula_length(formula); n++) {
        const double log_power = log2(formula_power(formula, n));
        const uint32_t next = formula_phase(formula, n + 1);
        scene->log_of_last_power[next] = log_power;
        if (next)
            scene->mu_shift[next] = scene->mu_shift[n] + log_power / scene->log_power - 1;
    }
}

static double pitches_in_span(const struct grid *grid)
{
    return grid->octaves > 0 ? 2 * grid->inner_radius * exp2(grid->octaves) : grid->width;
}

/* It is that of the widest picture that there can be, so that pictures of all sizes have one orbit.
 */
int64_t scene_least_pitch(const struct view *view)
{
    return (int64_t)floor(precise_log10(view->span) * M_LN10 / M_LN2 - view->exp_map -
                          log2((double)MAX_SIDE * MAX_SAMPLES * skew(view)));
}

static void go_deep(struct scene *scene, const struct view *view, int64_t finest)
{
    MPFR_DECL_INIT(pitch, 64);
    mpfr_set_str(pitch, view->span, 10, MPFR_RNDN);
    mpfr_div_d(pitch, pitch, pitches_in_span(&scene->grid), MPFR_RNDN);
    long unit;
    scene->pitch = mpfr_get_d_2exp(&unit, pitch, MPFR_RNDN);
    scene->unit = unit;
    scene->handover =
        scene->quadratic ? scene->threshold : fmin(scene->threshold, LARGEST_HANDOVER);
    scene->cancellation = exp2(-2.0 * CANCELLED_BITS / formula_highest_power(&scene->formula));
    scene->finest_unit = unit - ilogb(skew(view));
    scene->orbits = orbit_set_for(view, scene->handover, MIN(scene_least_pitch(view), finest));
    scene->tolerance = ilogb(BLA_ERROR / MAX(MAX(scene->grid.width, scene->grid.height), 512) /
                             (skew(view) * skew(view)));
}

void scene_from_view(struct scene *scene, const struct view *view)
{
    scene_with_precision(scene, view, INT64_MAX);
}

void scene_with_precision(struct scene *scene, const struct view *view, int64_t finest)
{
    *scene = (struct scene){
        .x = strtod(view->x, NULL), .y = strtod(view->y, NULL), .threshold = view->threshold};
    if (view->julia_re) {
        scene->julia = true;
        scene->julia_re = strtod(view->julia_re, NULL);
        scene->julia_im = strtod(view->julia_im, NULL);
    }
    scene->log_bailout = log(scene->threshold) / 2;
    set_formula(scene, &view->formula);
    scene->escape_is_final = escape_is_final(scene);
    scene->set_is_inside = scene->quadratic && !scene->julia && scene->threshold >= 4;

    struct grid *grid = &scene->grid;
    set_size(grid, view->width * view->samples, view->height * view->samples);
    grid->jitter = view->jitter;
    grid->octaves = view->exp_map;
    grid->inner_radius = grid->width / (2 * M_PI);
    scene->pitch = strtod(view->span, NULL) / pitches_in_span(grid);
    if (is_deep(scene, scene->pitch / skew(view)))
        go_deep(scene, view, finest);

    scene->axes = view_axes(view);
    scene->stretched = view_is_stretched(view);
    grid->across_re = scene->pitch * scene->axes.right_re;
    grid->across_im = scene->pitch * scene->axes.right_im;
    grid->down_re = -scene->pitch * scene->axes.up_re;
    grid->down_im = -scene->pitch * scene->axes.up_im;
}

void scene_free(struct scene *scene)
{
    orbit_set_release(scene->orbits);
}

/* Below a bailout of 2, ln |z| is too small a difference to take from a float. */
static void choose_precision(struct scene *scene, const struct channel *channel)
{
    const enum channel_kind kind = channel->kind;
    if (channel_is_whole(kind) || kind == CHANNEL_MULTIPLIER)
        return;
    const bool fine = channel->type == TYPE_F64 || scene->threshold < 4;
    if (fine && (kind == CHANNEL_MU || kind == CHANNEL_ANGLE || kind == CHANNEL_DISTANCE))
        scene->in_doubles[kind] = scene->needs_doubles = true;
    else
        scene->in_floats[kind] = scene->needs_floats = true;
}

void scene_ask(struct scene *scene, const struct layout *layout, uint64_t limit)
{
    scene->limit = limit;
    scene->layout = *layout;
    layout_settle(&scene->layout, limit);
    memset(scene->wants, 0, sizeof scene->wants);
    memset(scene->in_floats, 0, sizeof scene->in_floats);
    memset(scene->in_doubles, 0, sizeof scene->in_doubles);
    scene->needs_floats = scene->needs_doubles = false;
    for (uint32_t i = 0; i < layout->count; i++) {
        scene->wants[layout->channel[i].kind] = true;
        choose_precision(scene, &scene->layout.channel[i]);
    }
    scene->needs_derivative = scene->wants[CHANNEL_DISTANCE] || scene->wants[CHANNEL_NORMAL];
    scene->needs_trace = scene->wants[CHANNEL_STRIPE] || scene->wants[CHANNEL_TRAP];
    scene->needs_cycle = scene->wants[CHANNEL_PERIOD] || scene->wants[CHANNEL_MULTIPLIER];
}

void scene_resample(struct scene *scene, uint32_t width, uint32_t height)
{
    struct grid *grid = &scene->grid;
    const double wider = (double)grid->width / width, taller = (double)grid->height / height;
    if (grid->octaves == 0) {
        grid->across_re *= wider;
        grid->across_im *= wider;
        grid->down_re *= taller;
        grid->down_im *= taller;
    }
    grid->jitter = false;
    set_size(grid, width, height);
}
