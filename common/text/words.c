#include "common/text/words.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#define SPACES " \t\n\v\f\r"

void words_add(struct words *words, const char *word)
{
    words->word = grow_array(words->word, words->count + 1, sizeof *words->word);
    words->word[words->count++] = xstrdup(word);
    words->word[words->count] = NULL;
}

void words_add_option(struct words *words, const char *name, const char *value)
{
    words_add(words, name);
    words_add(words, value);
}

void words_add_number(struct words *words, const char *name, uint64_t value)
{
    char *text = xformat("%" PRIu64, value);
    words_add_option(words, name, text);
    free(text);
}

void words_add_all(struct words *words, const struct words *more)
{
    for (size_t i = 0; i < more->count; i++)
        words_add(words, more->word[i]);
}

void words_free(struct words *words)
{
    for (size_t i = 0; i < words->count; i++)
        free(words->word[i]);
    free(words->word);
    *words = (struct words){0};
}

/* Returns where the word ends, or NULL if a quote is left open. */
static const char *take_word(const char *at, struct buffer *word)
{
    char quote = 0;
    for (; *at && (quote || !strchr(SPACES, *at)); at++) {
        if (*at == quote)
            quote = 0;
        else if (!quote && (*at == '\'' || *at == '"'))
            quote = *at;
        else if (*at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\$`", at[1]))))
            buffer_add_byte(word, *++at);
        else
            buffer_add_byte(word, *at);
    }
    return quote ? NULL : at;
}

bool line_is_blank(const char *line)
{
    line += strspn(line, SPACES);
    return !*line || *line == '#';
}

bool words_split(struct words *words, const char *line, struct fault *fault)
{
    enum { MAX_WORDS = 10000 };
    while (!line_is_blank(line)) {
        if (words->count >= MAX_WORDS)
            return FAIL(fault, "over %d words in a line, the limit", MAX_WORDS);

        struct buffer word = {0};
        line = take_word(line + strspn(line, SPACES), &word);
        words_add(words, word.length ? word.data : "");
        buffer_free(&word);
        if (!line)
            return FAIL(fault, "a quote is not closed");
    }
    return true;
}

static bool needs_quotes(const char *word)
{
    for (const char *at = word; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr("%+,-./:=@_", *at))
            return true;
    return !*word;
}

char *words_join(const struct words *words)
{
    struct buffer line = {0};
    for (size_t i = 0; i < words->count; i++) {
        const char *quote = needs_quotes(words->word[i]) ? "'" : "";
        buffer_format(&line, "%s%s", i ? " " : "", quote);
        for (const char *at = words->word[i]; *at; at++)
            if (*at == '\'')
                buffer_add_text(&line, "'\\''");
            else
                buffer_add_byte(&line, *at);
        buffer_add_text(&line, quote);
    }
    return buffer_take(&line);
}
