/* A file that takes its place only when it is whole. Until then it has no name or, where the file
 * system lacks O_TMPFILE, a hidden one that is removed if the program ends first. */
#pragma once

#include <stdbool.h>

/* Returns a descriptor to write to, or -1 with errno set. Links are followed, and an existing
 * file keeps its permissions. One file can be staged at a time. */
int staging_begin(const char *path);

/* Puts the staged file on the disk and in its place; false, with errno set, if that fails. */
bool staging_commit(void);

/* Removes it instead, and keeps errno. */
void staging_abandon(void);
