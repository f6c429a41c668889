/*
 * A number is a row of signed digits, each in a double and at most about half the base. The first
 * is the whole part. A complex number is then a polynomial in 1 / base with complex terms, so a
 * step takes one square where separate parts would take two products.
 */
#include "cmd/mbcompute/exact/fixed_orbit.h"

#include "cmd/mbcompute/exact/fft_square.h"
#include "cmd/mbcompute/exact/quad.h"
#include "cmd/mbcompute/exact/short_square.h"

enum {
    WIDEST_DIGIT = 22,
    NARROWEST_DIGIT = 16,
    ROUNDED_DIGITS = 6, /* from the first that is not zero, they more than fill a double */
    LOW_DIGITS = 8,     /* and these fill two doubles */
    PARTS = 2,
};

struct fixed_orbit {
    struct fft *fft;
    int digit_bits;
    size_t room;
    size_t used;   /* digits of z; the rest are zero */
    size_t needed; /* of those, by the last step; 0 if z was set since */
    double *z[PARTS], *c[PARTS], *saved[PARTS];
};

/* The first term of the square that is left out is below 2^47, as any exact one is. */
static size_t digits_for(long bits, int digit_bits)
{
    return DIVIDE_UP((uint32_t)bits + 48, (uint32_t)digit_bits);
}

static size_t terms_for(size_t digits)
{
    return digits > MOST_SHORT_TERMS ? fft_terms(digits)
                                     : MAX(DIVIDE_UP(digits, 4) * 4, FEWEST_SHORT_TERMS);
}

/* Whether squares are exact, when carrying twice leaves digits somewhat over half the base. */
static bool is_exact(long bits, int digit_bits)
{
    const size_t terms = terms_for(digits_for(bits, digit_bits));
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
    const size_t room = terms_for(digits_for(most_bits, digit_bits)), row = room + LOW_DIGITS;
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

static void get_digits(const struct fixed_orbit *orbit, mpfr_t value, const double *digits)
{
    mpfr_set_zero(value, 1);
    const double inverse = power_of_2(-orbit->digit_bits);
    for (size_t k = orbit->used; k; k -= 2) {
        mpfr_div_2si(value, value, 2L * orbit->digit_bits, MPFR_RNDN);
        mpfr_add_d(value, value, digits[k - 2] + digits[k - 1] * inverse, MPFR_RNDN);
    }
}

void fixed_orbit_get(const struct fixed_orbit *orbit, struct precise_point *z)
{
    get_digits(orbit, z->x, orbit->z[0]);
    get_digits(orbit, z->y, orbit->z[1]);
}

void fixed_orbit_set(struct fixed_orbit *orbit, const struct precise_point *z)
{
    set_digits(orbit, orbit->z[0], z->x);
    set_digits(orbit, orbit->z[1], z->y);
    orbit->used = orbit->room, orbit->needed = 0;
}

/* Each digit passes its excess to the one before. *after is the excess of the next four digits. */
QUAD_INLINE quad carry(quad digits, quad *after, double base, double inverse)
{
    const quad excess = quad_round_scaled(digits, inverse),
               passed = __builtin_shufflevector(excess, *after, 1, 2, 3, 4);
    *after = excess;
    return quad_neg_mul_add(excess, quad_of(base), digits) + passed;
}

QUAD_INLINE void add_c_and_carry_twice(struct fixed_orbit *orbit)
{
    const double base = power_of_2(orbit->digit_bits), inverse = power_of_2(-orbit->digit_bits);
    quad *re = (quad *)orbit->z[0], *im = (quad *)orbit->z[1], after[2 * PARTS] = {0};
    const quad *c_re = (const quad *)orbit->c[0], *c_im = (const quad *)orbit->c[1];
    for (size_t k = orbit->used / 4; k--;) {
        re[k] = carry(carry(re[k] + c_re[k], &after[0], base, inverse), &after[1], base, inverse);
        im[k] = carry(carry(im[k] + c_im[k], &after[2], base, inverse), &after[3], base, inverse);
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

QUAD_INLINE size_t first_digit(const struct fixed_orbit *orbit)
{
    size_t first = 0;
    while (first + 1 < orbit->used && orbit->z[0][first] == 0 && orbit->z[1][first] == 0)
        first++;
    return first;
}

/* Each sum but the last two is exact, as it cancels the leading bits of the one before. */
QUAD_INLINE double low_part(const double *digits, double inverse)
{
    double rest = -rounded_part(digits, inverse), unit = 1;
    for (int k = 0; k < LOW_DIGITS; k += 2, unit *= inverse * inverse)
        rest = fma(fma(digits[k + 1], inverse, digits[k]), unit, rest);
    return rest;
}

QUAD_TARGET void fixed_orbit_low_parts(const struct fixed_orbit *orbit, double *x, double *y)
{
    const size_t first = first_digit(orbit);
    const double inverse = power_of_2(-orbit->digit_bits),
                 unit = power_of_2(-(int64_t)first * orbit->digit_bits);
    *x = low_part(orbit->z[0] + first, inverse) * unit;
    *y = low_part(orbit->z[1] + first, inverse) * unit;
}

QUAD_TARGET struct floatexp fixed_orbit_point(const struct fixed_orbit *orbit)
{
    const double *re = orbit->z[0], *im = orbit->z[1], inverse = power_of_2(-orbit->digit_bits);
    const size_t first = first_digit(orbit);
    return floatexp_from(rounded_part(re + first, inverse), rounded_part(im + first, inverse),
                         -(int64_t)first * orbit->digit_bits);
}

QUAD_TARGET void fixed_orbit_step(struct fixed_orbit *orbit, long bits)
{
    const size_t needed = digits_for(bits, orbit->digit_bits);
    if (needed != orbit->needed) {
        const size_t count = terms_for(needed);
        for (; orbit->used > count; orbit->used--)
            orbit->z[0][orbit->used - 1] = orbit->z[1][orbit->used - 1] = 0;
        orbit->used = count, orbit->needed = needed;
    }
    if (orbit->used <= MOST_SHORT_TERMS)
        short_square(orbit->z[0], orbit->z[1], orbit->used);
    else
        fft_square(orbit->fft, orbit->z[0], orbit->z[1], orbit->used);
    add_c_and_carry_twice(orbit);
}

void fixed_orbit_save(struct fixed_orbit *orbit)
{
    for (size_t part = 0; part < PARTS; part++)
        memcpy(orbit->saved[part], orbit->z[part], orbit->room * sizeof(double));
}

bool fixed_orbit_repeats(const struct fixed_orbit *orbit)
{
    for (size_t k = 0; k < (orbit->needed ? orbit->needed : orbit->used); k++)
        if (orbit->z[0][k] != orbit->saved[0][k] || orbit->z[1][k] != orbit->saved[1][k])
            return false;
    return true;
}

void fixed_orbit_archive(struct fixed_orbit *orbit, struct archive *archive)
{
    archive_bytes(archive, &orbit->used, sizeof orbit->used);
    archive_bytes(archive, &orbit->needed, sizeof orbit->needed);
    for (size_t part = 0; part < PARTS; part++) {
        archive_bytes(archive, orbit->z[part], orbit->room * sizeof(double));
        archive_bytes(archive, orbit->saved[part], orbit->room * sizeof(double));
    }
}

void fixed_orbit_free(struct fixed_orbit *orbit)
{
    if (orbit)
        fft_free(orbit->fft);
    free(orbit);
}
