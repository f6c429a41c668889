/* Complex numbers with the precision of doubles and an exponent of any size. */
#pragma once

#include "common/base/macros.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* (x + iy) * 2^exponent, where the larger of |x| and |y| is from 1 up to 2. */
struct wide {
    double x, y;
    int64_t exponent;
};

/* The exponent of zero: below all others, and still safe to add. */
#define WIDE_LEAST (-(INT64_C(1) << 50))
#define WIDE_ZERO ((struct wide){0, 0, WIDE_LEAST})
#define WIDE_ONE ((struct wide){1, 0, 0})

/* 2^exponent, held well within the range of doubles: 0 below it, and capped above. */
static inline double power_of_2(int64_t exponent)
{
    enum { REACH = 1000 };
    const uint64_t bits = exponent < -REACH ? 0 : (uint64_t)(MIN(exponent, REACH) + 1023) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

static inline struct wide wide_from(double x, double y, int64_t exponent)
{
    const double larger = MAX(fabs(x), fabs(y));
    uint64_t bits;
    memcpy(&bits, &larger, sizeof bits);
    const int64_t own = (int64_t)(bits >> 52) - 1023;
    if (own < -1000 || exponent < WIDE_LEAST / 2)
        return WIDE_ZERO;
    return (struct wide){x * power_of_2(-own), y * power_of_2(-own), exponent + own};
}

static inline struct wide wide_times(struct wide a, struct wide b)
{
    return wide_from(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x, a.exponent + b.exponent);
}

static inline struct wide wide_plus(struct wide a, struct wide b)
{
    const int64_t top = MAX(a.exponent, b.exponent);
    const double of_a = power_of_2(a.exponent - top), of_b = power_of_2(b.exponent - top);
    return wide_from(a.x * of_a + b.x * of_b, a.y * of_a + b.y * of_b, top);
}

/* Times 2^shift. */
static inline struct wide wide_shifted(struct wide a, int64_t shift)
{
    a.exponent += shift;
    return a;
}

static inline struct wide wide_scaled(struct wide a, double factor)
{
    return wide_from(a.x * factor, a.y * factor, a.exponent);
}

static inline struct wide wide_conjugate(struct wide a)
{
    a.y = -a.y;
    return a;
}

/* For a power from 1 up to a few hundred. */
static inline struct wide wide_power(struct wide a, unsigned power)
{
    double x = a.x, y = a.y;
    for (unsigned i = 1; i < power; i++) {
        const double next = x * a.x - y * a.y;
        y = x * a.y + y * a.x;
        x = next;
    }
    return wide_from(x, y, a.exponent * power);
}

/* The real part in units of 2^unit, held within the range of doubles. */
static inline double wide_real(struct wide a, int64_t unit)
{
    return a.x * power_of_2(a.exponent - unit);
}

static inline double wide_imaginary(struct wide a)
{
    return a.y * power_of_2(a.exponent);
}

static inline struct wide wide_size(struct wide a)
{
    return wide_from(sqrt(a.x * a.x + a.y * a.y), 0, a.exponent);
}

/* That of zero is huge, and finite. */
static inline struct wide wide_inverse(struct wide a)
{
    const double norm = a.x * a.x + a.y * a.y;
    return norm > 0 ? wide_from(a.x / norm, -a.y / norm, -a.exponent)
                    : (struct wide){1, 0, INT64_C(1) << 40};
}

static inline struct wide wide_minus(struct wide a, struct wide b)
{
    return wide_plus(a, (struct wide){-b.x, -b.y, b.exponent});
}

static inline struct wide wide_over(struct wide a, struct wide b)
{
    return wide_times(a, wide_inverse(b));
}

/* |a| < |b| */
static inline bool wide_smaller(struct wide a, struct wide b)
{
    return (a.x * a.x + a.y * a.y) * power_of_2(2 * (a.exponent - b.exponent)) <
           b.x * b.x + b.y * b.y;
}

/* The binary logarithm of a size, to within 0.05. It rises with the size, so it can compare. */
static inline double wide_log(struct wide size)
{
    return (double)size.exponent + size.x - 0.957;
}
