/* XaoS .xpf: commands in parentheses. */
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/location/keys.h"
#include "common/base/alloc.h"
#include "common/formula/fold.h"

#include <string.h>

enum { MOST_WORDS = 6, USUAL_LIMIT = 170 };

#define OTHER_COMMANDS \
    "initstate filter palette* defaultpalette shiftpalette incoloring outcoloring intcoloring " \
    "outtcoloring smoothcoloring cycling* periodicity range fastmode usrform* text* " \
    "letterspersec color usleep wait clearscreen display"

static const struct formula_name formulas[] = {
    {.name = "'mandel", .step = {.power = 2}},
    {.name = "'mandel3", .step = {.power = 3}},
    {.name = "'mandel4", .step = {.power = 4}},
    {.name = "'mandel5", .step = {.power = 5}},
    {.name = "'mandel6", .step = {.power = 6}},
    {.name = "'mandel9", .step = {.power = 9}},
    {.name = "'mbar", .step = {.folds = NEGATE_Y, .power = 2}},
    {0},
};

/* How many values each command that we obey takes. */
static const struct {
    const char *commands;
    size_t values;
} value_counts[] = {{.commands = "julia maxiter bailout angle plane formula", .values = 1},
                    {.commands = "juliaseed perturbation", .values = 2},
                    {.commands = "view", .values = 4}};

struct position {
    struct location *location;
    bool julia;
};

static bool recognizes(struct source *source)
{
    char *line;
    while ((line = source_line(source)) && *line == ';')
        continue;
    return line && *line == '(';
}

static bool is(char *const *word, const char *name)
{
    return !strcasecmp(word[0], name);
}

/* Words that are missing are empty, and so no numbers. */
static bool obey(struct position *position, char *const *word, struct fault *fault)
{
    struct location *location = position->location;
    struct view *view = &location->view;
    if (is(word, "view") && view->span)
        location_warn(location, "it has several views, and this is the last");
    if (is(word, "view"))
        return read_number(&view->x, word[0], word[1], fault) &&
               read_number(&view->y, word[0], word[2], fault) &&
               read_length(&view->span, word[0], word[3], fault) &&
               read_length(&location->extent, word[0], word[4], fault);
    if (is(word, "juliaseed"))
        return read_number(&view->julia_re, word[0], word[1], fault) &&
               read_number(&view->julia_im, word[0], word[2], fault);
    if (is(word, "julia")) {
        position->julia = !strcasecmp(word[1], "#t");
        return position->julia || !strcasecmp(word[1], "#f") ||
               FAIL(fault, "julia: expected #t or #f");
    }
    if (is(word, "maxiter"))
        return read_limit(location, word[0], word[1], fault);
    if (is(word, "bailout"))
        return warn_of_small_bailout(location, SAFE_SQUARED_RADIUS, word[0], word[1]);
    if (is(word, "angle"))
        return read_real(&view->rotate, word[0], word[1], fault);
    if (is(word, "plane"))
        return require_zero("other planes", word[0], word[1], fault);
    if (is(word, "perturbation"))
        return require_zero("orbits with a seed", word[0], word[1], fault) &&
               require_zero("orbits with a seed", word[0], word[2], fault);
    if (is(word, "formula"))
        return read_formula_name(location, formulas, word[0], word[1], fault);
    if (is(word, "filter") && is_among(word[1], "'threed") && is_among(word[2], "#t"))
        location_warn(location, "filter 'threed is left out, so the picture is flat");
    return is_among(word[0], OTHER_COMMANDS) || warn_of_unknown(location, word[0]);
}

static bool obey_text(struct position *position, char *text, struct fault *fault)
{
    char none[] = "", *word[MOST_WORDS];
    for (size_t i = 0; i < MOST_WORDS; i++)
        if (!(word[i] = next_word(&text)))
            word[i] = none;
    for (size_t i = 0; i < LENGTH(value_counts); i++) {
        const char *spare = word[value_counts[i].values + 1];
        if (*spare && is_among(word[0], value_counts[i].commands))
            return FAIL(fault, "%s: %.40s is a value too many", word[0], spare);
    }
    return obey(position, word, fault);
}

/* A command may go over lines, and its strings may hold anything. */
static bool read_commands(struct source *source, struct position *position, struct buffer *command,
                          struct fault *fault)
{
    bool open = false, quoted = false;
    for (const char *at; (at = source_line(source)); buffer_add_byte(command, ' ')) {
        for (; *at && (quoted || *at != ';'); at++) {
            if (quoted || *at == '"') {
                /* No string matters to us, but each counts as a value. */
                if (!quoted)
                    buffer_add_text(command, " \"...\" ");
                quoted ^= *at == '"';
                at += *at == '\\' && at[1];
            } else if (*at == (open ? ')' : '(')) {
                if (open && !obey_text(position, command->data, fault))
                    return false;
                open = !open;
                command->length = 0;
                buffer_add_byte(command, ' ');
            } else if (open && *at != '(') {
                buffer_add_byte(command, *at);
            } else if (!strchr(BLANKS, *at)) {
                return FAIL(fault, "unexpected '%.40s'", at);
            }
        }
    }
    return !open || FAIL(fault, "cut short: a command has no closing parenthesis");
}

static bool read_xpf(struct source *source, struct location *location, struct fault *fault)
{
    struct position position = {.location = location, .julia = false};
    struct view *view = &location->view;
    struct buffer command = {0};
    view->limit = USUAL_LIMIT;
    const bool valid = read_commands(source, &position, &command, fault);
    buffer_free(&command);
    if (!valid)
        return false;

    source_rewind(source);
    view->rotate = -view->rotate;
    view->axis_down = true;
    if (!position.julia || !view->julia_re) {
        replace_text(&view->julia_re, position.julia ? xstrdup("0") : NULL);
        replace_text(&view->julia_im, position.julia ? xstrdup("0") : NULL);
    }
    return view->span || FAIL(fault, "it has no (view ...)");
}

const struct text_format format_xpf = {.recognizes = recognizes, .read_one = read_xpf};
