/* Fractint .par: many entries of the form "name { key=value ... }". */
#include "cmd/mbimport/format/fractint.h"
#include "cmd/mbimport/import.h"
#include "common/base/alloc.h"

#include <string.h>

struct entry {
    char *name;
    unsigned long line_number;
    struct buffer words;
};

static bool recognizes(struct source *source)
{
    return strchr(source->text, '{') &&
           (strcasestr(source->text, "type=") || strcasestr(source->text, "corners=") ||
            strcasestr(source->text, "center-mag="));
}

/* Formulas and remarks have braces too. */
static bool is_wanted(const struct import *import, char *name)
{
    if (import->entry)
        return !strcasecmp(name, import->entry);
    return *name && strcasecmp(name, "comment") != 0 && !after_start(name, "frm:") &&
           !after_start(name, "ifs:") && !after_start(name, "lsys:");
}

static void take_entry(struct import *import, struct entry *entry, bool closed)
{
    if (!is_wanted(import, entry->name))
        return;
    struct location location = {0};
    struct fault fault;
    if (!(closed || FAIL(&fault, "cut short: it has no closing brace")) ||
        !fractint_location(entry->words.data, &location, &fault) ||
        !import_location(import, &location, entry->name, &fault)) {
        fault_prefix(&fault, "%s: line %lu: %.60s", import->name, entry->line_number, entry->name);
        import->refuse(&fault);
        import->found++;
    }
    location_free(&location);
}

static void read_line(struct import *import, struct entry *entry, char *line,
                      unsigned long line_number)
{
    line = trim(strsep(&line, ";"));
    const size_t length = strlen(line);
    const bool goes_on = length && line[length - 1] == '\\';
    line[length - goes_on] = '\0';
    while (line) {
        const size_t run = strcspn(line, "{}");
        const char brace = line[run];
        line[run] = '\0';
        if (brace == '{') {
            if (entry->name)
                take_entry(import, entry, false);
            replace_text(&entry->name, xstrdup(trim(line)));
            entry->line_number = line_number;
            entry->words.length = 0;
        } else if (entry->name) {
            buffer_format(&entry->words, "%s%s", line, goes_on && !brace ? "" : " ");
            if (brace) {
                take_entry(import, entry, true);
                replace_text(&entry->name, NULL);
            }
        }
        line = brace ? line + run + 1 : NULL;
    }
}

static bool read_par(struct source *source, struct import *import, struct fault *fault)
{
    struct entry entry = {0};
    for (char *line; (line = source_line(source));)
        read_line(import, &entry, line, source->line_number);
    if (entry.name)
        take_entry(import, &entry, false);
    free(entry.name);
    buffer_free(&entry.words);
    source_rewind(source);
    if (import->entry)
        return import->found || FAIL(fault, "no entry '%.40s'", import->entry);
    return import->found || FAIL(fault, "it has no entry");
}

const struct text_format format_par = {.recognizes = recognizes, .read_many = read_par};
