/* Exact squares of polynomials whose coefficients are complex integers, by FFT in doubles. */
#pragma once

#include <stddef.h>

struct fft;

/* The fewest terms, and at least `terms`, that can be squared. It is a multiple of 8. */
size_t fft_terms(size_t terms);

/* The square of fft_terms(terms) terms is exact if their norms add up to no more than this. */
double fft_most_energy(size_t terms);

/* For up to that many terms. Needs quads_run_here(). */
struct fft *fft_new(size_t most_terms);

/* Replaces the terms with as many of the first terms of their square. `terms` is one of
 * fft_terms(). */
void fft_square(struct fft *fft, double *re, double *im, size_t terms);

void fft_free(struct fft *fft);
