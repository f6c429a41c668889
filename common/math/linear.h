/* Real 2 x 2 matrices of any magnitude: the Jacobians of folded formulas, and the axes of views. */
#pragma once

#include "common/math/floatexp.h"

/* The map v -> a v + b conj(v). Without b it is a complex product, and is worked out as one. */
struct linear {
    struct floatexp a, b;
};

#define LINEAR_ZERO ((struct linear){.a = FLOATEXP_ZERO, .b = FLOATEXP_ZERO})
#define LINEAR_ONE ((struct linear){.a = FLOATEXP_ONE, .b = FLOATEXP_ZERO})

static inline bool linear_is_complex(struct linear m)
{
    return m.b.x == 0 && m.b.y == 0;
}

static inline struct floatexp linear_apply(struct linear m, struct floatexp v)
{
    return floatexp_plus(floatexp_times(m.a, v), floatexp_times(m.b, floatexp_conjugate(v)));
}

/* m, followed by a product. */
static inline struct linear linear_times(struct linear m, struct floatexp factor)
{
    return (struct linear){.a = floatexp_times(factor, m.a), .b = floatexp_times(factor, m.b)};
}

/* m, followed by conjugation. */
static inline struct linear linear_conjugate(struct linear m)
{
    return (struct linear){.a = floatexp_conjugate(m.b), .b = floatexp_conjugate(m.a)};
}

static inline struct linear linear_after(struct linear second, struct linear first)
{
    if (linear_is_complex(second))
        return linear_times(first, second.a);
    const struct linear straight = linear_times(first, second.a);
    const struct linear mirrored = linear_times(linear_conjugate(first), second.b);
    return (struct linear){.a = floatexp_plus(straight.a, mirrored.a),
                           .b = floatexp_plus(straight.b, mirrored.b)};
}

/* The most that it lengthens any vector. */
static inline struct floatexp linear_norm(struct linear m)
{
    return floatexp_plus(floatexp_size(m.a), floatexp_size(m.b));
}

/* The least, negative if it mirrors. */
static inline struct floatexp linear_least(struct linear m)
{
    return floatexp_minus(floatexp_size(m.a), floatexp_size(m.b));
}

static inline struct floatexp linear_determinant(struct linear m)
{
    return floatexp_times(linear_norm(m), linear_least(m));
}

static inline struct linear linear_inverse(struct linear m)
{
    const struct linear adjugate = {.a = floatexp_conjugate(m.a), .b = floatexp_scaled(m.b, -1)};
    return linear_times(adjugate, floatexp_inverse(linear_determinant(m)));
}

/* The v that m takes to `image`. */
static inline struct floatexp linear_solve(struct linear m, struct floatexp image)
{
    return linear_is_complex(m) ? floatexp_over(image, m.a)
                                : linear_apply(linear_inverse(m), image);
}

/* True if the image of the unit disc takes in the point. */
static inline bool linear_covers(struct linear m, struct floatexp point)
{
    if (linear_is_complex(m))
        return floatexp_smaller(point, m.a);
    return point.exponent < MAX(m.a.exponent, m.b.exponent) + 3 &&
           floatexp_smaller(linear_solve(m, point), FLOATEXP_ONE);
}

/* The view's --stretch that has the same distortion: the root of the ratio of the axes. */
static inline double linear_stretch(struct linear m)
{
    return sqrt(fabs(floatexp_real(floatexp_over(linear_norm(m), linear_least(m)), 0)));
}
