#include "common/text/toml.h"

#include <string.h>

enum { LONGEST_KEY = 256 };

struct reader {
    struct source *source;
    char *at; /* in the current line */
    struct buffer key, value;
    toml_visitor *visit;
    void *context;
};

static void skip_blanks(struct reader *reader)
{
    reader->at += strspn(reader->at, BLANKS);
}

/* Adds a key, without its blanks and quotes, and passes the mark that ends it. */
static bool read_key(struct reader *reader, char end, struct fault *fault)
{
    bool quoted = false;
    for (; *reader->at != end || reader->key.length > LONGEST_KEY; reader->at++) {
        if (!*reader->at)
            return FAIL(fault, "expected %s", end == '=' ? "key = value" : "a closing bracket");
        if (*reader->at == ',' && !quoted)
            return FAIL(fault, "expected key = value before '%.40s'", reader->at);
        quoted ^= *reader->at == '"' || *reader->at == '\'';
        if (reader->key.length > LONGEST_KEY)
            return FAIL(fault, "a key has over %d characters, the limit", LONGEST_KEY);
        if (!strchr(BLANKS "\"'[", *reader->at))
            buffer_add_byte(&reader->key, *reader->at);
    }
    reader->at++;
    return true;
}

/* Lines come trimmed, so one that ends in a backslash joins the next as TOML says. */
static bool read_string(struct reader *reader, struct fault *fault)
{
    const char quote[] = {*reader->at, *reader->at, *reader->at};
    const size_t marks = strncmp(reader->at, quote, 3) == 0 ? 3 : 1;
    for (reader->at += marks; strncmp(reader->at, quote, marks) != 0;) {
        const bool escape = *reader->at == '\\' && *quote == '"';
        if (*reader->at && (!escape || reader->at[1])) {
            buffer_add(&reader->value, reader->at, 1u + escape);
            reader->at += 1 + escape;
            continue;
        }
        if (!escape)
            buffer_add_byte(&reader->value, ' ');
        if (marks == 1 || !(reader->at = source_line(reader->source)))
            return FAIL(fault, "a string has no closing quote");
    }
    reader->at += marks;
    while (marks == 3 && *reader->at == *quote)
        reader->at++;
    return true;
}

/* Moves on to the next character of an array that is no blank, and in no comment. */
static bool skip_gap(struct reader *reader, struct fault *fault)
{
    for (skip_blanks(reader); !*reader->at || *reader->at == '#';)
        if (!(reader->at = source_line(reader->source)))
            return FAIL(fault, "an array has no closing bracket");
    return true;
}

/* Adds the rest of an array whose opening bracket has been passed. */
static bool read_array(struct reader *reader, struct fault *fault)
{
    buffer_add_byte(&reader->value, '[');
    for (size_t depth = 1; depth;) {
        if (!*reader->at || *reader->at == '#') {
            buffer_add_byte(&reader->value, ' ');
            if (!skip_gap(reader, fault))
                return false;
        } else if (strchr("\"'", *reader->at)) {
            if (!read_string(reader, fault))
                return false;
        } else {
            depth = depth + (*reader->at == '[') - (*reader->at == ']');
            buffer_add_byte(&reader->value, *reader->at++);
        }
    }
    return true;
}

static bool visit(struct reader *reader, char *value, struct fault *fault)
{
    return reader->visit(reader->context, reader->key.data, value, fault);
}

static void cut_key(struct reader *reader, size_t length)
{
    reader->key.length = length;
    buffer_add(&reader->key, "", 0);
}

/* NOLINTBEGIN(misc-no-recursion): tables nest, as deep as the longest key allows. */
static bool read_pair(struct reader *reader, const char *ends, struct fault *fault);

/* Reads "{ key = value, ... }". */
static bool read_inline_table(struct reader *reader, struct fault *fault)
{
    const size_t outer = reader->key.length;
    for (reader->at++; *(reader->at += strspn(reader->at, BLANKS ",")) != '}';) {
        buffer_add_byte(&reader->key, '.');
        if (!read_pair(reader, ",}", fault))
            return false;
        cut_key(reader, outer);
    }
    reader->at++;
    return true;
}

/* Reads "{ ... }, { ... } ]". */
static bool read_inline_tables(struct reader *reader, struct fault *fault)
{
    while (*reader->at != ']') {
        if (*reader->at == ',')
            reader->at++;
        else if (*reader->at != '{')
            return FAIL(fault, "unexpected '%.40s'", reader->at);
        else if (!visit(reader, NULL, fault) || !read_inline_table(reader, fault))
            return false;
        if (!skip_gap(reader, fault))
            return false;
    }
    reader->at++;
    return true;
}

/* A bare value goes up to one of `ends`. */
static bool read_pair(struct reader *reader, const char *ends, struct fault *fault)
{
    if (!read_key(reader, '=', fault))
        return false;
    skip_blanks(reader);
    reader->value.length = 0;
    buffer_add(&reader->value, "", 0);
    bool valid = true;
    if (*reader->at == '{')
        return read_inline_table(reader, fault);
    if (*reader->at == '[') {
        reader->at++;
        valid = skip_gap(reader, fault);
        if (valid && *reader->at == '{')
            return read_inline_tables(reader, fault);
        valid = valid && read_array(reader, fault);
    } else if (*reader->at == '"' || *reader->at == '\'') {
        valid = read_string(reader, fault);
    } else {
        for (; !strchr(ends, *reader->at); reader->at++)
            if (*reader->at != '_')
                buffer_add_byte(&reader->value, *reader->at);
    }
    return valid && visit(reader, trim(reader->value.data), fault);
}
/* NOLINTEND(misc-no-recursion) */

static bool read_lines(struct reader *reader, struct fault *fault)
{
    for (size_t table = 0; (reader->at = source_line(reader->source));) {
        /* Locations are passed round in forums, and come with the fences of their Markdown. */
        if (!strncmp(reader->at, "```", 3))
            continue;
        cut_key(reader, *reader->at == '[' ? 0 : table);
        if (*reader->at == '[') {
            if (!read_key(reader, ']', fault))
                return false;
            const bool element = *reader->at == ']';
            reader->at += element;
            if (element && !visit(reader, NULL, fault))
                return false;
            buffer_add_byte(&reader->key, '.');
            table = reader->key.length;
        } else if (*reader->at != '#' && !read_pair(reader, "#", fault)) {
            return false;
        }
        skip_blanks(reader);
        if (*reader->at && *reader->at != '#')
            return FAIL(fault, "unexpected '%.40s'", reader->at);
    }
    return true;
}

bool toml_read(struct source *source, toml_visitor *visitor, void *context, struct fault *fault)
{
    struct reader reader = {.source = source, .visit = visitor, .context = context};
    const bool valid = read_lines(&reader, fault);
    buffer_free(&reader.key);
    buffer_free(&reader.value);
    return valid;
}
