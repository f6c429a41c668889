/* Temporary files. They have no name, so they go even if the program is killed. */
#pragma once

#include <stddef.h>

const char *temporary_folder(void);

/* Writes a hidden name in the folder that this process has not used before. */
void temporary_name(char *name, size_t size, const char *folder);

/* Returns a descriptor to read and write, or -1 with errno set. */
int temporary_open(void);

/* The same for a few lines of text, which are kept in memory where the system can do that. */
int temporary_open_small(void);

/* The same as temporary_open(), but it dies if it fails. */
int temporary_require(void);

/* Dies of the fault in errno, with what to do about it. */
_Noreturn void temporary_failed(void);
