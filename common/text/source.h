/* A whole text file in memory, for parsers that first look at what kind it is. */
#pragma once

#include "common/text/text.h"

#define BLANKS " \t\f\v"

struct source {
    const char *name;
    char *text;
    const char *next;
    unsigned long line_number; /* of the line last returned; 0 if a fault is of no one line */
    struct buffer line;
};

/* Reads the rest of a text, and closes it. */
bool source_read(struct source *source, struct text *text, struct fault *fault);

/* The same for text in memory, which must not be empty. */
bool source_of_text(struct source *source, const char *text, const char *name, struct fault *fault);

/* Returns a copy of the next line that is not blank, trimmed, valid until the next call. */
char *source_line(struct source *source);

void source_rewind(struct source *source);

/* True if some line starts with this, after any blanks and in any case. */
bool source_has(const struct source *source, const char *start);

/* True if, on some line, what stands before the first of `marks` is_among() the keys. */
bool source_has_key(struct source *source, const char *keys, const char *marks);

/* Puts the file's name and the current line's number before the cause. */
void source_locate(const struct source *source, struct fault *fault);

void source_free(struct source *source);

/* Cuts the blanks off both ends. */
char *trim(char *text);

/* Returns what follows `start`, trimmed, if the line starts so in any case; else NULL. */
char *after_start(char *line, const char *start);

/* True if the word is in a list with spaces between, in any case. There "ab*" stands for every word
 * that starts with "ab". */
bool is_among(const char *word, const char *list);

/* True if the text holds the part, in any case. */
bool has_part(const char *text, const char *part);

/* Cuts off and returns the next word, passing over blanks; NULL if there is none. */
char *next_word(char **cursor);
