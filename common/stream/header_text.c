#include "common/stream/header_text.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/stream/comments.h"

#include <ctype.h>
#include <string.h>

#define TUPLE_TYPE "TUPLTYPE "

/* libnetpbm reads a line into 256 bytes. */
enum { LONGEST_LINE = 250 };

struct header_scan {
    int kind, numbers, previous;
    bool in_comment;
    size_t line_start;
};

/* True when the text ends with the last byte of a header of this kind ('1' to '7'). */
static bool header_ends(struct header_scan *scan, const struct buffer *text)
{
    const int byte = (unsigned char)text->data[text->length - 1];
    if (scan->kind == '7') {
        if (byte != '\n')
            return false;
        const char *line = text->data + scan->line_start;
        scan->line_start = text->length;
        return !strncmp(line + strspn(line, " \t"), "ENDHDR", 6);
    }
    scan->in_comment = byte == '#' || (scan->in_comment && byte != '\n' && byte != '\r');
    if (scan->in_comment)
        return false;
    scan->numbers += isdigit(scan->previous) && !isdigit(byte);
    scan->previous = byte;
    return scan->numbers == (scan->kind == '1' || scan->kind == '4' ? 2 : 3);
}

/* Moves the comments out of the header. */
static char *extract_comments(struct buffer *text)
{
    struct buffer found = {0};
    const bool pam = text->data[1] == '7';
    char *to = text->data;
    for (const char *from = text->data; *from;) {
        if (*from != '#' || (pam && from[-1] != '\n')) {
            *to++ = *from++;
            continue;
        }
        const size_t length = strcspn(from, pam ? "\n" : "\r\n");
        buffer_add(&found, from + 1, length - 1);
        buffer_add_byte(&found, '\n');
        from += length + (pam && from[length]);
    }
    text->length = (size_t)(to - text->data);
    char *comments = comments_unfold(found.length ? found.data : "");
    buffer_free(&found);
    return comments;
}

static const char *last_space(const char *text, size_t length)
{
    while (length--)
        if (text[length] == ' ')
            return text + length;
    return NULL;
}

/* A tuple type may go on in another line, and libnetpbm puts the space back. */
static bool add_line(struct buffer *text, const char *line, size_t length, struct fault *fault)
{
    const char *space = length > LONGEST_LINE && !strncmp(line, TUPLE_TYPE, strlen(TUPLE_TYPE))
                            ? last_space(line, LONGEST_LINE)
                            : NULL;
    if (space && space > line + strlen(TUPLE_TYPE)) {
        buffer_format(text, "%.*s\n" TUPLE_TYPE, (int)(space - line), line);
        length -= (size_t)(space + 1 - line);
        line = space + 1;
    }
    buffer_add(text, line, length);
    buffer_add_byte(text, '\n');
    return length + (space ? strlen(TUPLE_TYPE) : 0) <= LONGEST_LINE ||
           FAIL(fault, "bad header: a line is too long");
}

static bool shorten_lines(struct buffer *text, struct fault *fault)
{
    struct buffer given = *text;
    *text = (struct buffer){0};
    bool valid = true;
    for (size_t at = 0, length; valid && at < given.length; at += length + 1) {
        length = strcspn(given.data + at, "\n");
        valid = add_line(text, given.data + at, length, fault);
    }
    buffer_free(&given);
    return valid;
}

bool header_text_read(FILE *file, int kind, struct buffer *text, char **comments,
                      struct fault *fault)
{
    struct header_scan scan = {.kind = kind};
    buffer_add_byte(text, 'P');
    buffer_add_byte(text, kind);
    do {
        const int byte = getc(file);
        if (byte == EOF)
            return FAIL(fault, "the header cannot be read");
        if (!byte)
            return FAIL(fault, "bad header: it holds a zero byte");
        if (text->length >= MAX_HEADER_BYTES)
            return FAIL(fault, "the header is over %zu MiB, the limit", MAX_HEADER_BYTES >> 20);
        buffer_add_byte(text, byte);
    } while (!header_ends(&scan, text));
    replace_text(comments, extract_comments(text));
    return kind != '7' || shorten_lines(text, fault);
}
