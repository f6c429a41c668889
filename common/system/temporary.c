#include "common/system/temporary.h"

#include "common/base/die.h"
#include "common/system/host.h"
#include "common/system/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* /tmp is often held in memory, which these files are meant to spare. */
const char *temporary_folder(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : access("/var/tmp", W_OK) ? "/tmp" : "/var/tmp";
}

/* mkstemp() would not do: it ignores the umask, and its file is open to children. */
void temporary_name(char *name, size_t size, const char *folder)
{
    static atomic_uint count;
    snprintf(name, size, "%s/.%s-%ld-%u", folder, program_name, (long)getpid(), count++);
}

static int open_and_unlink(void)
{
    char name[PATH_MAX];
    int descriptor;
    const sigset_t before = signals_block();
    do {
        temporary_name(name, sizeof name, temporary_folder());
        descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    } while (descriptor < 0 && errno == EEXIST);
    if (descriptor >= 0)
        unlink(name);
    signals_unblock(before);
    return descriptor;
}

int temporary_open(void)
{
    const int descriptor = host_open_nameless(temporary_folder(), 0600);
    return descriptor >= 0 ? descriptor : open_and_unlink();
}

int temporary_open_small(void)
{
    const int descriptor = host_open_in_memory();
    return descriptor >= 0 ? descriptor : temporary_open();
}

int temporary_require(void)
{
    const int descriptor = temporary_open();
    if (descriptor < 0)
        temporary_failed();
    return descriptor;
}

void temporary_failed(void)
{
    die("cannot keep a temporary file in %s: %s; set TMPDIR", temporary_folder(), strerror(errno));
}
