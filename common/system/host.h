/* What POSIX has no call for. linux/host.c and posix/host.c are twins, and make builds one. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

/* The CPUs that this process may use: on Linux, by its affinity and its control groups' quotas. */
uint64_t host_cpus(void);

/* The bytes of memory that its control groups allow it, or UINT64_MAX. */
uint64_t host_memory_limit(void);

/* Opens a file in the folder that has no name, so that nothing is left of it even after SIGKILL.
 * Returns -1 where there are no such files. */
int host_open_nameless(const char *folder, mode_t mode);

/* The path by which a process reaches a file of host_open_nameless(), if it has the file open as
 * that descriptor. link() can give the file a name by it. */
struct descriptor_path {
    char text[32];
};
struct descriptor_path host_nameless_path(int descriptor);

/* Opens a file that is held in memory, and so needs no folder that can be written.
 * Returns -1 where there are no such files. */
int host_open_in_memory(void);

/* Returns the path of an open regular file, to free, or NULL if it cannot be told. */
char *host_path_of(int descriptor);

/* Lets a pipe hold more, for speed, if it can. */
void host_widen_pipe(int descriptor);
