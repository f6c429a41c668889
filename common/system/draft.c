#include "common/system/draft.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/system/descriptor.h"
#include "common/system/host.h"
#include "common/system/signals.h"
#include "common/system/temporary.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static struct draft drafts[2];

static void remove_names(void)
{
    for (size_t i = 0; i < LENGTH(drafts); i++)
        if (drafts[i].named)
            unlink(drafts[i].name);
}

static void catch_if_fatal(int number)
{
    struct sigaction action;
    if (!sigaction(number, NULL, &action) && action.sa_handler == SIG_DFL)
        signal_catch(number, signal_end_program);
}

static void prepare_for_death(void)
{
    for (int i = 0; i < ENDING_SIGNALS; i++)
        catch_if_fatal(ending_signals[i]);
    catch_if_fatal(SIGPIPE);
    if (!before_death)
        before_death = remove_names;
}

/* Makes the file if there is none yet. */
static bool try_name(struct draft *draft, mode_t mode)
{
    if (draft->descriptor >= 0)
        return !linkat(AT_FDCWD, host_nameless_path(draft->descriptor).text, AT_FDCWD, draft->name,
                       AT_SYMLINK_FOLLOW);
    draft->descriptor = open(draft->name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return draft->descriptor >= 0;
}

/* No signal may fall between making the name and noting that it is there. */
static bool take_name(struct draft *draft, mode_t mode)
{
    const sigset_t before = signals_block();
    do {
        temporary_name(draft->name, sizeof draft->name, draft->folder);
        draft->named = try_name(draft, mode);
    } while (!draft->named && errno == EEXIST);
    signals_unblock(before);
    return draft->named;
}

struct draft *draft_open(const char *folder, mode_t mode)
{
    struct draft *draft = &drafts[drafts[0].folder ? 1 : 0];
    assert(!draft->folder);
    prepare_for_death();
    draft->folder = xstrdup(folder);
    draft->descriptor = host_open_nameless(folder, mode);
    if (draft->descriptor >= 0 || take_name(draft, mode))
        return draft;
    draft_discard(draft);
    return NULL;
}

struct draft *draft_require(void)
{
    struct draft *draft = draft_open(temporary_folder(), 0600);
    if (!draft)
        temporary_failed();
    return draft;
}

char *draft_path(const struct draft *draft, int descriptor)
{
    return xstrdup(draft->named ? draft->name : host_nameless_path(descriptor).text);
}

/* Without the sync a crash could leave the name on the disk, and not the data. Some file systems
 * cannot sync, and some report a failed write only at the close. */
bool draft_put_in_place(struct draft *draft, const char *path)
{
    bool done =
        (!fsync(draft->descriptor) || errno == EINVAL) && (draft->named || take_name(draft, 0));
    if (done) {
        done = !close(draft->descriptor) && !rename(draft->name, path);
        draft->descriptor = -1;
    }
    if (done)
        draft->named = false;
    draft_discard(draft);
    return done;
}

void draft_discard(struct draft *draft)
{
    const int error = errno;
    if (draft->named)
        unlink(draft->name);
    draft->named = false;
    close_if_open(&draft->descriptor);
    replace_text(&draft->folder, NULL);
    errno = error;
}
