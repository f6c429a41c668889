/* A file written beside its place and renamed into it, or removed if the program ends first. */
#pragma once

#include <stdbool.h>

/* Returns a descriptor to write to, or -1 with errno set. Links are followed, and an existing
 * file keeps its permissions. One file can be staged at a time. */
int staging_begin(const char *path);

/* Puts the staged file in its place; false, with errno set, if that fails. */
bool staging_commit(void);

/* Removes it instead, and keeps errno. */
void staging_abandon(void);
