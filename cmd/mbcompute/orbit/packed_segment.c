#include "cmd/mbcompute/orbit/packed_segment.h"

#include "cmd/mbcompute/exact/quad.h"

/* Returns a + b, and adds what its rounding lost to *low. */
QUAD_INLINE double sum_keeping_low(double a, double b, double *low)
{
    const double sum = a + b, of_b = sum - a;
    *low += (a - (sum - of_b)) + (b - of_b);
    return sum;
}

QUAD_TARGET void waypoint_follow(struct waypoint *z, const struct waypoint *c, uint32_t steps,
                                 struct plain_point *points)
{
    double x = z->x, y = z->y, x_low = z->x_low, y_low = z->y_low;
    for (uint32_t i = 0; i < steps; i++) {
        const double xx = x * x, yy = y * y, xy = (x + x) * y;
        double re_low =
                   fma(x + x, x_low, fma(x, x, -xx) + c->x_low) - fma(y + y, y_low, fma(y, y, -yy)),
               im_low = fma(x + x, y_low, fma(y + y, x_low, fma(x + x, y, -xy) + c->y_low));
        const double re = sum_keeping_low(sum_keeping_low(xx, -yy, &re_low), c->x, &re_low),
                     im = sum_keeping_low(xy, c->y, &im_low);
        x_low = y_low = 0;
        points[i].x = x = sum_keeping_low(re, re_low, &x_low);
        points[i].y = y = sum_keeping_low(im, im_low, &y_low);
    }
    *z = (struct waypoint){.x = x, .y = y, .x_low = x_low, .y_low = y_low, .at = z->at + steps};
}
