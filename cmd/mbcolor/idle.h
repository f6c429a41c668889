/* Warnings of options that can have no effect. */
#pragma once

#include "cmd/mbcolor/method/method.h"

/* `given` holds the options that were read. The frame needs its settings, method and table. */
void warn_of_idle_options(const struct frame *frame, const struct words *given);

/* The same where a list is printed, by the option of that name. */
void warn_of_all_but(const char *name, const struct words *given);
