/* What mbimport and mbexport agree on about other programs' files. */
#pragma once

#include "common/formula/fold.h"

/* Kalles Fraktaler and Fraktaler 3 show this much of the plane, top to bottom, at a zoom of 1. */
#define UNZOOMED_HEIGHT 4.0

/* A file with this key is mbexport's, and is read back with all that it says. */
#define EXPORT_KEY "mbtools"

/* A span that was exported as a zoom comes back whole if it had no more digits than this. */
enum { EXPORTED_SPAN_DIGITS = 30 };

/* The folds of each of Kalles Fraktaler's first FractalTypes. */
enum { KFR_TYPES = 10, KFR_TRICORN = 4 };
extern const uint8_t kfr_type_folds[KFR_TYPES];
