/* A floatexp is a complex number with the precision of doubles and an exponent of any size. */
#pragma once

#include "common/base/macros.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* (x + iy) * 2^exponent, where the larger of |x| and |y| is from 1 up to 2. */
struct floatexp {
    double x, y;
    int64_t exponent;
};

/* The exponent of zero: below all others, and still safe to add. */
#define FLOATEXP_LEAST (-(INT64_C(1) << 50))
#define FLOATEXP_ZERO ((struct floatexp){0, 0, FLOATEXP_LEAST})
#define FLOATEXP_ONE ((struct floatexp){1, 0, 0})

/* 2^exponent, held well within the range of doubles: 0 below it, and capped above. */
static inline double power_of_2(int64_t exponent)
{
    enum { MOST = 1000 };
    const uint64_t bits = exponent < -MOST ? 0 : (uint64_t)(MIN(exponent, MOST) + 1023) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

static inline struct floatexp floatexp_from(double x, double y, int64_t exponent)
{
    const double larger = MAX(fabs(x), fabs(y));
    uint64_t bits;
    memcpy(&bits, &larger, sizeof bits);
    const int64_t own = (int64_t)(bits >> 52) - 1023;
    if (own < -1000 || exponent < FLOATEXP_LEAST / 2)
        return FLOATEXP_ZERO;
    return (struct floatexp){x * power_of_2(-own), y * power_of_2(-own), exponent + own};
}

static inline struct floatexp floatexp_times(struct floatexp a, struct floatexp b)
{
    return floatexp_from(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x, a.exponent + b.exponent);
}

static inline struct floatexp floatexp_plus(struct floatexp a, struct floatexp b)
{
    const int64_t top = MAX(a.exponent, b.exponent);
    const double of_a = power_of_2(a.exponent - top), of_b = power_of_2(b.exponent - top);
    return floatexp_from(a.x * of_a + b.x * of_b, a.y * of_a + b.y * of_b, top);
}

/* Times 2^shift. */
static inline struct floatexp floatexp_shifted(struct floatexp a, int64_t shift)
{
    a.exponent += shift;
    return a;
}

static inline struct floatexp floatexp_scaled(struct floatexp a, double factor)
{
    return floatexp_from(a.x * factor, a.y * factor, a.exponent);
}

static inline struct floatexp floatexp_conjugate(struct floatexp a)
{
    a.y = -a.y;
    return a;
}

/* For a power from 1 up to a few hundred. */
static inline struct floatexp floatexp_power(struct floatexp a, unsigned power)
{
    double x = a.x, y = a.y;
    for (unsigned i = 1; i < power; i++) {
        const double next = x * a.x - y * a.y;
        y = x * a.y + y * a.x;
        x = next;
    }
    return floatexp_from(x, y, a.exponent * power);
}

/* The real part in units of 2^unit, held within the range of doubles. */
static inline double floatexp_real(struct floatexp a, int64_t unit)
{
    return a.x * power_of_2(a.exponent - unit);
}

static inline double floatexp_imaginary(struct floatexp a)
{
    return a.y * power_of_2(a.exponent);
}

static inline struct floatexp floatexp_size(struct floatexp a)
{
    return floatexp_from(sqrt(a.x * a.x + a.y * a.y), 0, a.exponent);
}

/* That of zero is huge, and finite. */
static inline struct floatexp floatexp_inverse(struct floatexp a)
{
    const double norm = a.x * a.x + a.y * a.y;
    return norm > 0 ? floatexp_from(a.x / norm, -a.y / norm, -a.exponent)
                    : (struct floatexp){1, 0, INT64_C(1) << 40};
}

static inline struct floatexp floatexp_minus(struct floatexp a, struct floatexp b)
{
    return floatexp_plus(a, (struct floatexp){-b.x, -b.y, b.exponent});
}

static inline struct floatexp floatexp_over(struct floatexp a, struct floatexp b)
{
    return floatexp_times(a, floatexp_inverse(b));
}

/* |a| < |b| */
static inline bool floatexp_smaller(struct floatexp a, struct floatexp b)
{
    return (a.x * a.x + a.y * a.y) * power_of_2(2 * (a.exponent - b.exponent)) <
           b.x * b.x + b.y * b.y;
}

/* The binary logarithm of a size, to within 0.05. It rises with the size, so it can compare. */
static inline double floatexp_log(struct floatexp size)
{
    return (double)size.exponent + size.x - 0.957;
}
