/* Temporary files. They have no name, so they go even if the program is killed. */
#pragma once

const char *temporary_folder(void);

/* Returns a descriptor to read and write, or -1 with errno set. */
int temporary_open(int flags);

/* The path that leads a process to one of its open files, even one with no name. */
struct descriptor_path {
    char text[32];
};
struct descriptor_path descriptor_path(int descriptor);
