#include "common/stream/comments.h"

#include "common/base/alloc.h"

#include <string.h>

enum { PIECE_LENGTH = 200, MAX_KEY_LENGTH = 32 };

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

/* The length of the first word and the space after it; 0 if the line has no such key. */
static size_t key_length(const char *line)
{
    const size_t length = strcspn(line, " \n");
    return line[length] == ' ' && length < MAX_KEY_LENGTH ? length + 1 : 0;
}

static bool has_key(const char *line, const char *key)
{
    const size_t length = strlen(key);
    return !strncmp(line, key, length) && line[length] == ' ';
}

void comments_fold(struct buffer *header, const char *comments)
{
    for (const char *line = comments; *line; line = next_line(line)) {
        const size_t key = key_length(line);
        const char *at = line + key, *end = line + strcspn(line, "\n");
        bool more;
        do {
            const int length = (int)MIN(end - at, PIECE_LENGTH);
            /* A backslash of the comment's own is followed by an empty piece, to stay what it is.
             */
            more = at + length < end || (length && at[length - 1] == '\\');
            buffer_format(header, "# %.*s%.*s%s\n", (int)key, line, length, at, more ? "\\" : "");
            at += length;
        } while (more);
    }
}

char *comments_unfold(const char *folded)
{
    struct buffer comments = {0};
    const char *first = NULL; /* piece of the comment that is being joined */
    for (const char *line = folded; *line; line = next_line(line)) {
        const char *at = line + (*line == ' ');
        if (!first)
            first = at;
        else if (!strncmp(at, first, key_length(first)))
            at += key_length(first);

        const size_t length = strcspn(at, "\r\n");
        const bool more = length && at[length - 1] == '\\' && *next_line(line);
        buffer_add(&comments, at, length - more);
        if (!more) {
            buffer_add_byte(&comments, '\n');
            first = NULL;
        }
    }
    return buffer_take(&comments);
}

char *comments_find(const char *comments, const char *key)
{
    for (const char *line = comments; *line; line = next_line(line))
        if (has_key(line, key)) {
            const char *value = line + strlen(key) + 1;
            return xstrndup(value, strcspn(value, "\n"));
        }
    return NULL;
}

bool comments_have(const char *comments, const char *key)
{
    while (*comments && !has_key(comments, key))
        comments = next_line(comments);
    return *comments;
}

char *comments_without(const char *comments, const char *key)
{
    struct buffer kept = {0};
    for (const char *line = comments; *line; line = next_line(line))
        if (!has_key(line, key))
            buffer_add(&kept, line, (size_t)(next_line(line) - line));
    return buffer_take(&kept);
}
