#include "common/system/temporary.h"

#include "common/base/alloc.h"
#include "common/base/die.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* /tmp is often held in memory, which these files are meant to spare. */
const char *temporary_folder(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : access("/var/tmp", W_OK) ? "/tmp" : "/var/tmp";
}

static int open_and_unlink(int flags)
{
    char *path = xformat("%s/%s-XXXXXX", temporary_folder(), program_name);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const int descriptor = mkostemp(path, O_CLOEXEC | flags), error = errno;
    if (descriptor >= 0)
        unlink(path);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    free(path);
    errno = error;
    return descriptor;
}

int temporary_open(int flags)
{
    const int descriptor = open(temporary_folder(), O_TMPFILE | O_RDWR | O_CLOEXEC | flags, 0600);
    return descriptor >= 0 ? descriptor : open_and_unlink(flags);
}

int temporary_require(void)
{
    const int descriptor = temporary_open(0);
    if (descriptor < 0)
        temporary_failed();
    return descriptor;
}

void temporary_failed(void)
{
    die("cannot keep a temporary file in %s: %s; set TMPDIR", temporary_folder(), strerror(errno));
}

struct descriptor_path descriptor_path(int descriptor)
{
    struct descriptor_path path;
    snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", descriptor);
    return path;
}
