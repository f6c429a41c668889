#include "common/view/framing.h"

#include "common/base/alloc.h"
#include "common/text/number.h"

#include <complex.h>
#include <math.h>

#define DEFAULT_SPAN 3.5

/* Other formulas are framed by trying a grid of this many points to each side of zero. */
enum { REACH = 40, SIDE = 2 * REACH + 1, MOST_STEPS = 16 };

struct outline {
    double complex point[2 * SIDE]; /* the ends of each row */
    size_t count;
};

static char *text_of(double value)
{
    struct fault unused;
    return number_canonical(number_shortest(value).text, &unused);
}

/* The span at which a point, given from the centre, is on the edge of the picture. */
static double span_to_show(const struct view *view, double complex point)
{
    const struct axes axes = view_axes(view);
    const double right = creal(point) * axes.up_im - cimag(point) * axes.up_re;
    const double up = cimag(point) * axes.right_re - creal(point) * axes.right_im;
    return 2 * fmax(fabs(right), fabs(up) * view->width / view->height);
}

static double span_of_mandelbrot(const struct view *view)
{
    /* The corners of the upper half of the set's convex hull, roughly. */
    static const double hull[][2] = {{-2, 0}, {-0.21, 1.13}, {0.38, 0.7}, {0.48, 0.36}};
    double span = 0;
    for (size_t i = 0; i < LENGTH(hull); i++) {
        const double complex corner = hull[i][0] + 0.75 + hull[i][1] * I;
        span = fmax(span, fmax(span_to_show(view, corner), span_to_show(view, conj(corner))));
    }
    return span;
}

/* The preimages of a fixed point lie on the Julia set, and soon reach all its tips. */
static double span_of_julia(const struct view *view)
{
    double complex points[512];
    const double complex c = strtod(view->julia_re, NULL) + strtod(view->julia_im, NULL) * I;
    points[0] = 0.5 + csqrt(0.25 - c);
    for (size_t count = 1; count < LENGTH(points); count *= 2)
        for (size_t i = 0; i < count; i++) {
            points[i] = csqrt(points[i] - c);
            points[count + i] = -points[i];
        }
    double span = 0;
    for (size_t i = 0; i < LENGTH(points); i++)
        span = fmax(span, span_to_show(view, points[i]));
    return span;
}

static int steps_within(const struct formula *formula, double complex z, double complex c,
                        double radius)
{
    double x = creal(z), y = cimag(z);
    int n = 0;
    for (; n < MOST_STEPS && x * x + y * y <= radius * radius; n++)
        formula_iterate(formula, (uint64_t)n, &x, &y, creal(c), cimag(c));
    return n;
}

static double complex grid_point(double col, double row)
{
    return col - REACH + (row - REACH) * I;
}

/* A Julia set may be dust that no point hits, so the points that last longest stand for it. */
static void trace_outline(struct outline *outline, const struct view *view)
{
    const bool julia = view->julia_re != NULL;
    const double complex c =
        julia ? strtod(view->julia_re, NULL) + strtod(view->julia_im, NULL) * I : 0;
    const double radius = fmax(2, 0.5 + sqrt(0.25 + cabs(c))), pitch = radius / REACH;
    int steps[SIDE][SIDE], most = 0;
    for (int row = 0; row < SIDE; row++)
        for (int col = 0; col < SIDE; col++) {
            const double complex at = grid_point(col, row) * pitch;
            steps[row][col] = steps_within(&view->formula, julia ? at : 0, julia ? c : at, radius);
            most = MAX(most, steps[row][col]);
        }
    outline->count = 0;
    for (int row = 0; row < SIDE; row++) {
        int left = 0, right = SIDE - 1;
        while (left < SIDE && 2 * steps[row][left] < most)
            left++;
        while (right > left && 2 * steps[row][right] < most)
            right--;
        for (int end = 0; end < 2 && left < SIDE; end++)
            outline->point[outline->count++] = grid_point(end ? right : left, row) * pitch;
    }
}

static double complex middle_of(const struct outline *outline)
{
    double left = INFINITY, right = -INFINITY;
    for (size_t i = 0; i < outline->count; i++) {
        left = fmin(left, creal(outline->point[i]));
        right = fmax(right, creal(outline->point[i]));
    }
    const double up = cimag(outline->point[0] + outline->point[outline->count - 1]) / 2;
    return round((left + right) * 10) / 20 + round(up * 20) / 20 * I;
}

/* Returns the span. */
static double frame_formula(const struct view *view, double complex *centre)
{
    struct outline outline;
    trace_outline(&outline, view);
    *centre = view->julia_re ? 0 : middle_of(&outline);
    double needed = 0;
    for (size_t i = 0; i < outline.count; i++)
        needed = fmax(needed, span_to_show(view, outline.point[i] - *centre));
    return fmax(ceil(needed * 11.5) / 10, 1);
}

static double frame_quadratic(const struct view *view, double complex *centre)
{
    *centre = view->julia_re ? 0 : -0.75;
    const double needed = view->julia_re ? span_of_julia(view) : span_of_mandelbrot(view);
    return needed < DEFAULT_SPAN ? DEFAULT_SPAN : ceil(needed * 11) / 10;
}

void frame_whole_set(struct view *view)
{
    if (view->x && view->y && view->span)
        return;
    double complex centre;
    const double span = formula_is_quadratic(&view->formula) ? frame_quadratic(view, &centre)
                                                             : frame_formula(view, &centre);
    if (!view->x)
        view->x = text_of(creal(centre));
    if (!view->y)
        view->y = text_of(cimag(centre));
    if (!view->span)
        view->span = text_of(span);
}
