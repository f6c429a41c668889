#include "common/text/other_words.h"

#include "common/text/source.h"

#include <string.h>

static const struct other_word words[] = {
    {"maxiter maxiters maxit maxiteration maxiterations iters limit", "-i", "-i N"},
    {"aa antialias* supersampl* oversampl* ssaa subsamples", "-s",
     "-s N, for N x N samples a pixel"},
    {"threads jobs cores cpus nproc parallel", "-j", "-j N"},
    {"duration length time secs", "--seconds", "--seconds S"},
    {"duration length time secs seconds", "--frames", "-n with the number of frames"},
    {"frames nframes", "--seconds", "--seconds S and --fps N"},
    {"framerate rate", "--fps", "--fps N"},
    {"resolution res geometry dimensions", "--size", "--size WxH"},
    {"colormap colourmap cmap color colour colors colours gradient scheme theme", "-p", "-p NAME"},
    {"angle rotation", "--rotate", "--rotate DEGREES"},
    {"re real cx centerx centrex", "-x", "-x RE"},
    {"im imag imaginary cy centery centrey", "-y", "-y IM"},
    {"c", "-J", "-J RE,IM for a Julia set, or --center RE,IM"},
    {"constant", "-J", "-J RE,IM"},
    {"magnification mag", "-z", "-z Z"},
    {"escape escaperadius", "-b", "-b R"},
    {"type fractal", "-F", "-F NAME"},
    {"exponent degree", "--power", "--power P"},
    {"transparent transparency alpha", "--inside", "--inside transparent"},

    /* Names of formulas. */
    {"mandelbar", "-F", "-F tricorn"},
    {"multibrot*", "-F", "--power P, as in --power 3"},
    {"multicorn", "-F", "-F tricorn --power P"},
    {"julia", "-J", "-J with a constant, such as -0.8+0.156i: every formula has Julia sets"},
    {0},
};

const struct other_word *other_word_next(const char *typed, const struct other_word *previous)
{
    char bare[32];
    size_t length = 0;
    for (; *typed && length + 1 < sizeof bare; typed++)
        if (!strchr("-_", *typed))
            bare[length++] = *typed;
    bare[length] = '\0';
    for (const struct other_word *word = previous ? previous + 1 : words; word->theirs; word++)
        if (is_among(bare, word->theirs))
            return word;
    return NULL;
}
