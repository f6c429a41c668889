/* Canonical decimal numbers to and from MPFR. */
#pragma once

#include <stdio.h>

#include <mpfr.h>

/* Makes GMP die with our message, where it would abort, when memory runs out. */
void precise_setup(void);

/* Initialises `value` to the nearest number of that many bits. */
void precise_init(mpfr_t value, const char *canonical, mpfr_prec_t bits);

/* Returns the canonical spelling of `value` to that many significant digits, to free. */
char *precise_text(const mpfr_t value, long digits);

/* Returns the spelling of `value` rounded to that many places after the point, to free. */
char *precise_text_places(const mpfr_t value, long places);

/* How many places after the point a canonical number has when written out in full. */
long precise_places(const char *canonical);

/* Enough bits for any coordinate to be exact to that many places after the point. */
mpfr_prec_t precise_bits(long places);

/* The common logarithm of the size of a canonical number other than zero, at any exponent. */
double precise_log10(const char *canonical);

/* Sets `result` to `to` - `from`, with no digit of either lost before the subtraction. */
void precise_difference(mpfr_t result, const char *from, const char *to);

/* Returns the number exactly halfway between two others, to free. */
char *precise_middle(const char *a, const char *b);
