/* Fractint .par: many named locations. */
#include "common/text/par.h"
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/format/fractint.h"
#include "cmd/mbimport/location/colors.h"
#include "common/base/alloc.h"

static bool take_entry(void *context, struct par_entry *entry)
{
    struct import *import = context;
    struct location location = {0};
    struct fault fault;
    char *words = xstrdup(entry->words.data ? entry->words.data : "");
    const bool valid = (entry->closed || FAIL(&fault, "cut short: it has no closing brace")) &&
                       fractint_location(words, &location, &fault);
    char *colors = valid ? colors_of_entry(import, entry) : NULL;
    if (!valid || !import_location(import, &location, entry->name, colors, &fault)) {
        fault_prefix(&fault, "%s: line %lu: %.60s", import->name, entry->line_number, entry->name);
        import->refuse(&fault);
        import->found++;
    }
    location_free(&location);
    free(colors);
    free(words);
    return true;
}

static bool read_par(struct source *source, struct import *import, struct fault *fault)
{
    par_read(source, import->entry, take_entry, import);
    if (import->entry)
        return import->found || FAIL(fault, "no entry '%.40s'", import->entry);
    return import->found || FAIL(fault, "it has no entry");
}

const struct text_format format_par = {.recognizes = par_recognizes, .read_many = read_par};
