/* Every kernel against the reference, which takes no shortcut. */
#include "cmd/mbcompute/isa/kernel.h"
#include "common/base/alloc.h"
#include "common/view/line.h"
#include "tests/unit/unit.h"

#include <math.h>

static const char *const layouts[] = {"mu,iter,angle",
                                      "mu",
                                      "iter",
                                      "distance,mu:f64",
                                      "angle:f64,iter:f32,distance:f64,mu",
                                      "all",
                                      "trap,iter",
                                      "normal,multiplier"};

/* A kernel without FMA rounds otherwise, so only its counts are compared, and a few may differ. */
static void assert_alike(const struct scene *scene, const unsigned char *got,
                         const unsigned char *wanted, size_t count, const char *line)
{
    const struct channel *iter = layout_find(&scene->layout, "iter");
    size_t different = 0;
    for (size_t i = 0; iter && i < count; i++) {
        const size_t at = i * scene->layout.depth + iter->offset;
        different += memcmp(got + at, wanted + at, type_size(iter->type)) != 0;
    }
    if (different > 2 + count / 4)
        fail_msg("%zu of %zu counts differ in %s", different, count, line);
}

static void compare_kernels(char *line)
{
    struct fault fault;
    struct view view;
    struct layout layout;
    struct scene scene;
    assert_true(view_parse(&view, line, NULL, &fault));
    assert_true(layout_parse(&layout, layouts[random_below(LENGTH(layouts))], &fault));
    scene_from_view(&scene, &view);
    scene_ask(&scene, &layout, view.limit);

    const uint32_t all = view.width * view.height, first = random_below(2) * random_below(all);
    const size_t count = all - first, bytes = count * scene.layout.depth;
    unsigned char *wanted = xmalloc(bytes), *got = xmalloc(bytes);
    kernel_run(&kernel_scalar, &scene, first, count, wanted);
    for (size_t i = 0; kernel_at(i) != &kernel_scalar; i++) {
        memset(got, 0xa5, bytes);
        kernel_run(kernel_at(i), &scene, first, count, got);
        if (kernel_at(i) == &kernel_portable)
            assert_alike(&scene, got, wanted, count, line);
        else if (memcmp(got, wanted, bytes) != 0)
            fail_msg("%s differs in %s", kernel_at(i)->name, line);
    }
    free(got);
    free(wanted);
    scene_free(&scene);
    view_free(&view);
    free(line);
}

/* Three times, as the channels and the range are chosen at random. */
static void compare_each(const char *const *lines, size_t count)
{
    for (size_t i = 0; i < 3 * count; i++)
        compare_kernels(xstrdup(lines[i % count]));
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
    struct formula formula = {.count = random_below(3) ? 1 : 2 + random_below(4)};
    for (uint32_t i = 0; i < formula.count; i++)
        formula.step[i] =
            (struct formula_step){.folds = (uint8_t)named_formulas[random_below(10)].folds,
                                  .power = (uint8_t)(2 + random_below(random_below(3) ? 2 : 15))};
    return formula_text(&formula);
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

TEST(deep_views)
{
    static const char *const lines[] = {
        "-w 41 -h 27 -x 0 -y 1 -r 1e-20 -i 500",
        "-w 41 -h 27 -x 0 -y 1 -r 1e-400 -i 3000 --rotate 20",
        "-w 41 -h 27 -x -1.7548776662466927600495 -r 1e-15 -i 3000",
        "-w 41 -h 27 -J 0,1 -x 0 -y 1 -r 1e-40 -i 900",
        "-w 41 -h 27 -F burning-ship -x -2 -r 1e-340 -i 900",
        ("-w 41 -h 27 -F mandelbrot,burning-ship -x -1.35783061587950663944790578 -y "
         "-0.2119613072116781173213622754 -r 1e-24 -i 2000"),
    };
    compare_each(lines, LENGTH(lines));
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
