/*
 * What fft_square() does, but term by term, for polynomials too short for an FFT to pay. It is
 * exact wherever that is.
 *
 * Speed: it gains 1.2 times on shark22.
 */
#pragma once

#include <stddef.h>

enum { FEWEST_SHORT_TERMS = 12, MOST_SHORT_TERMS = 40 };

/* `terms` is a multiple of 4 in that range. Needs quads_run_here(). */
void short_square(double *re, double *im, size_t terms);
