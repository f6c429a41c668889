/* usage: direct -w W -h H -x RE -y IM -r SPAN -i LIMIT [--rotate D] [-b R] [-J RE,IM]
 * Checks lines of "col row iter mu distance" by iterating each sample directly in MPFR.
 * A sample whose count changes when it moves by 1/1000 of the pitch proves nothing, and is
 * passed over. This shares no code with the programs. */
#include <math.h>
#include <mpfr.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NEAR MPFR_RNDN

static char **arguments;
static mpfr_prec_t bits;

struct result {
    double count, mu, distance;
};

static const char *option(const char *name, const char *otherwise)
{
    for (char **at = arguments + 1; at[0] && at[1]; at += 2)
        if (!strcmp(*at, name))
            return at[1];
    return otherwise;
}

static double number(const char *name, const char *otherwise)
{
    return strtod(option(name, otherwise), NULL);
}

static void place(mpfr_t coordinate, const char *centre, const mpfr_t pitch, double samples)
{
    MPFR_DECL_INIT(offset, 128);
    mpfr_mul_d(offset, pitch, samples, NEAR);
    mpfr_set_str(coordinate, centre, 10, NEAR);
    mpfr_add(coordinate, coordinate, offset, NEAR);
}

static struct result iterate(const mpfr_t pitch, double col, double row)
{
    const double u = col + 0.5 - number("-w", "") / 2, v = number("-h", "") / 2 - row - 0.5;
    const double turn = number("--rotate", "0") * M_PI / 180, bailout = number("-b", "256");
    mpfr_t x, y, cx, cy, t, dx, dy, dt;
    mpfr_inits2(bits, x, y, cx, cy, t, NULL);
    mpfr_inits2(64, dx, dy, dt, NULL);
    place(x, option("-x", "0"), pitch, u * cos(turn) - v * sin(turn));
    place(y, option("-y", "0"), pitch, u * sin(turn) + v * cos(turn));

    const char *julia = option("-J", NULL);
    mpfr_set_ui(dx, julia != NULL, NEAR);
    mpfr_set_ui(dy, 0, NEAR);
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

    struct result result = {0, INFINITY, 0};
    for (const double limit = number("-i", ""); result.count < limit && isinf(result.mu);) {
        mpfr_fmms(dt, x, dx, y, dy, NEAR);
        mpfr_fmma(dy, x, dy, y, dx, NEAR);
        mpfr_mul_2ui(dy, dy, 1, NEAR);
        mpfr_mul_2ui(dx, dt, 1, NEAR);
        mpfr_add_ui(dx, dx, !julia, NEAR);

        mpfr_fmms(t, x, x, y, y, NEAR);
        mpfr_mul(y, x, y, NEAR);
        mpfr_mul_2ui(y, y, 1, NEAR);
        mpfr_add(y, y, cy, NEAR);
        mpfr_add(x, t, cx, NEAR);
        result.count++;

        const double size = hypot(mpfr_get_d(x, NEAR), mpfr_get_d(y, NEAR));
        if (size > bailout) {
            mpfr_hypot(dt, dx, dy, NEAR);
            mpfr_mul(dt, dt, pitch, NEAR);
            result.mu = result.count + 1 - log2(log(size));
            result.distance = size * log(size) / mpfr_get_d(dt, NEAR);
        }
    }
    mpfr_clears(x, y, cx, cy, t, dx, dy, dt, NULL);
    return result;
}

static bool agree(struct result got, struct result wanted)
{
    if (got.count != wanted.count || isinf(wanted.mu))
        return got.count == wanted.count && got.mu == wanted.mu && got.distance == 0;
    return fabs(got.mu - wanted.mu) < 0.1 &&
           (got.distance == wanted.distance ||
            fabs(got.distance - wanted.distance) < 0.01 * wanted.distance + 2e-3);
}

int main(int argc, char **argv)
{
    (void)argc;
    arguments = argv;
    MPFR_DECL_INIT(pitch, 128);
    mpfr_set_str(pitch, option("-r", ""), 10, NEAR);
    mpfr_div_d(pitch, pitch, number("-w", ""), NEAR);
    /* Near zero, a Julia set's samples differ by the pitch squared. */
    bits = 80 + labs(mpfr_get_exp(pitch)) * (option("-J", NULL) ? 2 : 1);

    int lines = 0, escaped = 0, steady = 0, wrong = 0;
    for (char line[200], *at; (at = fgets(line, sizeof line, stdin)); lines++) {
        double value[5];
        for (int i = 0; i < 5; i++)
            value[i] = strtod(at, &at);
        const struct result got = {value[2], value[3], value[4]};
        const struct result wanted = iterate(pitch, value[0], value[1]);
        const bool right = agree(got, wanted);
        if (!right && (iterate(pitch, value[0] + 1e-3, value[1]).count != wanted.count ||
                       iterate(pitch, value[0], value[1] + 1e-3).count != wanted.count))
            continue;
        steady++;
        escaped += isfinite(wanted.mu);
        wrong += !right;
        if (!right)
            printf("wanted %.0f %.4f %g, got %s", wanted.count, wanted.mu, wanted.distance, line);
    }
    printf("%d samples, %d steady, %d escaped, %d wrong\n", lines, steady, escaped, wrong);
    return wrong || !escaped || steady < 0.5 * lines;
}
