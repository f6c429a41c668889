/* What the searches for attracting cycles, shallow and deep, agree on. */
#pragma once

#include <math.h>
#include <stdint.h>

enum { NEWTON_STEPS = 24 };

/* A partial is a step at which an orbit is nearer to zero than ever before; the period is one of
 * the partials. Newton's method starts only where the multiplier seems at most promising, and gives
 * up where it is hopeless. For a sample inside the set it seems at most e at the right partial. */
#define PROMISING_MULTIPLIER 4.0
#define HOPELESS_MULTIPLIER 16.0
#define MOST_MULTIPLIER (1 + 1e-6) /* at the very edge, rounding may take it past 1 */
#define CYCLE_MISS 1e-5            /* by which the point of a cycle may fail to return */

/* Newton's method is done when a step changes the multiplier by less than this. It loosens, as
 * rounding is louder in small components. */
static inline double multiplier_tolerance(int step)
{
    return 1e-5 * (1 << step / 2);
}

/* Where several cycles may attract, an orbit belongs to a cycle that it has come this near to after
 * n steps. */
static inline double cycle_radius(double n)
{
    return fmin(n / 4096, 0.125);
}

/* The least prime factor above `prime`, or 0. */
static inline uint64_t next_prime_factor(uint64_t number, uint64_t prime)
{
    for (uint64_t factor = 2; factor * factor <= number; factor++)
        for (; number % factor == 0; number /= factor)
            if (factor > prime)
                return factor;
    return number > prime ? number : 0;
}
