/* Where the orbits of a scene start, and where they count as escaped. */
#pragma once

#include "cmd/mbcompute/formula/step_tmpl.h"
#include "cmd/mbcompute/scene/scene.h"

/* Inside the bailout, that is; not inside the set. */
INLINE mask is_inside(const struct scene *scene, struct orbit_point z)
{
    return at_most(norm(z.x, z.y), splat(scene->threshold));
}

INLINE vec derivative_of_c(const struct scene *scene)
{
    return splat(scene->julia ? 0 : scene->pitch * power_of_2(scene->unit));
}

/* Sets z(0) and c for the samples at these places. */
INLINE void start_orbit(const struct scene *scene, struct points place, struct orbit_point *z,
                        vec *cx, vec *cy)
{
    z->x = scene->julia ? place.re : splat(0), z->y = scene->julia ? place.im : splat(0);
    z->dx = z->ey = splat(scene->julia ? scene->pitch : 0);
    z->dy = z->ex = z->stripe = z->trap = splat(0);
    *cx = scene->julia ? splat(scene->julia_re) : place.re;
    *cy = scene->julia ? splat(scene->julia_im) : place.im;
}
