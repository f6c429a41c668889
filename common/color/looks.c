#include "common/color/looks.h"

#include <stddef.h>
#include <string.h>
#include <strings.h>

#define OPTIONS(...) .options = ((const char *const[]){__VA_ARGS__, NULL})

const struct look looks[] = {
    {.name = "relief",
     .character = "carved stone in a low sun",
     OPTIONS("-p", "Canyon", "--relief", "1", "--shine", "0.4", "--filaments", "0.9",
             "--filament-width", "0.12", "--filament-color", "280c18", "--inside", "14101a")},
    {.name = "silk",
     .character = "folds of shining cloth",
     OPTIONS("-p", "Royal", "--stripes", "0.8", "--tint", "0.07", "--relief", "0.8", "--shine",
             "0.5", "--filaments", "0.95", "--filament-width", "0.03", "--filament-color", "180830",
             "--inside", "0a0820")},
    {.name = "ink",
     .character = "pen and wash on paper",
     OPTIONS("-p", "Wash", "--stripes", "0.45", "--glow", "1", "--glow-width", "12", "--ground",
             "f7f0e0", "--filaments", "0.97", "--filament-width", "0.6", "--filament-color",
             "10121c", "--inside", "10121c")},
    {.name = "neon",
     .character = "glowing filaments on black",
     OPTIONS("-p", "Plasma", "--glow", "1", "--glow-width", "0.9", "--filaments", "0.15",
             "--filament-width", "0.002", "--filament-color", "b0e0ff")},
    {.name = "metal",
     .character = "gold on turned steel",
     OPTIONS("-p", "Gilt", "--ripples", "0.2", "--metal", "1", "--shine", "0.7", "--filaments",
             "0.95", "--filament-width", "0.08", "--filament-color", "200c02", "--inside",
             "08080c")},
    {.name = "glass",
     .character = "stained glass in lead",
     OPTIONS("-p", "Cathedral", "--density", "1.15", "--cells", "1", "--tint", "0.2", "--relief",
             "0.4", "--shine", "0.4", "--filaments", "1", "--filament-width", "0.2")},
    {.name = "fire",
     .character = "flames and sparks in the dark",
     OPTIONS("-p", "Flame", "--offset", "0.07", "--traps", "0.8", "--tint", "0.35", "--relief",
             "0.9", "--glow", "0.9", "--glow-width", "30", "--ground", "100204", "--filaments",
             "0.7", "--filament-width", "0.004", "--filament-color", "400400")},
    {.name = "water",
     .character = "a reef in rippling water",
     OPTIONS("-p", "Lagoon", "--ripples", "0.6", "--tint", "0.04", "--relief", "0.9", "--shine",
             "0.7", "--filaments", "0.85", "--filament-width", "0.02", "--filament-color", "041830",
             "--inside", "041020")},
    {.name = "jewel",
     .character = "gems by period, in gold thread on velvet",
     OPTIONS("-p", "Velvet", "--stripes", "0.5", "--relief", "0.8", "--shine", "0.3", "--glow", "1",
             "--glow-width", "1", "--ground", "042420", "--filaments", "0.7", "--filament-width",
             "0.003", "--filament-color", "200800", "--inside-method", "period", "--inside-palette",
             "Gem")},
    {.name = "china",
     .character = "cobalt on white glaze, shaded inside",
     OPTIONS("-p", "Delft", "--relief", "0.85", "--shine", "0.8", "--filaments", "0.97",
             "--filament-width", "0.3", "--filament-color", "041468", "--inside", "030616",
             "--inside-method", "multiplier", "--inside-palette", "Glacier")},
    {.name = "pearl",
     .character = "iridescent shell",
     OPTIONS("-p", "Nacre", "--density", "2.5", "--stripes", "0.2", "--tint", "0.12", "--relief",
             "1", "--metal", "0.6", "--shine", "0.6", "--filaments", "0.95", "--filament-width",
             "0.1", "--filament-color", "181028", "--inside", "181028", "--inside-method", "period",
             "--inside-palette", "Wheel")},
    {.name = "atlas",
     .character = "a contour map: even to the eye, and safe for the colour-blind",
     OPTIONS("-p", "Chart", "--contours", "0.8", "--filaments", "1", "--filament-width", "0.25",
             "--filament-color", "020b26", "--inside", "020b26")},
    {0},
};

const struct look *look_find(const char *name)
{
    for (const struct look *look = looks; look->name; look++)
        if (!strcasecmp(look->name, name))
            return look;
    return NULL;
}

bool look_undoes(const struct look *look, bool second, const char *flag)
{
    for (const char *const *option = look ? look->options : NULL; option && *option; option += 2)
        if (!strcmp(*option, flag))
            return true;
    return second && strcmp(flag, "--depth") != 0;
}
