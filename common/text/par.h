/* Fractint's .par files: many entries of the form "name { key=value ... }". */
#pragma once

#include "common/text/source.h"

struct par_entry {
    char *name;
    unsigned long line_number;
    struct buffer words; /* on one line, without comments */
    bool closed;         /* false if it was cut short */
};

/* Gets each entry in turn, and may cut up its words. Returns false to see no more. */
typedef bool par_visitor(void *context, struct par_entry *entry);

/* Visits the entry of that name or, for NULL, all that are not formulas or remarks. */
void par_read(struct source *source, const char *name, par_visitor *visit, void *context);

/* True if some entry is surely Fractint's, as braces and equals signs are in much other text. */
bool par_recognizes(struct source *source);
