/* usage: direct -w W -h H -x RE -y IM -r SPAN -i LIMIT [--rotate D] [-b R] [-J RE,IM]
 *            [-F NAME[:POWER],...] [--axis up|down] [--stretch F,D] [--least-cycles N]
 * Checks lines of "col row iter mu distance [normal stripe trap period multiplier]" by iterating
 * each sample directly in MPFR. A sample whose values change when it moves by 1/1000 of the pitch
 * proves nothing, and is passed over. This shares no code with the programs. */
#include <complex.h>
#include <math.h>
#include <mpfr.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NEAR MPFR_RNDN

enum { ITER, MU, DISTANCE, NORMAL, STRIPE, TRAP, PERIOD, MULTIPLIER, CHANNELS };
typedef long double complex number;

/* x and y: take the absolute value before the power; -: negate y; u and v: after the power. */
static const char *const folds_of[][2] = {{"mandelbrot", ""},
                                          {"burning-ship", "xy"},
                                          {"tricorn", "-"},
                                          {"celtic", "u"},
                                          {"buffalo", "uv"},
                                          {"celtic-tricorn", "-u"},
                                          {"perpendicular", "x-"},
                                          {"perpendicular-ship", "y-"},
                                          {"perpendicular-celtic", "x-u"},
                                          {"perpendicular-buffalo", "y-u"}};

static char **arguments;
static struct {
    const char *folds;
    int power;
} steps[16];
static int step_count, channels;
static mpfr_t pitch, x, y, cx, cy, u, v, t, saved_x, saved_y;
static bool is_chaotic;  /* the last orbit stayed, but its neighbours are far from it */
static number slopes[2]; /* of z, along the screen's two axes */

static const char *option(const char *name, const char *otherwise)
{
    for (char **at = arguments + 1; at[0] && at[1]; at += 2)
        if (!strcmp(*at, name))
            return at[1];
    return otherwise;
}

static double value_of(const char *name, const char *otherwise)
{
    return strtod(option(name, otherwise), NULL);
}

static void read_formula(void)
{
    for (const char *at = option("-F", "mandelbrot"); *at; at += *at == ',', step_count++) {
        const size_t length = strcspn(at, ":,");
        for (int i = 0; i < 10; i++)
            if (strlen(folds_of[i][0]) == length && !strncmp(at, folds_of[i][0], length))
                steps[step_count].folds = folds_of[i][1];
        at += length;
        steps[step_count].power = *at == ':' ? (int)strtol(at + 1, (char **)&at, 10) : 2;
    }
}

/* Where so many samples to the right and up lead on the plane, in pitches. */
static number on_plane(double right, double up)
{
    char *comma;
    const double factor = strtod(option("--stretch", "1,0"), &comma);
    const number along = cexpl(I * strtod(comma + 1, NULL) * M_PI / 180);
    const number at = (right + I * (strcmp(option("--axis", "up"), "up") ? -up : up)) / along;
    return (creall(at) * factor + I * cimagl(at) / factor) * along *
           cexpl(I * value_of("--rotate", "0") * M_PI / 180);
}

static void place(mpfr_t coordinate, const char *centre, long double samples)
{
    mpfr_set_ld(t, samples, NEAR);
    mpfr_set_str(coordinate, centre, 10, NEAR);
    mpfr_fma(coordinate, pitch, t, coordinate, NEAR);
}

static number rounded(void)
{
    return __builtin_complex(mpfr_get_ld(x, NEAR), mpfr_get_ld(y, NEAR));
}

static void negate(mpfr_t part, bool imaginary)
{
    mpfr_neg(part, part, NEAR);
    for (int i = 0; i < 2; i++)
        slopes[i] = imaginary ? conjl(slopes[i]) : -conjl(slopes[i]);
}

static void fold(const char *folds, char name, mpfr_t part, bool imaginary)
{
    if (*folds && strchr(folds, name) && (name == '-' || mpfr_sgn(part) < 0))
        negate(part, imaginary);
}

/* Returns the power that it took. */
static int step(long n, const number slopes_of_c[2])
{
    const char *folds = steps[n % step_count].folds;
    const int power = steps[n % step_count].power;
    fold(folds, 'x', x, false);
    fold(folds, 'y', y, true);
    fold(folds, '-', y, true);
    const number z = rounded();
    number slope = power;
    mpfr_set(u, x, NEAR);
    mpfr_set(v, y, NEAR);
    for (int i = 1; i < power; i++) {
        mpfr_fmms(t, u, x, v, y, NEAR);
        mpfr_fmma(v, u, y, v, x, NEAR);
        mpfr_swap(u, t);
        slope *= z;
    }
    slopes[0] *= slope, slopes[1] *= slope;
    fold(folds, 'u', u, false);
    fold(folds, 'v', v, true);
    mpfr_add(x, u, cx, NEAR);
    mpfr_add(y, v, cy, NEAR);
    slopes[0] += slopes_of_c[0], slopes[1] += slopes_of_c[1];
    return power;
}

/* The first near return, if it is a very near one. Else the period is not known. */
static void find_cycle(long n, double result[CHANNELS])
{
    const number none[2] = {0, 0};
    const long double near = mpfr_get_ld(pitch, NEAR) * 1e-9L;
    mpfr_set(saved_x, x, NEAR);
    mpfr_set(saved_y, y, NEAR);
    slopes[0] = 1;
    result[PERIOD] = NAN;
    for (long period = 1; period <= n / 4; period++) {
        step(n + period - 1, none);
        mpfr_sub(u, x, saved_x, NEAR);
        mpfr_sub(v, y, saved_y, NEAR);
        const long double miss = hypotl(mpfr_get_ld(u, NEAR), mpfr_get_ld(v, NEAR));
        if (period % step_count || miss > near * 1e5)
            continue;
        if (miss < near && cabsl(slopes[0]) < 1)
            result[PERIOD] = (double)period, result[MULTIPLIER] = (double)cabsl(slopes[0]);
        return;
    }
}

static void iterate(double col, double row, double result[CHANNELS])
{
    const number at =
        on_plane(col + 0.5 - value_of("-w", "") / 2, value_of("-h", "") / 2 - row - 0.5);
    place(x, option("-x", "0"), creall(at));
    place(y, option("-y", "0"), cimagl(at));
    number slopes_of_c[2] = {0, 0};
    const char *julia = option("-J", NULL);
    slopes[0] = slopes[1] = 0;
    for (int i = 0; i < 2; i++)
        (julia ? slopes : slopes_of_c)[i] = on_plane(!i, i) * mpfr_get_ld(pitch, NEAR);
    if (julia) {
        char *comma;
        mpfr_strtofr(cx, julia, &comma, 10, NEAR);
        mpfr_set_str(cy, comma + 1, 10, NEAR);
    } else {
        mpfr_set(cx, x, NEAR);
        mpfr_set(cy, y, NEAR);
        mpfr_set_ui(x, 0, NEAR);
        mpfr_set_ui(y, 0, NEAR);
    }

    const double limit = value_of("-i", ""), bailout = value_of("-b", "256");
    double stripe = 0.5, trap = 0, logs = 0, mean_log = 0;
    for (int i = 0; i < step_count; i++)
        mean_log += log(steps[i].power) / step_count;
    is_chaotic = false;
    memset(result, 0, CHANNELS * sizeof *result);
    for (long n = 0; n < (long)limit;) {
        const int power = step(n++, slopes_of_c);
        const number z = rounded();
        const double stripe_before = stripe, trap_before = trap;
        logs += log(power) / mean_log - 1;
        if (channels > NORMAL) {
            stripe += (0.5 + 0.5 * sin(5 * (double)cargl(z)) - stripe) / 8;
            trap = fmax(fmax((double)(1 - cabsl(z) * cabsl(z) / 64 -
                                      4 * fminl(fabsl(creall(z)), fabsl(cimagl(z)))),
                             trap - 1.0 / 16),
                        0);
        }
        if (creall(z * conjl(z)) <= bailout * bailout)
            continue;
        const long double size = cabsl(z);
        const number out = __builtin_complex(creall(conjl(z / size) * slopes[0]),
                                             creall(conjl(z / size) * slopes[1]));
        const double past = fmin(log((double)logl(size) / log(bailout)) / log(power), 1);
        result[ITER] = (double)n;
        result[MU] = (double)n + logs + 1 - log((double)logl(size)) / mean_log;
        result[DISTANCE] = (double)(size * logl(size) / cabsl(out));
        result[NORMAL] = (double)cargl(out);
        result[STRIPE] = stripe + past * (stripe_before - stripe);
        result[TRAP] = trap + past * (trap_before - trap);
        return;
    }
    result[ITER] = limit, result[MU] = INFINITY;
    is_chaotic = !(cabsl(slopes[0]) < 1e9);
    if (channels > PERIOD)
        find_cycle((long)limit, result);
}

/* Within that share of what is allowed. The shape of a sample too near the set is not known. */
static bool agree(const double got[CHANNELS], const double wanted[CHANNELS], double share)
{
    const double allowed[CHANNELS] = {0, 0.1, 0.01 * wanted[DISTANCE] + 2e-3, 0.02, 2e-3, 0.01,
                                      0, 2e-3};
    for (int i = 0; i < (isnan(wanted[PERIOD]) ? PERIOD : channels); i++) {
        const double error =
            i == NORMAL ? remainder(got[i] - wanted[i], 2 * M_PI) : got[i] - wanted[i];
        if (got[i] != wanted[i] && !(fabs(error) <= allowed[i] * share))
            return false;
    }
    return true;
}

static bool is_steady(double col, double row, const double wanted[CHANNELS])
{
    if (is_chaotic)
        return false;
    for (int way = 0; way < 2; way++) {
        double moved[CHANNELS];
        iterate(col + 1e-3 * way, row + 1e-3 * !way, moved);
        if (channels > NORMAL ? !agree(moved, wanted, 1) : moved[ITER] != wanted[ITER])
            return false;
    }
    return true;
}

static void print(const char *label, const double *values, int count)
{
    printf("%s", label);
    for (int i = 0; i < count; i++)
        printf(" %.9g", values[i]);
}

int main(int argc, char **argv)
{
    (void)argc;
    arguments = argv;
    read_formula();
    mpfr_init2(pitch, 128);
    mpfr_set_str(pitch, option("-r", ""), 10, NEAR);
    mpfr_div_d(pitch, pitch, value_of("-w", ""), NEAR);
    /* Near zero, a Julia set's samples differ by a power of the pitch. */
    const long bits = 120 + labs(mpfr_get_exp(pitch)) * (option("-J", NULL) ? steps[0].power : 1);
    mpfr_inits2(bits, x, y, cx, cy, u, v, t, saved_x, saved_y, NULL);

    int lines = 0, escaped = 0, cycles = 0, steady = 0, wrong = 0;
    for (char line[400], *at, *end; (at = fgets(line, sizeof line, stdin)); lines++) {
        double got[2 + CHANNELS] = {0}, wanted[CHANNELS];
        for (channels = -2;
             got[channels + 2] = strtod(at, &end), end != at && ++channels < CHANNELS;)
            at = end;
        iterate(got[0], got[1], wanted);
        const bool right = channels > DISTANCE && agree(got + 2, wanted, 1);
        if (!right && channels > DISTANCE && !is_steady(got[0], got[1], wanted))
            continue;
        steady++;
        escaped += isfinite(wanted[MU]);
        cycles += wanted[PERIOD] > 0;
        wrong += !right;
        if (!right) {
            print("got", got, 2 + channels);
            print(", wanted", wanted, channels);
            putchar('\n');
        }
    }
    printf("%d samples, %d steady, %d escaped, %d in cycles, %d wrong\n", lines, steady, escaped,
           cycles, wrong);
    return wrong || !(escaped + cycles) || cycles < value_of("--least-cycles", "0") ||
           steady < 0.5 * lines;
}
