#include "cmd/mbserve/render/saving.h"

#include "common/base/die.h"
#include "common/system/descriptor.h"
#include "common/system/staging.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Even the smallest file takes a block. */
enum { BLOCK = 4096, RETRY_SECONDS = 3600 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void saving_check(const struct server *server)
{
    DIR *folder = opendir(server->save_dir);
    if (!folder || access(server->save_dir, W_OK))
        die("--save-dir: cannot write in %s: %s", server->save_dir, strerror(errno));
    closedir(folder);
}

static uint64_t space_for(off_t size)
{
    return (uint64_t)DIVIDE_UP(size, BLOCK) * BLOCK;
}

/* The folder is measured each time, so that space comes free when its owner clears it.
 * A file of that name would be replaced, and does not count. */
static bool has_room(const struct server *server, const char *name, off_t size, struct reply *reply)
{
    uint64_t used = space_for(size);
    DIR *folder = opendir(server->save_dir);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        struct stat status;
        if (strcmp(entry->d_name, name) != 0 &&
            !fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) &&
            S_ISREG(status.st_mode))
            used += space_for(status.st_size);
    }
    if (folder)
        closedir(folder);
    return used <= (uint64_t)server->max_save << 20 ||
           reply_later(reply, RETRY_SECONDS, "the space for saved pictures is used up");
}

bool saving_has_room(const struct server *server, const char *name, struct reply *reply)
{
    return has_room(server, name, 1, reply);
}

static bool copy_file(int from, const char *path)
{
    struct staging staging;
    if (!staging_begin(&staging, path))
        return false;
    char block[1 << 16];
    ssize_t size;
    for (off_t at = 0; (size = pread(from, block, sizeof block, at)) > 0; at += size)
        if (!write_whole(staging.draft->descriptor, block, (size_t)size))
            break;
    if (size == 0)
        return staging_commit(&staging);
    staging_abandon(&staging);
    return false;
}

bool saving_keep(const struct server *server, const char *name, struct reply *reply)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", server->save_dir, name);
    const off_t size = lseek(reply->file, 0, SEEK_END);

    pthread_mutex_lock(&lock);
    bool kept = has_room(server, name, size, reply);
    if (kept && !copy_file(reply->file, path)) {
        struct fault fault;
        fault_set(&fault, "cannot save the picture: %s", strerror(errno));
        kept = reply_error(reply, STATUS_FAILED, fault.text);
    }
    pthread_mutex_unlock(&lock);
    return kept;
}
