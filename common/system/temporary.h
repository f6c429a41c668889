/* Temporary files. They have no name, so they go even if the program is killed. */
#pragma once

const char *temporary_folder(void);

/* Returns a descriptor to read and write, or -1 with errno set. */
int temporary_open(int flags);

/* The same with no flags, but it dies if it fails. */
int temporary_require(void);

/* Dies of the fault in errno, with what to do about it. */
_Noreturn void temporary_failed(void);

/* The path that leads a process to one of its open files, even one with no name. */
struct descriptor_path {
    char text[32];
};
struct descriptor_path descriptor_path(int descriptor);
