#include "common/math/precise.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/text/number.h"

#include <math.h>
#include <string.h>

static void *gmp_resize(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return xrealloc(memory, size);
}

void precise_setup(void)
{
    mp_set_memory_functions(xmalloc, gmp_resize, NULL);
}

void precise_init(mpfr_t value, const char *canonical, mpfr_prec_t bits)
{
    mpfr_init2(value, bits);
    mpfr_set_str(value, canonical, 10, MPFR_RNDN);
}

static double log10_of(const mpfr_t value)
{
    long exponent;
    const double mantissa = mpfr_get_d_2exp(&exponent, value, MPFR_RNDN);
    return log10(fabs(mantissa)) + (double)exponent * log10(2);
}

char *precise_text(const mpfr_t value, long digits)
{
    if (mpfr_zero_p(value))
        return xstrdup("0");

    mpfr_exp_t exponent;
    const size_t count = (size_t)CLAMP(digits, 2, MAX_DIGITS);
    char *mantissa = mpfr_get_str(NULL, &exponent, 10, count, value, MPFR_RNDN);
    const bool negative = *mantissa == '-';
    char *text = xformat("%s0.%se%ld", negative ? "-" : "", mantissa + negative, (long)exponent);
    struct fault fault;
    char *canonical = number_canonical(text, &fault);
    mpfr_free_str(mantissa);
    free(text);
    /* Only a number below the least exponent has no spelling. */
    return canonical ? canonical : xstrdup("0");
}

char *precise_text_places(const mpfr_t value, long places)
{
    const double size = mpfr_zero_p(value) ? -INFINITY : log10_of(value);
    if (size < (double)-places - 1)
        return xstrdup("0");
    return precise_text(value, places + (long)floor(size) + 1);
}

long precise_places(const char *canonical)
{
    const char *point = strchr(canonical, '.'), *exponent = strchr(canonical, 'e');
    const long written = point ? (long)strcspn(point + 1, "e") : 0;
    return MAX(written - (exponent ? strtol(exponent + 1, NULL, 10) : 0), 0);
}

mpfr_prec_t precise_bits(long places)
{
    return (mpfr_prec_t)((double)MAX(places, 0) * log2(10) + log2(MAX_MAGNITUDE)) + 64;
}

double precise_log10(const char *canonical)
{
    mpfr_t value;
    precise_init(value, canonical, 64);
    const double size = log10_of(value);
    mpfr_clear(value);
    return size;
}

/* Initialises both with room for their sum and its half. Returns the places that this has. */
static long init_pair(mpfr_t one, mpfr_t other, const char *a, const char *b)
{
    const long places = MAX(precise_places(a), precise_places(b)) + 1;
    precise_init(one, a, precise_bits(places));
    precise_init(other, b, precise_bits(places));
    return places;
}

void precise_difference(mpfr_t result, const char *from, const char *to)
{
    mpfr_t start, end;
    init_pair(start, end, from, to);
    mpfr_sub(result, end, start, MPFR_RNDN);
    mpfr_clears(start, end, NULL);
}

char *precise_middle(const char *a, const char *b)
{
    mpfr_t sum, other;
    const long places = init_pair(sum, other, a, b);
    mpfr_add(sum, sum, other, MPFR_RNDN);
    mpfr_div_ui(sum, sum, 2, MPFR_RNDN);
    char *middle = precise_text_places(sum, places);
    mpfr_clears(sum, other, NULL);
    return middle;
}
