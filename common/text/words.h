/* A list of words, and the quoting that turns it into a line and back. */
#pragma once

#include "common/base/fault.h"

#include <stddef.h>
#include <stdint.h>

/* A zeroed list is empty. It owns its words, and a NULL follows the last, as exec wants. */
struct words {
    char **word;
    size_t count;
};

void words_add(struct words *words, const char *word);
void words_add_option(struct words *words, const char *name, const char *value);
void words_add_number(struct words *words, const char *name, uint64_t value);
void words_add_all(struct words *words, const struct words *more);
void words_free(struct words *words);

/* Adds the words of a line. Quotes and backslashes work as in the shell; nothing is expanded.
 * An unquoted # at the start of a word begins a comment. */
bool words_split(struct words *words, const char *line, struct fault *fault);

/* Returns a line, to free, that the shell and words_split() both read back as these words. */
char *words_join(const struct words *words);

/* True if words_split() would find no word in the line. */
bool line_is_blank(const char *line);
