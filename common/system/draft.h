/* A file in a given folder that goes when the program ends, unless it is put in place first.
 * It has no name where the system allows that, and else a hidden one. Only SIGKILL or a crash can
 * leave that one behind. There can be two drafts at a time, and one thread at a time may call. */
#pragma once

#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/types.h>

struct draft {
    int descriptor; /* to read and write */
    atomic_bool named;
    char name[PATH_MAX];
    char *folder; /* NULL while this draft is not in use */
};

/* Returns NULL, with errno set, on a fault. */
struct draft *draft_open(const char *folder, mode_t mode);

/* Opens a draft in the folder for temporary files, or dies. */
struct draft *draft_require(void);

/* Returns, to free, the path by which a child that has the draft as that descriptor can open it. */
char *draft_path(const struct draft *draft, int descriptor);

/* Syncs the file, closes it, and only then renames it, so that no fault can cost the old file.
 * Either way the draft is over. False, with errno set, on a fault. */
bool draft_put_in_place(struct draft *draft, const char *path);

/* Removes it instead, and keeps errno. */
void draft_discard(struct draft *draft);
