#include "common/system/staging.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/system/temporary.h"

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
static atomic_bool named; /* the file is in the folder, as `temporary` */
static char *target;
static int held = -1;   /* our own descriptor of it */
static int permissions; /* those of the old file, or -1 */

static void discard(void)
{
    if (named)
        unlink(temporary);
}

static void discard_and_end(int number)
{
    discard();
    signal(number, SIG_DFL);
    raise(number);
}

/* Signals that are ignored, as under nohup, stay so. */
static void catch_fatal_signals(void)
{
    for (size_t i = 0; i < LENGTH(fatal_signals); i++) {
        struct sigaction action;
        sigaction(fatal_signals[i], NULL, &action);
        if (action.sa_handler == SIG_DFL)
            signal(fatal_signals[i], discard_and_end);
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

/* Gives the staged file a name that is not taken, making the file if there is none yet.
 * mkstemp() would ignore the umask, and that cannot be read safely beside other threads. */
static bool take_name(const char *name, mode_t mode)
{
    if (held >= 0)
        return !linkat(AT_FDCWD, descriptor_path(held).text, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
    held = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return held >= 0;
}

/* No signal may fall between making the name and noting that it is there. */
static bool take_temporary_name(mode_t mode)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    unsigned attempt = 0;
    do {
        snprintf(temporary, sizeof temporary, "%.*s.%s-%d-%u", folder_length(target), target,
                 program_name, (int)getpid(), attempt++);
        named = take_name(temporary, mode);
    } while (!named && errno == EEXIST);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return named;
}

static void let_go(void)
{
    named = false;
    if (held >= 0)
        close(held);
    held = -1;
}

/* Not every file system has nameless files, and it takes /proc to name one later. */
static bool create_nameless(mode_t mode)
{
    char *folder = xformat("%.*s.", folder_length(target), target);
    held = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
    free(folder);
    if (held >= 0 && access(descriptor_path(held).text, F_OK) < 0)
        let_go();
    return held >= 0;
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
    permissions = exists ? (int)(old.st_mode & 0777) : -1;

    catch_fatal_signals();
    const mode_t mode = exists ? 0600 : 0666;
    if (!create_nameless(mode) && !take_temporary_name(mode))
        return -1;
    const int descriptor = fcntl(held, F_DUPFD_CLOEXEC, 0);
    if (descriptor < 0)
        staging_abandon();
    return descriptor;
}

/* A link cannot replace a file, so then ours has a temporary name for an instant. */
static bool put_in_place(void)
{
    if (!named && take_name(target, 0))
        return true;
    return (named || take_temporary_name(0)) && !rename(temporary, target);
}

bool staging_commit(void)
{
    if (permissions >= 0)
        fchmod(held, (mode_t)permissions);
    /* Else a crash could leave the name on the disk without the data. Some systems cannot. */
    if ((fsync(held) < 0 && errno != EINVAL) || !put_in_place())
        return false;
    let_go();
    return true;
}

void staging_abandon(void)
{
    const int error = errno;
    discard();
    let_go();
    errno = error;
}
