#include "cmd/mbimport/syntax/toml.h"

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
    for (; *reader->at != end; reader->at++) {
        if (!*reader->at)
            return FAIL(fault, "expected %s", end == '=' ? "key = value" : "a closing bracket");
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

static bool read_array(struct reader *reader, struct fault *fault)
{
    size_t depth = 0;
    do {
        if (!*reader->at || *reader->at == '#') {
            if (!(reader->at = source_line(reader->source)))
                return FAIL(fault, "an array has no closing bracket");
        } else if (strchr("\"'", *reader->at)) {
            if (!read_string(reader, fault))
                return false;
        } else {
            depth = depth + (*reader->at == '[') - (*reader->at == ']');
            buffer_add_byte(&reader->value, *reader->at++);
        }
    } while (depth);
    return true;
}

static bool read_simple_value(struct reader *reader, const char *ends, struct fault *fault)
{
    reader->value.length = 0;
    buffer_add(&reader->value, "", 0);
    if (*reader->at == '[')
        return read_array(reader, fault);
    if (*reader->at == '"' || *reader->at == '\'')
        return read_string(reader, fault);
    for (; !strchr(ends, *reader->at); reader->at++)
        if (*reader->at != '_')
            buffer_add_byte(&reader->value, *reader->at);
    return true;
}

/* Reads "key = value" or "key = { key = value, ... }". Tables in those tables are not read. */
static bool read_pair(struct reader *reader, struct fault *fault)
{
    if (!read_key(reader, '=', fault))
        return false;
    skip_blanks(reader);
    if (*reader->at != '{')
        return read_simple_value(reader, "#", fault) &&
               reader->visit(reader->context, reader->key.data, trim(reader->value.data), fault);

    buffer_add_byte(&reader->key, '.');
    const size_t table = reader->key.length;
    for (reader->at++; *(reader->at += strspn(reader->at, BLANKS ",")) != '}';) {
        reader->key.length = table;
        if (!read_key(reader, '=', fault))
            return false;
        skip_blanks(reader);
        if (!read_simple_value(reader, ",}", fault) ||
            !reader->visit(reader->context, reader->key.data, trim(reader->value.data), fault))
            return false;
    }
    reader->at++;
    return true;
}

static bool read_lines(struct reader *reader, struct fault *fault)
{
    for (size_t table = 0; (reader->at = source_line(reader->source));) {
        reader->key.length = *reader->at == '[' ? 0 : table;
        buffer_add(&reader->key, "", 0);
        if (*reader->at == '[') {
            if (!read_key(reader, ']', fault))
                return false;
            reader->at += *reader->at == ']';
            buffer_add_byte(&reader->key, '.');
            table = reader->key.length;
        } else if (*reader->at != '#' && !read_pair(reader, fault)) {
            return false;
        }
        skip_blanks(reader);
        if (*reader->at && *reader->at != '#')
            return FAIL(fault, "unexpected '%.40s'", reader->at);
    }
    return true;
}

bool toml_read(struct source *source, toml_visitor *visit, void *context, struct fault *fault)
{
    struct reader reader = {.source = source, .visit = visit, .context = context};
    const bool valid = read_lines(&reader, fault);
    buffer_free(&reader.key);
    buffer_free(&reader.value);
    return valid;
}
