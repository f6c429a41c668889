/* What other programs call our options and formulas, for a hint that spelling cannot give. */
#pragma once

struct other_word {
    const char *theirs; /* parted by spaces, and without dashes */
    const char *option; /* the advice holds only in a program that has this option */
    const char *advice; /* to follow "use" */
};

/* The first entry for the word that comes after `previous`, which may be NULL; or NULL. */
const struct other_word *other_word_next(const char *typed, const struct other_word *previous);
