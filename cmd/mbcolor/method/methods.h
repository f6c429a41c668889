/* The table of the colouring methods. */
#pragma once

#include "cmd/mbcolor/method/method.h"

/* The method that the settings ask for; dies if there is none of that name. */
const struct method *method_find(const struct color_settings *settings);
