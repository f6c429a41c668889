#include "common/text/source.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool source_read(struct source *source, struct text *text, struct fault *fault)
{
    *source = (struct source){.name = text->name, .text = text_whole(text, fault)};
    text_close(text);
    source_rewind(source);
    return source->text != NULL;
}

bool source_of_text(struct source *source, const char *text, const char *name, struct fault *fault)
{
    struct text stream;
    FILE *file = fmemopen((char *)text, strlen(text), "r");
    if (!file)
        return FAIL(fault, "%s: %s", name, strerror(errno));
    text_attach(&stream, file, name);
    return source_read(source, &stream, fault);
}

char *source_line(struct source *source)
{
    while (*source->next) {
        const size_t length = strcspn(source->next, "\n");
        source->line.length = 0;
        buffer_add(&source->line, source->next, length);
        source->next += length + 1;
        source->line_number++;
        char *line = trim(source->line.data);
        if (*line)
            return line;
    }
    return NULL;
}

void source_rewind(struct source *source)
{
    source->next = source->text;
    source->line_number = 0;
}

bool source_has(const struct source *source, const char *start)
{
    for (const char *line = source->text; *line; line += strcspn(line, "\n") + 1)
        if (!strncasecmp(line + strspn(line, BLANKS), start, strlen(start)))
            return true;
    return false;
}

bool source_has_key(struct source *source, const char *keys, const char *marks)
{
    bool found = false;
    source_rewind(source);
    for (char *line; !found && (line = source_line(source));) {
        const char *key = trim(strsep(&line, marks));
        found = line && is_among(key, keys);
    }
    source_rewind(source);
    return found;
}

void source_locate(const struct source *source, struct fault *fault)
{
    if (source->line_number)
        fault_prefix(fault, "line %lu", source->line_number);
    fault_prefix(fault, "%s", source->name);
}

void source_free(struct source *source)
{
    free(source->text);
    buffer_free(&source->line);
}

char *trim(char *text)
{
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length && strchr(BLANKS, text[length - 1]))
        text[--length] = '\0';
    return text;
}

/* A space in `start` stands for any run of blanks. */
char *after_start(char *line, const char *start)
{
    for (; *start; start++)
        if (*start == ' ' && strspn(line, BLANKS))
            line += strspn(line, BLANKS);
        else if (!strncasecmp(line, start, 1))
            line++;
        else
            return NULL;
    return trim(line);
}

bool is_among(const char *word, const char *list)
{
    for (size_t length; (length = strcspn(list, " ")); list += length + (list[length] != '\0')) {
        const bool open = list[length - 1] == '*';
        if (!strncasecmp(word, list, length - open) && (open || !word[length]))
            return true;
    }
    return false;
}

bool has_part(const char *text, const char *part)
{
    const size_t length = strlen(part);
    while (*text && strncasecmp(text, part, length) != 0)
        text++;
    return *text != '\0';
}

char *next_word(char **cursor)
{
    char *word = *cursor + strspn(*cursor, BLANKS), *end = word + strcspn(word, BLANKS);
    *cursor = end + (*end != '\0');
    *end = '\0';
    return *word ? word : NULL;
}
