/* Each call here keeps a promise of the manual, or says what it gains. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "common/system/host.h"

#include "common/base/macros.h"
#include "common/system/linux/cgroup.h"

#include <fcntl.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

uint64_t host_cpus(void)
{
    cpu_set_t allowed;
    const long cpus = sched_getaffinity(0, sizeof allowed, &allowed) ? sysconf(_SC_NPROCESSORS_ONLN)
                                                                     : CPU_COUNT(&allowed);
    return MIN((uint64_t)MAX(cpus, 1), cgroup_limit(CGROUP_CPUS));
}

uint64_t host_memory_limit(void)
{
    return cgroup_limit(CGROUP_BYTES);
}

/* Not every file system has nameless files, and without /proc they cannot be reached. */
int host_open_nameless(const char *folder, mode_t mode)
{
    const int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
    if (descriptor < 0 || !access(host_nameless_path(descriptor).text, F_OK))
        return descriptor;
    close(descriptor);
    return -1;
}

struct descriptor_path host_nameless_path(int descriptor)
{
    struct descriptor_path path;
    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", descriptor);
    return path;
}

int host_open_in_memory(void)
{
    return memfd_create("mbtools", MFD_CLOEXEC);
}

char *host_path_of(int descriptor)
{
    struct stat status;
    const bool regular = !fstat(descriptor, &status) && S_ISREG(status.st_mode);
    return regular ? realpath(host_nameless_path(descriptor).text, NULL) : NULL;
}

/* With the usual 64 KiB, the poster of mbspeed(7) takes half as long again to reach its PNG. */
void host_widen_pipe(int descriptor)
{
    fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
}
