/* The reference orbit's fixed point, against whole numbers and MPFR. */
#include "cmd/mbcompute/exact/fft_square.h"
#include "cmd/mbcompute/exact/fixed_orbit.h"
#include "cmd/mbcompute/exact/quad.h"
#include "cmd/mbcompute/exact/short_square.h"
#include "cmd/mbcompute/orbit/reference_orbit.h"
#include "tests/unit/unit.h"

enum { MOST_TERMS = 2560, PATTERNS = 4 };

/* Random, then with all the energy at one frequency or two, where rounding does its worst. */
static double pattern_term(int pattern, size_t k, int part, double size)
{
    const double values[PATTERNS] = {random_between(-1, 1), 1, k % 2 ? -1 : 1,
                                     M_SQRT2 * cos(0.7 * (double)k + part * M_PI_2)};
    return trunc(size * values[pattern]);
}

/* With no FFT it is the short square. */
static void check_square(struct fft *fft, size_t terms, int pattern)
{
    static double re[MOST_TERMS], im[MOST_TERMS];
    static int64_t x[MOST_TERMS], y[MOST_TERMS];
    const double size = sqrt(fft_most_energy(terms) / 2 / (double)terms);
    for (size_t k = 0; k < terms; k++) {
        x[k] = (int64_t)(re[k] = pattern_term(pattern, k, 0, size));
        y[k] = (int64_t)(im[k] = pattern_term(pattern, k, 1, size));
    }
    if (fft)
        fft_square(fft, re, im, terms);
    else
        short_square(re, im, terms);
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
    for (size_t terms = FEWEST_SHORT_TERMS; terms <= MOST_SHORT_TERMS; terms += 4)
        for (int pattern = 0; pattern < PATTERNS; pattern++)
            check_square(NULL, terms, pattern);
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
    fixed_orbit_step(fixed, bits);
    if (!is_near(fixed_orbit_point(fixed), left, -bits))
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
                                                .c_varies = true});
    struct precise_orbit z;
    precise_orbit_init(&z, 2 * bits);
    mpfr_set_str(z.cx, re, 10, MPFR_RNDN);
    mpfr_set_str(z.cy, im, 10, MPFR_RNDN);
    const struct segment *segment =
        orbit_read(&(struct orbit_reader){.limit = SEGMENT_STEPS}, orbit, 0);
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

/* z^3 + 2z + 1 through four places, two of them very close together. */
TEST(interpolation_gives_back_a_polynomial)
{
    enum { NODES = 4, BITS = 2000 };
    static const char *const places[][2] = {{"0.3", "-1"},
                                            {"2", "0.7"},
                                            {"2", "0.7000000000000000000000000000001"},
                                            {"-5", "1e-9"},
                                            {"1.1", "0.2"}};
    struct node node[NODES + 1];
    const struct node *nodes[NODES + 1];
    struct precise_point got;
    precise_point_init(&got, BITS);
    for (size_t i = 0; i <= NODES; i++) {
        struct precise_point *place = &node[i].place, *value = &node[i].value;
        precise_point_init(place, BITS);
        precise_point_init(value, BITS);
        mpfr_set_str(place->x, places[i][0], 10, MPFR_RNDN);
        mpfr_set_str(place->y, places[i][1], 10, MPFR_RNDN);
        precise_point_multiply(&got, place, place);
        mpfr_add_ui(got.x, got.x, 2, MPFR_RNDN);
        precise_point_multiply(value, &got, place);
        mpfr_add_ui(value->x, value->x, 1, MPFR_RNDN);
        nodes[i] = &node[i];
    }
    interpolate(&got, nodes, NODES, &node[NODES].place, -1500);
    assert_true(precise_point_gap(&got, &node[NODES].value) <= -1500);
    assert_true(fabs(mpfr_get_d(got.x, MPFR_RNDN) - 4.399) < 1e-12);
    assert_true(fabs(mpfr_get_d(got.y, MPFR_RNDN) - 1.118) < 1e-12);
    precise_point_clear(&got);
    for (size_t i = 0; i <= NODES; i++)
        precise_point_clear(&node[i].place), precise_point_clear(&node[i].value);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(squares_are_exact_at_every_length),
        cmocka_unit_test(a_step_keeps_the_bits_asked_for),
        cmocka_unit_test(interpolation_gives_back_a_polynomial),
        cmocka_unit_test(orbits_are_those_of_mpfr),
        cmocka_unit_test(the_orbit_of_a_nucleus_settles_at_a_multiple_of_its_period),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
