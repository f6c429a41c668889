/* The limits that control groups, of version 2 or 1, put on this process. */
#pragma once

#include <stdint.h>

/* Each is UINT64_MAX where there is no limit. */
struct cgroup_limits {
    uint64_t cpus; /* the quota, rounded up */
    uint64_t bytes;
};

/* The tightest limits of our own group and its parents, as they were at the first call. */
struct cgroup_limits cgroup_limits(void);

/* Reads them afresh, from the /proc and /sys that are under `root`. */
struct cgroup_limits cgroup_limits_under(const char *root);
