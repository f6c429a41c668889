/*
 * The steps of z^2 + c in fixed point, for as long as z is small.
 *
 * Speed, against MPFR: it gains 4.1 times on wfs_mb.
 */
#pragma once

#include "cmd/mbcompute/exact/archive.h"
#include "cmd/mbcompute/exact/interpolation.h"

/* A step may start only from a z whose exponent is below this. */
enum { FIXED_EXPONENT_END = 6 };

struct fixed_orbit;

/* Starts from that z and c, for steps of up to so many bits. Returns NULL if the numbers are too
 * large or too long, or the CPU lacks FMA. */
struct fixed_orbit *fixed_orbit_new(const struct precise_orbit *start, long most_bits);

/* Takes a step that errs by less than 2^-bits. */
void fixed_orbit_step(struct fixed_orbit *orbit, long bits);

/* z, rounded. */
struct floatexp fixed_orbit_point(const struct fixed_orbit *orbit);

/* What the parts of z have beyond those of fixed_orbit_point(). */
void fixed_orbit_low_parts(const struct fixed_orbit *orbit, double *x, double *y);

void fixed_orbit_get(const struct fixed_orbit *orbit, struct precise_point *z);
void fixed_orbit_set(struct fixed_orbit *orbit, const struct precise_point *z);

void fixed_orbit_save(struct fixed_orbit *orbit);

/* Whether z is as it was when saved, to the bits of the last step. */
bool fixed_orbit_repeats(const struct fixed_orbit *orbit);

/* Writes or reads z and the saved z. */
void fixed_orbit_archive(struct fixed_orbit *orbit, struct archive *archive);

/* Accepts NULL. */
void fixed_orbit_free(struct fixed_orbit *orbit);
