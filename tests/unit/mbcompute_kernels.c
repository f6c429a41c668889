/* Every kernel against the textbook loop in shallow views, and against direct iteration in deep
 * ones. */
#include "cmd/mbcompute/isa/kernel.h"
#include "common/base/alloc.h"
#include "common/view/line.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <mpfr.h>

/* The portable kernel may round twice where the others round once. Its judge is the textbook loop,
 * compiled here to round in the same way. */
#define LANES 1
#define CHAINS 1
#include "cmd/mbcompute/simd/plain.h"

#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/shallow/textbook_tmpl.h"

static const struct kernel rounds_as_portable = {.shallow = textbook, .deep = deep};

static const char *const layouts[] = {"mu,iter,angle",
                                      "mu",
                                      "iter",
                                      "distance,mu:f64",
                                      "angle:f64,iter:f32,distance:f64,mu",
                                      "all",
                                      "trap,iter",
                                      "normal,multiplier"};

static void open_scene(struct scene *scene, struct view *view, const char *line,
                       const char *channels)
{
    struct fault fault;
    struct layout layout;
    assert_true(view_parse(view, line, NULL, &fault));
    assert_true(layout_parse(&layout, channels, &fault));
    scene_from_view(scene, view);
    scene_ask(scene, &layout, view->limit);
}

/* Every byte must agree, from a random sample on. */
static void compare_in(const char *line, const char *channels)
{
    struct view view;
    struct scene scene;
    open_scene(&scene, &view, line, channels);
    const uint32_t all = view.width * view.height, first = random_below(2) * random_below(all);
    const size_t count = all - first, bytes = count * scene.layout.depth;
    unsigned char *wanted = xmalloc(bytes), *got = xmalloc(bytes);
    kernel_run(&kernel_scalar, &scene, first, count, wanted);
    for (size_t i = 0; kernel_at(i) != &kernel_scalar; i++) {
        if (kernel_at(i) == &kernel_portable)
            kernel_run(&rounds_as_portable, &scene, first, count, wanted);
        memset(got, 0xa5, bytes);
        kernel_run(kernel_at(i), &scene, first, count, got);
        if (memcmp(got, wanted, bytes) != 0)
            fail_msg("%s differs in %s --channels %s", kernel_at(i)->name, line, channels);
    }
    free(got);
    free(wanted);
    scene_free(&scene);
    view_free(&view);
}

static void compare_kernels(char *line)
{
    compare_in(line, layouts[random_below(LENGTH(layouts))]);
    free(line);
}

static void compare_each(const char *const *lines, size_t count)
{
    for (size_t i = 0; i < count; i++)
        for (size_t layout = i % 2; layout < LENGTH(layouts); layout += 2)
            compare_in(lines[i], layouts[layout]);
}

static char *random_view(double x, double y, double span, const char *more)
{
    const double bailouts[] = {1.1, 1.9, 2,    2.01,
                               256, 256, 1e10, pow(10, random_between(0.05, 10))};
    return xformat(
        "-w %u -h %u -x %.17g -y %.17g -r %g -i %u -b %g --rotate %u %s", 1 + random_below(90),
        1 + random_below(30), x, y, span, 1 + (uint32_t)pow(2000, random_between(0, 1)),
        bailouts[random_below(LENGTH(bailouts))], random_below(2) * random_below(360), more);
}

TEST(wide_views)
{
    for (int i = 0; i < 300; i++)
        compare_kernels(random_view(random_between(-2, 0.5), random_between(-1, 1),
                                    pow(10, random_between(-2, 1.5)), ""));
}

/* Here the tests for the cardioid, the disc and cycles are closest to being wrong. */
TEST(edges_of_the_cardioid_and_the_disc)
{
    for (int i = 0; i < 200; i++) {
        const double t = random_between(0, 2 * M_PI), span = pow(10, random_between(-10, -1));
        compare_kernels(
            i % 2 ? random_view(cos(t) / 2 - cos(2 * t) / 4, sin(t) / 2 - sin(2 * t) / 4, span, "")
                  : random_view(cos(t) / 4 - 1, sin(t) / 4, span, ""));
    }
}

TEST(julia_sets)
{
    for (int i = 0; i < 200; i++) {
        char *constant = xformat("-J %g,%g", random_between(-2.2, 0.6), random_between(-1, 1));
        compare_kernels(random_view(random_between(-1, 1), random_between(-1, 1),
                                    pow(10, random_between(-2, 1)), constant));
        free(constant);
    }
}

static char *random_formula(void)
{
    char *text = NULL;
    for (uint32_t steps = random_below(3) ? 1 : 2 + random_below(4); steps; steps--) {
        const char *name = formula_name(random_below(10));
        const uint32_t power = 2 + random_below(random_below(3) ? 2 : 15);
        replace_text(&text, xformat("%s%s%s:%u", text ? text : "", text ? "," : "", name, power));
    }
    return text;
}

TEST(other_formulas_and_maps)
{
    static const char *const others[] = {
        "", "", "-J -0.3,0.5", "--jitter", "--stretch 3,20", "--exp-map 2"};
    for (int i = 0; i < 200; i++) {
        char *formula = random_formula();
        char *more = xformat("-F %s %s", formula, others[random_below(LENGTH(others))]);
        compare_kernels(random_view(random_between(-1.5, 1), random_between(-1, 1),
                                    pow(10, random_between(-1, 1)), more));
        free(more);
        free(formula);
    }
}

TEST(long_orbits_and_extremes)
{
    static const char *const lines[] = {
        "-w 47 -h 31 -x -0.743643887037151 -y 0.13182590420533 -r 1e-9 -i 20001",
        "-w 47 -h 31 -x -0.00275 -y 0.78912 -r 0.1256789 -i 30011",
        "-w 41 -h 1 -x -0.875 -r 2.5 -i 5000 -b 2",
        "-w 1 -h 1 -x -2 -i 500 -b 2",
        "-w 9 -h 9 -r 1e70 -i 9 -b 1e75",
        "-w 33 -h 33 -J 0,0 -i 2000",
    };
    compare_each(lines, LENGTH(lines));
}

/* Orbits that creep by less than a pitch a step and then escape, beside ones that are trapped. */
TEST(slow_escapes_are_not_taken_for_cycles)
{
    static const char *const lines[] = {
        "-w 60 -h 9 -x 0.250001 -r 2e-5 -i 20000",
        "-w 50 -h 16 -x -1.25 -y 0.001 -r 0.002 -i 20000",
        "-w 60 -h 9 -x -1.7499999 -r 3e-6 -i 20000",
        "-w 40 -h 20 -x -0.158 -y 1.034 -r 0.012 -i 8000",
        "-w 40 -h 20 -J 0.250001,0 -r 1.5 -i 8000",
        "-w 40 -h 20 -J -0.7499,0.001 -r 1.5 -i 8000",
    };
    compare_each(lines, LENGTH(lines));
}

/* The head start that one group suggests is far too long for the next. */
TEST(counts_that_fall_suddenly)
{
    static const char *const lines[] = {
        "-w 200 -h 6 -x 0.3 -r 0.1 -i 3000",
        "-w 200 -h 6 -x 0.3 -r 0.1 -i 3000 -b 1.2",
        "-w 200 -h 6 -x 0.3 -r 0.1 -i 30",
        "-w 200 -h 6 -x 0.3 -r 0.1 -i 3000 -F burning-ship",
        "-w 200 -h 6 -x 0.3 -r 0.1 -i 3000 -F tricorn,celtic",
        "-w 200 -h 6 -x 0.435 -r 0.1 -i 3000 --power 3",
    };
    compare_each(lines, LENGTH(lines));
}

/* A view of 41 x 27 samples. `ships` has a letter for each step of the formula: s for the Burning
 * Ship, and m for z^2 + c. */
struct deep_view {
    const char *x, *y, *span, *ships;
    uint32_t limit;
    bool julia; /* of the constant i */
};

/* The count of the point that lies (across, up) samples from the centre, by MPFR alone. */
static uint32_t count_directly(const struct deep_view *view, double across, double up)
{
    mpfr_t x, y, cx, cy, t;
    mpfr_inits2(1800, x, y, cx, cy, t, (mpfr_ptr)0);
    for (int i = 0; i < 2; i++) {
        mpfr_ptr sample = view->julia ? (i ? y : x) : (i ? cy : cx);
        mpfr_set_ui(view->julia ? (i ? cy : cx) : (i ? y : x), view->julia && i, MPFR_RNDN);
        mpfr_set_str(t, view->span, 10, MPFR_RNDN);
        mpfr_mul_d(t, t, (i ? up : across) / 41, MPFR_RNDN);
        mpfr_set_str(sample, i ? view->y : view->x, 10, MPFR_RNDN);
        mpfr_add(sample, sample, t, MPFR_RNDN);
    }
    uint32_t n = 0;
    for (; n < view->limit && hypot(mpfr_get_d(x, MPFR_RNDN), mpfr_get_d(y, MPFR_RNDN)) <= 256;
         n++) {
        mpfr_mul(t, x, y, MPFR_RNDN);
        if (view->ships[n % strlen(view->ships)] == 's')
            mpfr_abs(t, t, MPFR_RNDN);
        mpfr_fmms(x, x, x, y, y, MPFR_RNDN);
        mpfr_add(x, x, cx, MPFR_RNDN);
        mpfr_mul_2ui(t, t, 1, MPFR_RNDN);
        mpfr_add(y, t, cy, MPFR_RNDN);
    }
    mpfr_clears(x, y, cx, cy, t, (mpfr_ptr)0);
    return n;
}

/* A sample whose count changes within a thousandth of the pitch proves nothing. */
static void compare_with_direct(const struct deep_view *place, const char *line)
{
    enum { WIDTH = 41, HEIGHT = 27, TRIED = 24, MOST_KERNELS = 4 };
    static uint32_t counts[MOST_KERNELS][WIDTH * HEIGHT];
    struct view view;
    struct scene scene;
    open_scene(&scene, &view, line, "iter");
    assert_non_null(scene.orbits);
    for (size_t i = 0; kernel_at(i); i++)
        kernel_run(kernel_at(i), &scene, 0, LENGTH(counts[i]), (unsigned char *)counts[i]);

    int judged = 0;
    for (int tried = 0; tried < TRIED; tried++) {
        const uint32_t col = random_below(WIDTH), row = random_below(HEIGHT);
        const double across = col - (WIDTH - 1) / 2.0, up = (HEIGHT - 1) / 2.0 - row;
        const uint32_t wanted = count_directly(place, across, up);
        if (count_directly(place, across + 1e-3, up + 1e-3) != wanted)
            continue;
        judged++;
        for (size_t i = 0; kernel_at(i); i++)
            if (counts[i][row * WIDTH + col] != wanted)
                fail_msg("%s gives %u for %u at (%u, %u) of %s", kernel_at(i)->name,
                         counts[i][row * WIDTH + col], wanted, col, row, line);
    }
    assert_true(judged >= TRIED * 2 / 3);
    scene_free(&scene);
    view_free(&view);
}

TEST(deep_views)
{
    static const struct deep_view places[] = {
        {"0", "1", "1e-20", "m", 500, false},
        {"0", "1", "1e-400", "m", 3000, false},
        {"-1.7548776662466927600495", "0", "1e-15", "m", 3000, false},
        {"-0.743643887037158704752191506114774", "0.131825904205311970493132056385139", "1e-16",
         "m", 9000, false},
        {"0", "1", "1e-40", "m", 900, true},
        {"-2", "0", "1e-340", "s", 900, false},
        {"-1.35783061587950663944790578", "-0.2119613072116781173213622754", "1e-24", "ms", 2000,
         false},
    };
    for (const struct deep_view *place = places; place < places + LENGTH(places); place++) {
        const char *formula = place->ships[1]        ? "mandelbrot,burning-ship"
                              : *place->ships == 's' ? "burning-ship"
                                                     : "mandelbrot";
        char *line =
            xformat("-w 41 -h 27 --axis up -x %s -y %s -r %s -i %u -F %s %s", place->x, place->y,
                    place->span, place->limit, formula, place->julia ? "-J 0,1" : "");
        compare_with_direct(place, line);
        /* The other channels are held to direct iteration by the tests of the commands, on one
         * kernel. This extends that to the rest. */
        compare_in(line, "all");
        compare_in(line, "distance,mu:f64");
        free(line);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slow_escapes_are_not_taken_for_cycles),
        cmocka_unit_test(counts_that_fall_suddenly),
        cmocka_unit_test(wide_views),
        cmocka_unit_test(edges_of_the_cardioid_and_the_disc),
        cmocka_unit_test(julia_sets),
        cmocka_unit_test(long_orbits_and_extremes),
        cmocka_unit_test(deep_views),
        cmocka_unit_test(other_formulas_and_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
