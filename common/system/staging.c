#include "common/system/staging.h"

#include "common/base/alloc.h"
#include "common/base/die.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGXCPU};

static char temporary[PATH_MAX];
static char *target;
static atomic_bool staged;

static void discard(void)
{
    if (staged)
        unlink(temporary);
}

static void discard_and_end(int number)
{
    discard();
    signal(number, SIG_DFL);
    raise(number);
}

/* Signals that are ignored, as under nohup, stay so. */
static void catch_fatal_signals(sigset_t *caught)
{
    sigemptyset(caught);
    for (size_t i = 0; i < LENGTH(fatal_signals); i++) {
        struct sigaction action;
        sigaction(fatal_signals[i], NULL, &action);
        if (action.sa_handler == SIG_DFL)
            signal(fatal_signals[i], discard_and_end);
        sigaddset(caught, fatal_signals[i]);
    }
    before_death = discard;
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Unlike realpath(), this follows a link to a file that does not exist yet. */
static bool follow_links(char **path)
{
    for (int hops = 0; hops < MAXSYMLINKS; hops++) {
        char link[PATH_MAX];
        const int length = (int)readlink(*path, link, sizeof link);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT;
        const int kept = *link == '/' ? 0 : folder_length(*path);
        replace_text(path, xformat("%.*s%.*s", kept, *path, length, link));
    }
    errno = ELOOP;
    return false;
}

/* mkstemp() would ignore the umask, and that cannot be read safely beside other threads. */
static int create_beside_target(mode_t mode)
{
    for (unsigned attempt = 0;; attempt++) {
        snprintf(temporary, sizeof temporary, "%.*s.%s-%d-%u", folder_length(target), target,
                 program_name, (int)getpid(), attempt);
        const int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
}

int staging_begin(const char *path)
{
    replace_text(&target, xstrdup(path));
    if (!follow_links(&target))
        return -1;
    struct stat old;
    const bool exists = stat(target, &old) == 0;
    if (exists && access(target, W_OK) < 0)
        return -1;

    /* No signal may fall between making the file and noting that it is there. */
    sigset_t fatal, before;
    catch_fatal_signals(&fatal);
    pthread_sigmask(SIG_BLOCK, &fatal, &before);
    const int descriptor = create_beside_target(exists ? 0600 : 0666);
    staged = descriptor >= 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    if (staged && exists)
        fchmod(descriptor, old.st_mode & 0777);
    return descriptor;
}

bool staging_commit(void)
{
    if (rename(temporary, target) < 0)
        return false;
    staged = false;
    return true;
}

void staging_abandon(void)
{
    const int error = errno;
    discard();
    staged = false;
    errno = error;
}
