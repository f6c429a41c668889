/* Temporary files. They have no name, so they go even if the program is killed. */
#pragma once

const char *temporary_folder(void);

/* Returns a descriptor to read and write, or -1 with errno set. */
int temporary_open(int flags);
