#include "common/system/staging.h"

#include "common/base/alloc.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Unlike realpath(), this follows a link to a file that does not exist yet. */
static bool follow_links(char **path)
{
    for (int hops = 0; hops < MOST_LINKS; hops++) {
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

static bool open_draft(struct staging *staging)
{
    struct stat old;
    const bool exists = stat(staging->target, &old) == 0;
    if (exists && access(staging->target, W_OK) < 0)
        return false;
    staging->permissions = exists ? (int)(old.st_mode & 0777) : -1;
    char *folder = xformat("%.*s.", folder_length(staging->target), staging->target);
    staging->draft = draft_open(folder, exists ? 0600 : 0666);
    free(folder);
    return staging->draft != NULL;
}

bool staging_begin(struct staging *staging, const char *path)
{
    *staging = (struct staging){.target = xstrdup(path)};
    if (follow_links(&staging->target) && open_draft(staging))
        return true;
    free(staging->target);
    return false;
}

bool staging_commit(struct staging *staging)
{
    if (staging->permissions >= 0)
        fchmod(staging->draft->descriptor, (mode_t)staging->permissions);
    const bool done = draft_put_in_place(staging->draft, staging->target);
    free(staging->target);
    return done;
}

void staging_abandon(struct staging *staging)
{
    draft_discard(staging->draft);
    free(staging->target);
}
