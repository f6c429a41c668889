/* The reference orbit's fixed point, against whole numbers and MPFR. */
#include "cmd/mbcompute/orbit/fft_square.h"
#include "cmd/mbcompute/orbit/fixed_orbit.h"
#include "cmd/mbcompute/orbit/quad.h"
#include "cmd/mbcompute/orbit/reference_orbit.h"
#include "common/base/alloc.h"
#include "tests/unit/unit.h"

enum { MOST_TERMS = 2560, PATTERNS = 4 };

/* Random, then with all the energy at one frequency or two, where rounding does its worst. */
static double pattern_term(int pattern, size_t k, int part, double size)
{
    const double values[PATTERNS] = {random_between(-1, 1), 1, k % 2 ? -1 : 1,
                                     M_SQRT2 * cos(0.7 * (double)k + part * M_PI_2)};
    return trunc(size * values[pattern]);
}

static void check_square(struct fft *fft, size_t terms, int pattern)
{
    static double re[MOST_TERMS], im[MOST_TERMS];
    static int64_t x[MOST_TERMS], y[MOST_TERMS];
    const double size = sqrt(fft_most_energy(terms) / 2 / (double)terms);
    for (size_t k = 0; k < terms; k++) {
        x[k] = (int64_t)(re[k] = pattern_term(pattern, k, 0, size));
        y[k] = (int64_t)(im[k] = pattern_term(pattern, k, 1, size));
    }
    fft_square(fft, re, im, terms);
    for (size_t k = 0; k < terms; k++) {
        int64_t u = 0, v = 0;
        for (size_t i = 0; i <= k; i++)
            u += x[i] * x[k - i] - y[i] * y[k - i], v += 2 * x[i] * y[k - i];
        if (re[k] != (double)u || im[k] != (double)v)
            fail_msg("term %zu of %zu is wrong in pattern %d", k, terms, pattern);
    }
}

TEST(squares_are_exact_at_every_length)
{
    if (!quads_run_here())
        skip();
    struct fft *fft = fft_new(MOST_TERMS);
    for (size_t terms = fft_terms(1); terms <= MOST_TERMS; terms = fft_terms(terms + 1))
        for (int pattern = 0; pattern < PATTERNS; pattern++)
            check_square(fft, terms, pattern);
    fft_free(fft);
}

static bool is_near(struct floatexp got, struct floatexp wanted, int64_t error)
{
    const struct floatexp allowed =
        floatexp_shifted(FLOATEXP_ONE, MAX(wanted.exponent - 50, error));
    return floatexp_smaller(floatexp_minus(got, wanted), allowed);
}

/* With z = sqrt(-c) a step leaves nothing but its error, which so can be seen in a double. */
static void check_error_of_step(long most_bits, long bits)
{
    struct precise_orbit z;
    precise_orbit_init(&z, most_bits + 200);
    mpfr_sqrt_ui(z.x, 2 + random_below(1000), MPFR_RNDN);
    mpfr_log_ui(z.y, 2 + random_below(1000), MPFR_RNDN);
    mpfr_div_ui(z.x, z.x, 7, MPFR_RNDN);
    mpfr_div_si(z.y, z.y, -3, MPFR_RNDN);
    mpfr_fmms(z.cx, z.y, z.y, z.x, z.x, MPFR_RNDN);
    mpfr_mul(z.cy, z.x, z.y, MPFR_RNDN);
    mpfr_mul_si(z.cy, z.cy, -2, MPFR_RNDN);
    const struct floatexp left = floatexp_shifted(FLOATEXP_ONE, 8 - bits);
    mpfr_set_ui_2exp(z.u, 1, left.exponent, MPFR_RNDN);
    mpfr_add(z.cx, z.cx, z.u, MPFR_RNDN);

    struct fixed_orbit *fixed = fixed_orbit_new(&z, most_bits);
    assert_non_null(fixed);
    if (!is_near(fixed_orbit_step(fixed, bits), left, -bits))
        fail_msg("a step of %ld bits of %ld errs too much", bits, most_bits);
    fixed_orbit_free(fixed);
    precise_orbit_clear(&z);
}

TEST(a_step_keeps_the_bits_asked_for)
{
    if (!quads_run_here())
        skip();
    for (long bits = 128; bits < 1500; bits += 3)
        check_error_of_step(bits, bits);
    for (long bits = 1500; bits < 120000; bits += bits / 4)
        check_error_of_step(bits, bits), check_error_of_step(bits, 128 + random_below(bits - 128));
}

static struct segment *allocate(size_t bytes, uint64_t steps, uint64_t limit)
{
    (void)steps, (void)limit;
    return xmalloc(bytes);
}

struct end {
    enum ending how;
    uint32_t steps;
};

/* Returns how the orbit of zero ends, having compared it with MPFR's at twice the bits. */
static struct end check_orbit(const char *re, const char *im, long bits, double threshold)
{
    struct reference_orbit *orbit =
        reference_orbit_new((struct orbit_plan){.start_re = "0",
                                                .start_im = "0",
                                                .c_re = re,
                                                .c_im = im,
                                                .formula = formula_quadratic,
                                                .threshold = threshold,
                                                .bits = bits,
                                                .c_varies = true,
                                                .allocate = allocate});
    struct precise_orbit z;
    precise_orbit_init(&z, 2 * bits);
    mpfr_set_str(z.cx, re, 10, MPFR_RNDN);
    mpfr_set_str(z.cy, im, 10, MPFR_RNDN);
    const struct segment *segment = reference_orbit_segment(orbit, 0, SEGMENT_STEPS);
    for (uint32_t at = 1; at <= segment->steps; at++) {
        precise_orbit_step(&z, &formula_quadratic, at, 2 * bits, NULL);
        const struct floatexp wanted = precise_to_floatexp(z.x, z.y);
        if (!is_near(segment_point(segment, at), wanted,
                     wanted.exponent > FIXED_EXPONENT_END ? wanted.exponent - 44 : 8 - bits))
            fail_msg("point %u of the orbit of %s, %s is wrong", at, re, im);
    }
    const struct end end = {.how = segment->ending, .steps = segment->steps};
    precise_orbit_clear(&z);
    reference_orbit_free(orbit);
    return end;
}

TEST(orbits_are_those_of_mpfr)
{
    assert_int_equal(check_orbit("-1.9", "0", 8192, 4).how, ORBIT_GOES_ON);
    assert_int_equal(check_orbit("-0.7436438870371", "0.1318259042053", 640, 1e140).how,
                     ORBIT_ESCAPES);
    assert_int_equal(check_orbit("1e-300", "1", 1280, 1e20).how, ORBIT_ESCAPES);
    assert_int_equal(check_orbit("63.9", "-63.9", 128, 1e140).how, ORBIT_ESCAPES);
    assert_int_equal(check_orbit("-5", "1e6", 128, 1e140).how, ORBIT_ESCAPES);
    assert_int_equal(check_orbit("-1", "1e-400", 2048, 4).how, ORBIT_SETTLES);
    assert_int_equal(check_orbit("-0.12", "0.75", 256, 4).how, ORBIT_SETTLES);
    assert_int_equal(check_orbit("-2", "0", 128, 5).how, ORBIT_GOES_ON);
}

TEST(the_orbit_of_a_nucleus_settles_at_a_multiple_of_its_period)
{
    const struct end zero = check_orbit("0", "0", 128, 4), disc = check_orbit("-1", "0", 1280, 4);
    const struct end airplane =
        check_orbit("-1.7548776662466927600495088963585286918946", "0", 176, 4);
    assert_true(zero.how == ORBIT_SETTLES && disc.how == ORBIT_SETTLES &&
                airplane.how == ORBIT_SETTLES);
    assert_int_equal(disc.steps % 2, 0);
    assert_int_equal(airplane.steps % 3, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(squares_are_exact_at_every_length),
        cmocka_unit_test(a_step_keeps_the_bits_asked_for),
        cmocka_unit_test(orbits_are_those_of_mpfr),
        cmocka_unit_test(the_orbit_of_a_nucleus_settles_at_a_multiple_of_its_period),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
