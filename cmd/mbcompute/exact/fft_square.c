/*
 * A polynomial modulo x^4n - s^4 is known from its remainders modulo x^n - s i^t, for t from 0 to
 * 3. So it is split four ways until the pieces are short, those are squared term by term, and the
 * squares are joined again. The first split is among the lanes of a vector, and after it no lane
 * needs another. Since a piece may have any short length, little is wasted on padding.
 */
#include "cmd/mbcompute/exact/fft_square.h"

#include "cmd/mbcompute/exact/quad.h"

#include <float.h>
#include <mpfr.h>

#define UNROLLED _Pragma("GCC unroll 16")

enum { SHORTEST_PIECE = 3, LONGEST_PIECE = 10 };

struct term {
    quad re, im;
};

/* s, s^2, s^3 and s^4, for the modulus x^n - s^4. */
struct modulus {
    struct term power[4];
};

struct fft {
    struct modulus *moduli; /* a heap: k splits into 4k + 1 to 4k + 4 */
    struct term *terms;
};

/* How many times the polynomial in each lane is split. It has half as many terms as the whole. */
static unsigned splits_for(size_t terms)
{
    unsigned splits = 1;
    while (terms > (size_t)2 * LONGEST_PIECE << 2 * splits)
        splits++;
    return splits;
}

size_t fft_terms(size_t terms)
{
    const size_t unit = (size_t)2 << 2 * splits_for(terms);
    return MAX(DIVIDE_UP(terms, unit), SHORTEST_PIECE) * unit;
}

/* As in Percival's bound, a term errs by at most the energy times the sum of the relative errors:
 * 5 * 2^-53 for a split, which squaring doubles, the same for a join, and those of a piece's square
 * and of the last join. That must be less than a half. */
double fft_most_energy(size_t terms)
{
    return 0x1p52 / (15 * splits_for(terms) + LONGEST_PIECE + 6);
}

/* The bound needs roots of unity that are right to their last bit, so they are worked out with more
 * bits. On Apple's ARM processors a long double has no more, and the slower MPFR must do it. */
static void set_root(struct term *root, int lane, double turn)
{
    if (LDBL_MANT_DIG > DBL_MANT_DIG) {
        root->re[lane] = (double)cosl(2 * acosl(-1) * turn);
        root->im[lane] = (double)sinl(2 * acosl(-1) * turn);
        return;
    }
    mpfr_t angle, sine, cosine;
    mpfr_inits2(64, angle, sine, cosine, (mpfr_ptr)0);
    mpfr_const_pi(angle, MPFR_RNDN);
    mpfr_mul_d(angle, angle, 2 * turn, MPFR_RNDN);
    mpfr_sin_cos(sine, cosine, angle, MPFR_RNDN);
    root->re[lane] = mpfr_get_d(cosine, MPFR_RNDN);
    root->im[lane] = mpfr_get_d(sine, MPFR_RNDN);
    mpfr_clears(angle, sine, cosine, (mpfr_ptr)0);
}

/* `turn` is the argument of s^4, in whole turns. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void set_moduli(struct modulus *moduli, size_t k, int lane, double turn, unsigned splits)
{
    for (int i = 0; i < 4; i++)
        set_root(&moduli[k].power[i], lane, turn * (i + 1) / 4);
    for (unsigned t = 0; splits && t < 4; t++)
        set_moduli(moduli, 4 * k + 1 + t, lane, (turn + t) / 4, splits - 1);
}

struct fft *fft_new(size_t most_terms)
{
    const unsigned splits = splits_for(most_terms);
    const size_t moduli = ((size_t)4 << 2 * splits) / 3;
    void *rest;
    struct fft *fft = allocate_with_quads(
        sizeof *fft, moduli * sizeof *fft->moduli + fft_terms(most_terms) / 2 * sizeof *fft->terms,
        &rest);
    fft->moduli = rest;
    fft->terms = (void *)(fft->moduli + moduli);
    for (int lane = 0; lane < 4; lane++)
        set_moduli(fft->moduli, 0, lane, lane / 4.0, splits);
    return fft;
}

void fft_free(struct fft *fft)
{
    free(fft);
}

QUAD_INLINE struct term plus(struct term a, struct term b)
{
    return (struct term){a.re + b.re, a.im + b.im};
}

QUAD_INLINE struct term minus(struct term a, struct term b)
{
    return (struct term){a.re - b.re, a.im - b.im};
}

QUAD_INLINE struct term times_i(struct term a)
{
    return (struct term){-a.im, a.re};
}

QUAD_INLINE struct term times(struct term a, struct term b)
{
    return (struct term){quad_neg_mul_add(a.im, b.im, a.re * b.re),
                         quad_mul_add(a.im, b.re, a.re * b.im)};
}

QUAD_INLINE struct term times_conjugate(struct term a, struct term b)
{
    return (struct term){quad_mul_add(a.im, b.im, a.re * b.re),
                         quad_neg_mul_add(a.re, b.im, a.im * b.re)};
}

QUAD_INLINE struct term times_plus(struct term a, struct term b, struct term c)
{
    return (struct term){quad_neg_mul_add(a.im, b.im, quad_mul_add(a.re, b.re, c.re)),
                         quad_mul_add(a.im, b.re, quad_mul_add(a.re, b.im, c.im))};
}

QUAD_INLINE void split(struct term *p, size_t n, struct modulus s)
{
    for (const struct term *end = p + n; p < end; p++) {
        const struct term a = p[0], b = times(p[n], s.power[0]), c = times(p[2 * n], s.power[1]),
                          d = times(p[3 * n], s.power[2]);
        p[0] = plus(plus(a, c), plus(b, d));
        p[n] = plus(minus(a, c), times_i(minus(b, d)));
        p[2 * n] = minus(plus(a, c), plus(b, d));
        p[3 * n] = minus(minus(a, c), times_i(minus(b, d)));
    }
}

/* Undoes a split, but for a factor of 4. */
QUAD_INLINE void join(struct term *p, size_t n, struct modulus s)
{
    for (const struct term *end = p + n; p < end; p++) {
        const struct term a = p[0], b = p[n], c = p[2 * n], d = p[3 * n];
        p[0] = plus(plus(a, c), plus(b, d));
        p[n] = times_conjugate(minus(minus(a, c), times_i(minus(b, d))), s.power[0]);
        p[2 * n] = times_conjugate(minus(plus(a, c), plus(b, d)), s.power[1]);
        p[3 * n] = times_conjugate(plus(minus(a, c), times_i(minus(b, d))), s.power[2]);
    }
}

QUAD_INLINE struct term half_square(struct term a)
{
    return (struct term){(a.re + a.im) * (a.re - a.im) / 2, a.re * a.im};
}

/* Half of term k of the square of a. */
QUAD_INLINE struct term half_term(const struct term *a, size_t n, size_t k)
{
    size_t i = k < n ? 0 : k - n + 1;
    struct term sum = k % 2 ? times(a[i], a[k - i]) : half_square(a[k / 2]);
    UNROLLED
    for (i += k % 2; 2 * i < k; i++)
        sum = times_plus(a[i], a[k - i], sum);
    return sum;
}

/* Leaves half of the square modulo x^n - r. */
QUAD_INLINE void square_piece(struct term *p, size_t n, struct term r)
{
    struct term a[LONGEST_PIECE];
    UNROLLED
    for (size_t k = 0; k < n; k++)
        a[k] = p[k];
    UNROLLED
    for (size_t k = 0; k < n - 1; k++)
        p[k] = times_plus(half_term(a, n, n + k), r, half_term(a, n, k));
    p[n - 1] = half_term(a, n, n - 1);
}

QUAD_INLINE void square_four_pieces(struct term *p, size_t n, const struct modulus *moduli)
{
    for (size_t t = 0; t < 4; t++)
        square_piece(p + t * n, n, moduli[t].power[3]);
}

/* Squares 4n terms modulo the k-th modulus. Each length of piece has code of its own. */
/* NOLINTNEXTLINE(misc-no-recursion) */
QUAD_TARGET static void square_modulo(struct term *p, size_t n, const struct modulus *moduli,
                                      size_t k)
{
#define PIECES_OF(length) \
    case length: \
        square_four_pieces(p, length, moduli + 4 * k + 1); \
        break

    split(p, n, moduli[k]);
    switch (n) {
        PIECES_OF(3);
        PIECES_OF(4);
        PIECES_OF(5);
        PIECES_OF(6);
        PIECES_OF(7);
        PIECES_OF(8);
        PIECES_OF(9);
        PIECES_OF(10);
    default:
        for (size_t t = 0; t < 4; t++)
            square_modulo(p + t * n, n / 4, moduli, 4 * k + 1 + t);
    }
    join(p, n, moduli[k]);
}

/* Of four vectors: lanes 0 + 2 and 1 + 3 of each, and lanes 0 - 2 and 1 - 3. */
struct lane_pairs {
    quad sum[2], difference[2];
};

QUAD_INLINE struct lane_pairs pair_lanes(quad a, quad b, quad c, quad d)
{
    const quad low_ac = __builtin_shufflevector(a, c, 0, 1, 4, 5),
               high_ac = __builtin_shufflevector(a, c, 2, 3, 6, 7),
               low_bd = __builtin_shufflevector(b, d, 0, 1, 4, 5),
               high_bd = __builtin_shufflevector(b, d, 2, 3, 6, 7);
    return (struct lane_pairs){
        .sum = {__builtin_shufflevector(low_ac + high_ac, low_bd + high_bd, 0, 4, 2, 6),
                __builtin_shufflevector(low_ac + high_ac, low_bd + high_bd, 1, 5, 3, 7)},
        .difference = {__builtin_shufflevector(low_ac - high_ac, low_bd - high_bd, 0, 4, 2, 6),
                       __builtin_shufflevector(low_ac - high_ac, low_bd - high_bd, 1, 5, 3, 7)}};
}

/* Lane t works modulo x^n - i^t. Of the square's 4n terms only the first half is put together. */
QUAD_TARGET void fft_square(struct fft *fft, double *re, double *im, size_t terms)
{
    const size_t n = terms / 2;
    const struct term roots = {.re = {1, 0, -1, 0}, .im = {0, 1, 0, -1}};
    struct term *p = fft->terms;
    for (size_t k = 0; k < n; k++)
        p[k] = times_plus((struct term){quad_of(re[n + k]), quad_of(im[n + k])}, roots,
                          (struct term){quad_of(re[k]), quad_of(im[k])});

    square_modulo(p, n / 4, fft->moduli, 0);

    const double scale = 0.5 / (1 << 2 * splits_for(terms));
    for (size_t k = 0; k < n; k += 4, p += 4) {
        const struct lane_pairs x = pair_lanes(p[0].re, p[1].re, p[2].re, p[3].re),
                                y = pair_lanes(p[0].im, p[1].im, p[2].im, p[3].im);
        *(quad *)(re + k) = quad_round_scaled(x.sum[0] + x.sum[1], scale);
        *(quad *)(im + k) = quad_round_scaled(y.sum[0] + y.sum[1], scale);
        *(quad *)(re + n + k) = quad_round_scaled(x.difference[0] + y.difference[1], scale);
        *(quad *)(im + n + k) = quad_round_scaled(y.difference[0] - x.difference[1], scale);
    }
}
