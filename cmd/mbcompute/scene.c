#include "cmd/mbcompute/scene.h"

#include "common/math/precise.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* At this pitch the rounding of a double near 1 is 1/4000 of a sample. */
#define FINEST_PITCH 0x1p-41

/* How far a BLA step may move a sample, as a share of the pitch. */
#define BLA_ERROR 0x1p-20

static void set_size(struct grid *grid, uint32_t width, uint32_t height)
{
    grid->width = width;
    grid->height = height;
    grid->first_u = 0.5 - width / 2.0;
    grid->first_v = 0.5 - height / 2.0;
}

/* |z^2 + c| >= |z|^2 - |c|, which must exceed |z| by more than rounding can take away.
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

/* A Julia set's samples draw together as they pass near zero, at worst to the pitch squared. */
static bool needs_reference(const struct scene *scene, double pitch)
{
    enum { STEPS_FOLLOWED = 4096 };
    double complex z = scene->x + scene->y * I;
    double apart = pitch;
    if (scene->julia && apart * apart < FINEST_PITCH)
        for (int n = 0; n < STEPS_FOLLOWED && apart >= FINEST_PITCH && apart < 1 && cabs(z) < 1e3;
             n++) {
            apart *= 2 * cabs(z) + apart;
            z = z * z + (scene->julia_re + scene->julia_im * I);
        }
    return MIN(apart, pitch) < FINEST_PITCH * fmax(1, hypot(scene->x, scene->y));
}

static double pitches_in_span(const struct grid *grid)
{
    return grid->octaves > 0 ? 2 * grid->inner_radius * exp2(grid->octaves) : grid->width;
}

static void go_deep(struct scene *scene, const struct view *view)
{
    MPFR_DECL_INIT(pitch, 64);
    mpfr_set_str(pitch, view->span, 10, MPFR_RNDN);
    mpfr_div_d(pitch, pitch, pitches_in_span(&scene->grid), MPFR_RNDN);
    long unit;
    scene->pitch = mpfr_get_d_2exp(&unit, pitch, MPFR_RNDN);
    scene->unit = unit;
    scene->reference = reference_for(view, unit - ilogb(skew(view)));
    scene->tolerance = ilogb(BLA_ERROR / MAX(MAX(scene->grid.width, scene->grid.height), 512) /
                             (skew(view) * skew(view)));
}

void scene_from_view(struct scene *scene, const struct view *view)
{
    *scene = (struct scene){
        .x = strtod(view->x, NULL), .y = strtod(view->y, NULL), .threshold = view->threshold};
    if (view->julia_re) {
        scene->julia = true;
        scene->julia_re = strtod(view->julia_re, NULL);
        scene->julia_im = strtod(view->julia_im, NULL);
    }
    scene->escape_is_final = escape_is_final(scene);
    scene->set_is_inside = !scene->julia && scene->threshold >= 4;

    struct grid *grid = &scene->grid;
    set_size(grid, view->width * view->samples, view->height * view->samples);
    grid->jitter = view->jitter;
    grid->octaves = view->exp_map;
    grid->inner_radius = grid->width / (2 * M_PI);
    scene->pitch = strtod(view->span, NULL) / pitches_in_span(grid);
    if (needs_reference(scene, scene->pitch / skew(view)))
        go_deep(scene, view);

    scene->axes = view_axes(view);
    scene->stretched = view_is_stretched(view);
    grid->across_re = scene->pitch * scene->axes.right_re;
    grid->across_im = scene->pitch * scene->axes.right_im;
    grid->down_re = -scene->pitch * scene->axes.up_re;
    grid->down_im = -scene->pitch * scene->axes.up_im;
}

void scene_free(struct scene *scene)
{
    reference_release(scene->reference);
}

void scene_ask(struct scene *scene, const struct layout *layout, uint32_t limit)
{
    scene->limit = limit;
    scene->layout = *layout;
    layout_settle(&scene->layout, limit);
    memset(scene->wants, 0, sizeof scene->wants);
    for (uint32_t i = 0; i < layout->count; i++)
        scene->wants[layout->channel[i].kind] = true;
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
