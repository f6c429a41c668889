/* The 148 named colours of CSS, with "transparent" and "none" for no colour at all. */
#pragma once

#include "common/color/color.h"
#include "common/text/nearest.h"

/* Names ignore case. */
bool color_from_name(const char *name, struct color *color);

/* For a name that is not found. */
struct hint color_name_hint(const char *typed);
