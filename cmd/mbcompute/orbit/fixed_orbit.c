/*
 * A number is a row of signed digits, each in a double and at most about half the base. The first
 * is the whole part. A complex number is then a polynomial in 1 / base with complex terms, so a
 * step takes one square where separate parts would take two products.
 */
#include "cmd/mbcompute/orbit/fixed_orbit.h"

#include "cmd/mbcompute/orbit/fft_square.h"
#include "cmd/mbcompute/orbit/quad.h"

enum {
    WIDEST_DIGIT = 22,
    NARROWEST_DIGIT = 16,
    ROUNDED_DIGITS = 6, /* from the first that is not zero, they more than fill a double */
    PARTS = 2,
};

struct fixed_orbit {
    struct fft *fft;
    int digit_bits;
    size_t room;
    size_t used;   /* digits of z; the rest are zero */
    size_t needed; /* of those, by the last step */
    double *z[PARTS], *c[PARTS], *saved[PARTS];
};

/* The first term of the square that is left out is below 2^47, as any exact one is. */
static size_t digits_for(long bits, int digit_bits)
{
    return (size_t)DIVIDE_UP(bits + 48, digit_bits);
}

/* Whether squares are exact, when carrying twice leaves digits somewhat over half the base. */
static bool is_exact(long bits, int digit_bits)
{
    const size_t terms = fft_terms(digits_for(bits, digit_bits));
    const double base = power_of_2(digit_bits), energy = fft_most_energy(terms);
    const double largest = base / 2 + energy / base / base + 2;
    return PARTS * largest * largest * (double)terms <= energy;
}

static void set_digits(const struct fixed_orbit *orbit, double *digits, const mpfr_t value)
{
    mpfr_t rest;
    mpfr_init2(rest, mpfr_get_prec(value));
    mpfr_set(rest, value, MPFR_RNDN);
    for (size_t k = 0; k < orbit->room; k++) {
        const long digit = mpfr_get_si(rest, MPFR_RNDN);
        digits[k] = (double)digit;
        mpfr_sub_si(rest, rest, digit, MPFR_RNDN);
        mpfr_mul_2si(rest, rest, orbit->digit_bits, MPFR_RNDN);
    }
    mpfr_clear(rest);
}

struct fixed_orbit *fixed_orbit_new(const struct precise_orbit *start, long most_bits)
{
    int digit_bits = WIDEST_DIGIT;
    while (digit_bits >= NARROWEST_DIGIT && !is_exact(most_bits, digit_bits))
        digit_bits--;
    if (digit_bits < NARROWEST_DIGIT || !quads_run_here() ||
        precise_to_floatexp(start->x, start->y).exponent >= FIXED_EXPONENT_END ||
        precise_to_floatexp(start->cx, start->cy).exponent >= FIXED_EXPONENT_END)
        return NULL;

    /* A row ends in zeros, which rounding may read. */
    const size_t room = fft_terms(digits_for(most_bits, digit_bits)), row = room + 8;
    void *rows;
    struct fixed_orbit *orbit =
        allocate_with_quads(sizeof *orbit, row * 3 * PARTS * sizeof(double), &rows);
    *orbit = (struct fixed_orbit){
        .fft = fft_new(room), .digit_bits = digit_bits, .room = room, .used = room};
    for (size_t part = 0; part < PARTS; part++) {
        orbit->z[part] = (double *)rows + 3 * part * row;
        orbit->c[part] = orbit->z[part] + row;
        orbit->saved[part] = orbit->c[part] + row;
        set_digits(orbit, orbit->z[part], part ? start->y : start->x);
        set_digits(orbit, orbit->c[part], part ? start->cy : start->cx);
    }
    return orbit;
}

/* Adds c, if it is not NULL. Then each digit passes its excess to the one before, all at once. */
QUAD_INLINE void carry(double *z, const double *c, size_t count, int digit_bits)
{
    const double base = power_of_2(digit_bits), inverse = power_of_2(-digit_bits);
    quad after = {0};
    for (size_t k = count; k;) {
        k -= 4;
        const quad digits = c ? *(quad *)(z + k) + *(const quad *)(c + k) : *(quad *)(z + k);
        const quad excess = quad_round_scaled(digits, inverse);
        *(quad *)(z + k) = quad_neg_mul_add(excess, quad_of(base), digits) +
                           __builtin_shufflevector(excess, after, 1, 2, 3, 4);
        after = excess;
    }
}

/* Pairs of digits are exact, so in effect only the last sum rounds. */
QUAD_INLINE double rounded_part(const double *digits, double inverse)
{
    double sum = 0;
    for (int k = ROUNDED_DIGITS - 2; k >= 0; k -= 2)
        sum = fma(sum, inverse * inverse, fma(digits[k + 1], inverse, digits[k]));
    return sum;
}

QUAD_INLINE struct floatexp rounded(const struct fixed_orbit *orbit)
{
    const double *re = orbit->z[0], *im = orbit->z[1], inverse = power_of_2(-orbit->digit_bits);
    size_t first = 0;
    while (first + 1 < orbit->used && re[first] == 0 && im[first] == 0)
        first++;
    return floatexp_from(rounded_part(re + first, inverse), rounded_part(im + first, inverse),
                         -(int64_t)first * orbit->digit_bits);
}

QUAD_TARGET struct floatexp fixed_orbit_step(struct fixed_orbit *orbit, long bits)
{
    orbit->needed = digits_for(bits, orbit->digit_bits);
    const size_t count = fft_terms(orbit->needed);
    for (; orbit->used > count; orbit->used--)
        orbit->z[0][orbit->used - 1] = orbit->z[1][orbit->used - 1] = 0;
    orbit->used = count;
    fft_square(orbit->fft, orbit->z[0], orbit->z[1], count);
    for (size_t part = 0; part < PARTS; part++)
        carry(orbit->z[part], orbit->c[part], count, orbit->digit_bits);
    for (size_t part = 0; part < PARTS; part++)
        carry(orbit->z[part], NULL, count, orbit->digit_bits);
    return rounded(orbit);
}

void fixed_orbit_save(struct fixed_orbit *orbit)
{
    for (size_t part = 0; part < PARTS; part++)
        memcpy(orbit->saved[part], orbit->z[part], orbit->room * sizeof(double));
}

bool fixed_orbit_repeats(const struct fixed_orbit *orbit)
{
    for (size_t k = 0; k < orbit->needed; k++)
        if (orbit->z[0][k] != orbit->saved[0][k] || orbit->z[1][k] != orbit->saved[1][k])
            return false;
    return true;
}

void fixed_orbit_free(struct fixed_orbit *orbit)
{
    if (orbit)
        fft_free(orbit->fft);
    free(orbit);
}
