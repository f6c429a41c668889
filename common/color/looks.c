#include "common/color/looks.h"

#include <stddef.h>
#include <strings.h>

#define OPTIONS(...) .options = ((const char *const[]){__VA_ARGS__, NULL})

const struct look looks[] = {
    {.name = "relief", .character = "carved and lit", OPTIONS("-p", "Tide", "--relief", "1")},
    {0},
};

const struct look *look_find(const char *name)
{
    for (const struct look *look = looks; look->name; look++)
        if (!strcasecmp(look->name, name))
            return look;
    return NULL;
}
