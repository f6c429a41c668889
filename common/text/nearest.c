#include "common/text/nearest.h"

#include "common/base/macros.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* Three edits turn "duration" into "iteration", which is another word and no slip. */
enum { LONGEST = 40, SHORTEST_PART = 3, MOST_EDITS = 2 };

/* A word that was cut short is a likelier slip than two wrong letters, but not than one. */
enum { COST_EDIT = 2, COST_START = 3, COST_PART = 5 };

struct letters {
    char text[LONGEST + 1];
    size_t count;
};

static struct letters letters_of(const char *word)
{
    struct letters letters = {0};
    for (; *word && letters.count < LONGEST; word++)
        if (!strchr("-_ +", *word))
            letters.text[letters.count++] = (char)tolower((unsigned char)*word);
    return letters;
}

/* The optimal string alignment distance: letters added, dropped, changed or swapped. */
static size_t edits_between(const struct letters *a, const struct letters *b)
{
    size_t edits[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a->count; i++)
        for (size_t j = 0; j <= b->count; j++) {
            size_t least = i + j;
            if (i && j)
                least = MIN(MIN(edits[i - 1][j], edits[i][j - 1]) + 1,
                            edits[i - 1][j - 1] + (a->text[i - 1] != b->text[j - 1]));
            if (i > 1 && j > 1 && a->text[i - 1] == b->text[j - 2] &&
                a->text[i - 2] == b->text[j - 1])
                least = MIN(least, edits[i - 2][j - 2] + 1);
            edits[i][j] = least;
        }
    return edits[a->count][b->count];
}

/* UINT_MAX if they are too far apart for a hint to help. */
static unsigned cost_between(const struct letters *a, const struct letters *b)
{
    const struct letters *longer = a->count > b->count ? a : b, *shorter = longer == a ? b : a;
    const size_t edits = edits_between(a, b);
    const bool slip = edits <= MOST_EDITS && 3 * edits <= longer->count;
    const unsigned cost = slip ? (unsigned)edits * COST_EDIT : UINT_MAX;
    const char *part = shorter->count >= SHORTEST_PART ? strstr(longer->text, shorter->text) : NULL;
    return part ? MIN(cost, part == longer->text ? COST_START : COST_PART) : cost;
}

void nearest_offer(struct nearest *nearest, const char *name)
{
    const struct letters typed = letters_of(nearest->typed), offered = letters_of(name);
    const unsigned cost = cost_between(&typed, &offered);
    if (cost < (*nearest->name ? nearest->cost : UINT_MAX)) {
        snprintf(nearest->name, sizeof nearest->name, "%s", name);
        nearest->cost = cost;
    }
}

void nearest_offer_list(struct nearest *nearest, const char *names)
{
    static const char separators[] = "|, ";
    while (*(names += strspn(names, separators))) {
        char name[sizeof nearest->name];
        const size_t length = strcspn(names, separators);
        snprintf(name, sizeof name, "%.*s", (int)length, names);
        nearest_offer(nearest, name);
        names += length;
    }
}

struct hint nearest_hint(const struct nearest *nearest)
{
    struct hint hint = {0};
    if (*nearest->name)
        snprintf(hint.text, sizeof hint.text, " (did you mean %s?)", nearest->name);
    return hint;
}

struct hint hint_among(const char *typed, const char *names)
{
    struct nearest nearest = {.typed = typed};
    nearest_offer_list(&nearest, names);
    return nearest_hint(&nearest);
}
