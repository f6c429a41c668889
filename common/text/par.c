#include "common/text/par.h"

#include "common/base/alloc.h"

#include <string.h>

struct reader {
    struct par_entry entry;
    const char *wanted;
    par_visitor *visit;
    void *context;
    bool done;
};

static void end_entry(struct reader *reader, bool closed)
{
    struct par_entry *entry = &reader->entry;
    if (!entry->name)
        return;
    const bool wanted = reader->wanted
                            ? !strcasecmp(entry->name, reader->wanted)
                            : *entry->name && !is_among(entry->name, "comment frm:* ifs:* lsys:*");
    entry->closed = closed;
    if (wanted && !reader->done)
        reader->done = !reader->visit(reader->context, entry);
    replace_text(&entry->name, NULL);
}

static void read_line(struct reader *reader, char *line, unsigned long line_number)
{
    struct par_entry *entry = &reader->entry;
    line = trim(strsep(&line, ";"));
    const size_t length = strlen(line);
    const bool goes_on = length && line[length - 1] == '\\';
    line[length - goes_on] = '\0';
    while (line) {
        const size_t run = strcspn(line, "{}");
        const char brace = line[run];
        line[run] = '\0';
        if (brace == '{') {
            end_entry(reader, false);
            entry->name = xstrdup(trim(line));
            entry->line_number = line_number;
            entry->words.length = 0;
            buffer_add(&entry->words, "", 0);
        } else if (entry->name) {
            buffer_format(&entry->words, "%s%s", line, goes_on && !brace ? "" : " ");
            if (brace)
                end_entry(reader, true);
        }
        line = brace ? line + run + 1 : NULL;
    }
}

void par_read(struct source *source, const char *name, par_visitor *visit, void *context)
{
    struct reader reader = {.wanted = name, .visit = visit, .context = context};
    for (char *line; !reader.done && (line = source_line(source));)
        read_line(&reader, line, source->line_number);
    end_entry(&reader, false);
    buffer_free(&reader.entry.words);
    source_rewind(source);
}

static bool look_for_proof(void *context, struct par_entry *entry)
{
    bool *proved = context, telling = false, all_settings = true;
    const char *last_key = "";
    for (char *rest = entry->words.data, *value; !*proved && (value = next_word(&rest));) {
        const char *key = strsep(&value, "=");
        /* An entry with a wrapped value is still Fractint's, and its reader names the damage. */
        if (!value && is_among(last_key, "colors params maxiter"))
            continue;
        last_key = key;
        const bool setting = value && *value && !strpbrk(value, "\"',");
        *proved = setting && is_among(key, "corners center-mag") && strchr(value, '/');
        telling |= setting && is_among(key, "type colors corners center-mag");
        all_settings &= setting || is_among(key, "reset");
    }
    *proved |= telling && all_settings;
    return !*proved;
}

bool par_recognizes(struct source *source)
{
    bool proved = false;
    par_read(source, NULL, look_for_proof, &proved);
    return proved;
}
