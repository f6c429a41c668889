#include "cmd/mbcompute/scene.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

bool scene_from_view(struct scene *scene, const struct view *view, struct fault *fault)
{
    *scene = (struct scene){.x = strtod(view->x, NULL),
                            .y = strtod(view->y, NULL),
                            .julia = view->julia_re != NULL,
                            .threshold = view->threshold};
    if (scene->julia) {
        scene->julia_re = strtod(view->julia_re, NULL);
        scene->julia_im = strtod(view->julia_im, NULL);
    }
    scene->escape_is_final = escape_is_final(scene);
    scene->set_is_inside = !scene->julia && scene->threshold >= 4;

    struct grid *grid = &scene->grid;
    set_size(grid, view->width * view->samples, view->height * view->samples);
    scene->pitch = strtod(view->span, NULL) / grid->width;
    if (scene->pitch < 0x1p-42 * fmax(1, hypot(scene->x, scene->y)))
        return FAIL(fault, "a span of %.40s is too deep for double precision", view->span);

    double cosine, sine;
    view_turn(view, &cosine, &sine);
    grid->across_re = scene->pitch * cosine;
    grid->across_im = scene->pitch * sine;
    grid->down_re = grid->across_im;
    grid->down_im = -grid->across_re;
    return true;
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
    grid->across_re *= wider;
    grid->across_im *= wider;
    grid->down_re *= taller;
    grid->down_im *= taller;
    set_size(grid, width, height);
}
