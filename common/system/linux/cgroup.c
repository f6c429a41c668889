#include "common/system/linux/cgroup.h"

#include "common/base/alloc.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* A line of /proc/self/mountinfo. */
struct mount {
    char *group, *folder; /* the group that it shows, and where */
    char *type, *options;
};

struct search {
    enum cgroup_resource resource;
    uint64_t tightest;
};

static FILE *open_in(const char *folder, const char *name)
{
    char *path = xformat("%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    free(path);
    return file;
}

/* The number at that position in a file; 0 if it is missing, or "max" or -1 for no limit. */
static uint64_t read_number(const char *folder, const char *name, int position)
{
    char line[64] = "", *at = line;
    FILE *file = open_in(folder, name);
    if (!file)
        return 0;
    long long number = 0;
    if (fgets(line, sizeof line, file))
        for (int i = 0; i <= position; i++)
            number = strtoll(at, &at, 10);
    fclose(file);
    return (uint64_t)MAX(number, 0);
}

/* One group's own limit, or 0. */
static uint64_t read_limit(enum cgroup_resource resource, const char *folder, bool unified)
{
    if (resource == CGROUP_BYTES)
        return read_number(folder, unified ? "memory.max" : "memory.limit_in_bytes", 0);
    const uint64_t quota = read_number(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
    if (!quota)
        return 0;
    const uint64_t period = read_number(folder, unified ? "cpu.max" : "cpu.cfs_period_us", unified);
    return period ? DIVIDE_UP(quota, period) : 0;
}

static bool list_has(const char *list, const char *word)
{
    char *commas = xformat(",%s,", list), *wanted = xformat(",%s,", word);
    const bool has = strstr(commas, wanted);
    free(commas);
    free(wanted);
    return has;
}

/* A space or a backslash in a path is written in octal, as \040. */
static void unescape(char *path)
{
    char *to = path;
    for (const char *from = path; *from; to++) {
        const bool octal = *from == '\\' && strspn(from + 1, "01234567") >= 3;
        *to = (char)(octal ? (from[1] & 3) << 6 | (from[2] & 7) << 3 | (from[3] & 7) : *from);
        from += octal ? 4 : 1;
    }
    *to = '\0';
}

static bool parse_mount(struct mount *mount, char *line)
{
    char *rest = strstr(line, " - cgroup");
    if (!rest)
        return false;
    rest += strlen(" - ");
    mount->type = strsep(&rest, " ");
    strsep(&rest, " ");
    mount->options = strsep(&rest, "\n");
    for (int i = 0; i < 4; i++)
        mount->group = strsep(&line, " ");
    mount->folder = strsep(&line, " ");
    if (!mount->options || !mount->folder)
        return false;
    unescape(mount->group);
    unescape(mount->folder);
    return true;
}

/* What is left of a group's path below the mounted one; NULL if it lies elsewhere. */
static const char *path_below(const char *group, const char *mounted)
{
    const size_t length = strcmp(mounted, "/") != 0 ? strlen(mounted) : 0;
    if (strncmp(group, mounted, length) != 0 || (group[length] && group[length] != '/'))
        return NULL;
    return strncmp(group + length, "/../", strlen("/../")) != 0 ? group + length : NULL;
}

static void climb(struct search *search, const char *top, const char *below, bool unified)
{
    char *folder = xformat("%s%s", top, strcmp(below, "/") != 0 ? below : "");
    for (char *end = strchr(folder, '\0'); end; end = strrchr(folder + strlen(top), '/')) {
        *end = '\0';
        const uint64_t limit = read_limit(search->resource, folder, unified);
        if (limit)
            search->tightest = MIN(search->tightest, limit);
    }
    free(folder);
}

/* A line of `groups` is "number:controllers:path", and has no controllers in version 2. */
static void read_mount(struct search *search, const char *root, const struct mount *mount,
                       FILE *groups)
{
    const bool unified = !strcmp(mount->type, "cgroup2");
    const char *controller = unified ? "" : search->resource == CGROUP_CPUS ? "cpu" : "memory";
    if (!unified && !list_has(mount->options, controller))
        return;

    char *top = xformat("%s%s", root, mount->folder), *line = NULL;
    rewind(groups);
    for (size_t size = 0; getline(&line, &size, groups) > 0;) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
        const char *below = group ? path_below(group, mount->group) : NULL;
        if (below && list_has(controllers, controller))
            climb(search, top, below, unified);
    }
    free(line);
    free(top);
}

uint64_t cgroup_limit_under(const char *root, enum cgroup_resource resource)
{
    struct search search = {.resource = resource, .tightest = UINT64_MAX};
    FILE *mounts = open_in(root, "proc/self/mountinfo");
    FILE *groups = open_in(root, "proc/self/cgroup");
    char *line = NULL;
    struct mount mount;
    for (size_t size = 0; mounts && groups && getline(&line, &size, mounts) > 0;)
        if (parse_mount(&mount, line))
            read_mount(&search, root, &mount, groups);
    free(line);
    if (mounts)
        fclose(mounts);
    if (groups)
        fclose(groups);
    return search.tightest;
}

/* Threads that come at once may each read it, and find the same. */
uint64_t cgroup_limit(enum cgroup_resource resource)
{
    static _Atomic uint64_t known[CGROUP_BYTES + 1];
    if (!known[resource])
        known[resource] = cgroup_limit_under("", resource);
    return known[resource];
}
