/* The limits that control groups, of version 2 or 1, put on this process. */
#pragma once

#include <stdint.h>

enum cgroup_resource {
    CGROUP_CPUS, /* the quota, rounded up */
    CGROUP_BYTES,
};

/* The tightest limit of our group and its parents, as it was at the first call; or UINT64_MAX. */
uint64_t cgroup_limit(enum cgroup_resource resource);

/* Reads it afresh, from the /proc and /sys that are under `root`. */
uint64_t cgroup_limit_under(const char *root, enum cgroup_resource resource);
