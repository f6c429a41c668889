/* Tables of options, and the one parser for arguments, view lines and queries. */
#pragma once

#include "common/base/fault.h"
#include "common/text/words.h"

#include <stddef.h>
#include <stdint.h>

struct option;
typedef bool option_reader(const struct option *option, const char *text, void *place,
                           struct fault *fault);

/* What a view option tells, for an explorer that moves the view and keeps the rest. */
enum option_subject {
    ABOUT_OTHER,
    ABOUT_SET,      /* which set it is, and which way up */
    ABOUT_SAMPLING, /* how the set is sampled, at any place and size */
};

/* A table of these ends with a zeroed entry. */
struct option {
    const char *names; /* as help shows them: "-w, --width" */
    const char *value; /* what help calls the value; NULL for a flag */
    const char *help;
    option_reader *read;
    size_t offset;   /* of the place to read into, within the group's target */
    double min, max; /* for numbers */
    bool served;     /* mbserve takes it from any client, so it must name no file and no command */
    enum option_subject subject;
    const void *role; /* more about it, of a type that the header of its table defines; or NULL */
};

/* A list of these ends with a zeroed entry. */
struct option_group {
    const struct option *options;
    void *target;
    struct words *record; /* if set, gets each option that was read, to pass on */
    const char *owner;    /* if set, these are that program's, and are refused with its name */
};

option_reader option_flag;   /* bool; in a query it has a value, true or false */
option_reader option_text;   /* const char *, pointing into the parsed words */
option_reader option_whole;  /* uint32_t */
option_reader option_count;  /* uint64_t */
option_reader option_real;   /* double */
option_reader option_choice; /* int: the position of the word in `value`, "a|b|c" */

/* Returns the option that `flag` names, as options_set() finds it; or NULL. */
const struct option *options_find(const struct option_group *groups, const char *flag);

/* One option of a group's record. Start with only `next` set, to the record's words. */
struct recorded_option {
    char *const *next;
    const struct option *option;
    const char *flag;
    const char *value; /* NULL if the option takes none */
};

/* Moves on to the next option of a record, all of which must be in `table`. False at the end. */
bool options_next_recorded(const struct option *table, struct recorded_option *at);

/* Sets the option that `flag` ("-w", "-width" or "--width") names. Long names ignore case. */
bool options_set(const struct option_group *groups, const char *flag, const char *value,
                 struct fault *fault);

/* Reads arguments. Those that are no options go to `operands`, or are a fault if that is NULL. */
bool options_parse(const struct option_group *groups, char *const *arguments,
                   struct words *operands, struct fault *fault);

/* Reads the words of a line from a file, where a letter in the wrong case is understood too. */
bool options_parse_line(const struct option_group *groups, const struct words *words,
                        struct fault *fault);

/* Warns "NAME has no effect WHEN" for each option in the group's record that is among `names`.
 * Those are first names, parted by spaces; NULL stands for all. */
void options_warn_idle(const struct option_group *group, const char *names, const char *when);
