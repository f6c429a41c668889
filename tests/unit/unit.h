/* cmocka, and random numbers that are the same in every run. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

static inline double random_between(double low, double high)
{
    static unsigned short seed[3] = {1, 2, 3};
    return low + (high - low) * erand48(seed);
}

static inline uint32_t random_below(uint32_t end)
{
    return (uint32_t)random_between(0, end);
}
