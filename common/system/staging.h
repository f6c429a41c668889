/* A file that takes its place only when it is whole. Until then it is a draft beside that place. */
#pragma once

#include "common/system/draft.h"

struct staging {
    struct draft *draft; /* to write to */
    char *target;
    int permissions; /* those of the old file, or -1 */
};

/* Links are followed, and an existing file keeps its permissions. False, with errno set, on a
 * fault. */
bool staging_begin(struct staging *staging, const char *path);

/* Puts the file on the disk and in its place. If that fails it is false, with errno set, and the
 * old file stays. */
bool staging_commit(struct staging *staging);

/* Removes the draft instead, and keeps errno. */
void staging_abandon(struct staging *staging);
