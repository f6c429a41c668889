#include "common/text/text.h"

#include "common/base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>

enum { CONTROL_Z = 0x1a, SURROGATE_HIGH = 0xd800, SURROGATE_LOW = 0xdc00, SURROGATE_MASK = 0xfc00 };

static bool too_large(const struct text *text, struct fault *fault)
{
    return FAIL(fault, "%s: over %zu MiB, the limit for text", text->name, MAX_TEXT_BYTES >> 20);
}

void text_attach(struct text *text, FILE *file, const char *name)
{
    *text = (struct text){.file = file, .name = name};
}

bool text_open(struct text *text, const char *path, struct fault *fault)
{
    const bool standard = !strcmp(path, "-");
    FILE *file = standard ? stdin : fopen(path, "re");
    if (!file)
        return FAIL(fault, "cannot read %s: %s", path, strerror(errno));
    text_attach(text, file, standard ? "standard input" : path);

    struct stat status;
    if (fstat(fileno(file), &status) || status.st_size <= (off_t)MAX_TEXT_BYTES)
        return true;
    text_close(text);
    return too_large(text, fault);
}

bool text_open_descriptor(struct text *text, int descriptor, const char *name, struct fault *fault)
{
    FILE *copy = fdopen(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "r");
    if (!copy)
        return FAIL(fault, "cannot read %s: %s", name, strerror(errno));
    text_attach(text, copy, name);
    return true;
}

void text_close(struct text *text)
{
    if (text->file != stdin)
        fclose(text->file);
    buffer_free(&text->line);
}

void text_locate(const struct text *text, struct fault *fault)
{
    fault_prefix(fault, "%s: line %lu", text->name, text->line_number);
}

/* UTF-16 shows by its mark or, as our formats all start in ASCII, by a zero in the first pair. */
static void detect_encoding(struct text *text)
{
    const int first = getc(text->file), second = getc(text->file);
    if ((first == 0xff && second == 0xfe) || (first > 0 && second == 0))
        text->encoding = TEXT_UTF16_LITTLE;
    else if ((first == 0xfe && second == 0xff) || (first == 0 && second > 0))
        text->encoding = TEXT_UTF16_BIG;
    ungetc(second, text->file);
    ungetc(first, text->file);
    text->started = true;
}

/* Returns a byte or a UTF-16 unit. Half a unit reads as zero, which no text may hold. */
static int next_unit(struct text *text)
{
    const int first = getc_unlocked(text->file);
    text->bytes_read++;
    if (first == EOF || text->encoding == TEXT_BYTES)
        return first;
    const int second = getc_unlocked(text->file);
    text->bytes_read++;
    if (second == EOF)
        return first == CONTROL_Z ? first : 0;
    return text->encoding == TEXT_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static void add_utf8(struct buffer *line, int code)
{
    static const int lead[] = {0, 0xc0, 0xe0, 0xf0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    buffer_add_byte(line, lead[following] | code >> 6 * following);
    while (following--)
        buffer_add_byte(line, 0x80 | (code >> 6 * following & 0x3f));
}

static bool add_unit(struct text *text, int unit)
{
    if (text->encoding == TEXT_BYTES) {
        buffer_add_byte(&text->line, unit);
        return unit != 0;
    }
    if ((unit & SURROGATE_MASK) == SURROGATE_HIGH) {
        const int low = next_unit(text);
        if ((low & SURROGATE_MASK) != SURROGATE_LOW)
            return false;
        unit = 0x10000 + ((unit - SURROGATE_HIGH) << 10) + (low - SURROGATE_LOW);
    }
    add_utf8(&text->line, unit);
    return unit != 0;
}

/* Marks are dropped wherever they stand, as joining files leaves them in the middle. */
static char *without_invisibles(struct buffer *line)
{
    char *to = line->data;
    for (const char *from = line->data; *from;) {
        if (*from == '\xef' && !strncmp(from, "\xef\xbb\xbf", 3)) {
            from += 3;
        } else if (*from == '\xc2' && from[1] == '\xa0') {
            *to++ = ' ';
            from += 2;
        } else {
            *to++ = *from++;
        }
    }
    *to = '\0';
    return line->data;
}

static bool read_line(struct text *text, struct fault *fault)
{
    for (;;) {
        const int unit = next_unit(text);
        const bool second_of_pair = unit == '\n' && text->after_return;
        text->after_return = unit == '\r';
        text->ended = unit == EOF || unit == CONTROL_Z;
        if (unit == EOF && ferror(text->file))
            return FAIL(fault, "cannot read %s: %s", text->name, strerror(errno));
        if (unit == CONTROL_Z) {
            /* Old systems pad with these; anything else behind one would be lost unseen. */
            int after;
            while ((after = next_unit(text)) == CONTROL_Z || after == '\r' || after == '\n')
                if (text->bytes_read > MAX_TEXT_BYTES)
                    return too_large(text, fault);
            return after == EOF || FAIL(fault, "%s: not a text file", text->name);
        }
        if (second_of_pair)
            continue;
        if (text->ended || unit == '\n' || unit == '\r')
            return true;
        if (!add_unit(text, unit))
            return FAIL(fault, "%s: not a text file", text->name);
        if (text->line.length > MAX_TEXT_BYTES)
            return too_large(text, fault);
    }
}

char *text_line(struct text *text, struct fault *fault)
{
    if (text->ended || text->failed)
        return NULL;
    if (!text->started)
        detect_encoding(text);
    text->line.length = 0;
    buffer_add(&text->line, "", 0);
    text->line_number++;
    text->failed = !read_line(text, fault);
    if (text->failed || (text->ended && !text->line.length))
        return NULL;
    return without_invisibles(&text->line);
}

char *text_whole(struct text *text, struct fault *fault)
{
    struct buffer whole = {0};
    for (const char *line; (line = text_line(text, fault));) {
        buffer_add_text(&whole, line);
        buffer_add_byte(&whole, '\n');
        /* The count includes the read that met the end. */
        if (text->bytes_read > MAX_TEXT_BYTES + 1)
            text->failed = !too_large(text, fault);
    }
    if (!text->failed)
        return buffer_take(&whole);
    buffer_free(&whole);
    return NULL;
}
