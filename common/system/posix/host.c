/* For macOS, the BSDs and any other Unix. */
#include "common/system/host.h"

#include "common/base/macros.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

uint64_t host_cpus(void)
{
    const long cpus = sysconf(_SC_NPROCESSORS_ONLN);
    return (uint64_t)MAX(cpus, 1);
}

uint64_t host_memory_limit(void)
{
    return UINT64_MAX;
}

int host_open_nameless(const char *folder, mode_t mode)
{
    (void)folder, (void)mode;
    return -1;
}

/* /dev/fd would not do. FreeBSD has only 0, 1 and 2 there. On macOS two opens of it share one
 * offset, which would garble an MP4 file when ffmpeg moves its index to the front. */
struct descriptor_path host_nameless_path(int descriptor)
{
    (void)descriptor;
    return (struct descriptor_path){0};
}

int host_open_in_memory(void)
{
    return -1;
}

/* Only the current folder is searched. */
char *host_path_of(int descriptor)
{
    struct stat wanted, found;
    DIR *folder = !fstat(descriptor, &wanted) && S_ISREG(wanted.st_mode) ? opendir(".") : NULL;
    if (!folder)
        return NULL;
    char *path = NULL;
    for (const struct dirent *entry; !path && (entry = readdir(folder));)
        if (entry->d_ino == wanted.st_ino && !stat(entry->d_name, &found) &&
            found.st_dev == wanted.st_dev)
            path = realpath(entry->d_name, NULL);
    closedir(folder);
    return path;
}

void host_widen_pipe(int descriptor)
{
    (void)descriptor;
}
