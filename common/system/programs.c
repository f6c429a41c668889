#include "common/system/programs.h"

#include "common/base/alloc.h"

#include <pthread.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *started_as = "";

static char *own_folder; /* NULL if it is not known */

static bool is_program(const char *path)
{
    struct stat status;
    return !stat(path, &status) && S_ISREG(status.st_mode) && !access(path, X_OK);
}

char *program_on_path(const char *name)
{
    const char *path = getenv("PATH");
    char *folders = xstrdup(path ? path : "/bin:/usr/bin"), *found = NULL;
    for (char *rest = folders; rest && !found;) {
        const char *folder = strsep(&rest, ":");
        found = xformat("%s/%s", *folder ? folder : ".", name);
        if (!is_program(found))
            replace_text(&found, NULL);
    }
    free(folders);
    return found;
}

/* Links are followed, so a link to one of our programs finds the others. */
static void find_own_folder(void)
{
    char *self = strchr(started_as, '/') ? xstrdup(started_as) : program_on_path(started_as);
    own_folder = self ? realpath(self, NULL) : NULL;
    if (own_folder)
        *strrchr(own_folder, '/') = '\0';
    free(self);
}

char *program_beside_us(const char *name)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_own_folder);
    char *path = own_folder ? xformat("%s/%s", own_folder, name) : NULL;
    if (!path || !is_program(path))
        replace_text(&path, xstrdup(name));
    return path;
}
