/* Limits are found in trees laid out as the kernel's cgroup documents describe. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "common/base/alloc.h"
#include "common/system/linux/cgroup.h"
#include "tests/unit/unit.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>

#define UNIFIED "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
#define NONE UINT64_MAX

static char *root;

static void put(const char *name, const char *text)
{
    char *path = xformat("%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
    free(path);
}

static void limits_are(uint64_t cpus, uint64_t bytes)
{
    assert_int_equal(cgroup_limit_under(root, CGROUP_CPUS), cpus);
    assert_int_equal(cgroup_limit_under(root, CGROUP_BYTES), bytes);
}

static int make_root(__attribute__((unused)) void **state)
{
    root = xstrdup("/tmp/cgroups-XXXXXX");
    return !mkdtemp(root);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int remove_root(__attribute__((unused)) void **state)
{
    const int result = nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(root);
    return result;
}

TEST(the_tightest_of_a_group_and_its_parents_holds)
{
    limits_are(NONE, NONE);
    put("proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n" UNIFIED);
    put("proc/self/cgroup", "0::/slurm/job:7/step\n");
    put("sys/fs/cgroup/other/cpu.max", "1000 100000\n");
    put("sys/fs/cgroup/slurm/job:7/step/cpu.max", "max 100000\n");
    put("sys/fs/cgroup/slurm/job:7/step/memory.max", "max\n");
    limits_are(NONE, NONE);
    put("sys/fs/cgroup/slurm/cpu.max", "250000 100000\n");
    put("sys/fs/cgroup/slurm/job:7/cpu.max", "800000 100000\n");
    put("sys/fs/cgroup/memory.max", "8589934592\n");
    limits_are(3, 8589934592);
    put("sys/fs/cgroup/slurm/job:7/step/cpu.max", "5000 50000\n");
    put("sys/fs/cgroup/slurm/job:7/step/memory.max", "1048576\n");
    limits_are(1, 1048576);
}

TEST(version_1_has_a_tree_for_each_controller)
{
    put("proc/self/mountinfo", "31 30 0:27 / /cg/set rw - cgroup cgroup rw,cpuset\n"
                               "32 30 0:28 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                               "33 30 0:29 / /cg/memory rw - cgroup cgroup rw,memory\n" UNIFIED);
    put("proc/self/cgroup", "5:cpuset:/other\n4:memory:/a/b\n3:cpu,cpuacct:/c/d\n0::/\n");
    put("cg/cpu/other/cpu.cfs_quota_us", "1000\n");
    put("cg/cpu/other/cpu.cfs_period_us", "100000\n");
    put("cg/cpu/c/d/cpu.cfs_quota_us", "-1\n");
    put("cg/cpu/c/d/cpu.cfs_period_us", "100000\n");
    put("cg/cpu/c/cpu.cfs_quota_us", "200000\n");
    put("cg/cpu/c/cpu.cfs_period_us", "50000\n");
    put("cg/memory/c/memory.limit_in_bytes", "4096\n");
    put("cg/memory/a/b/memory.limit_in_bytes", "9223372036854771712\n");
    put("cg/memory/a/memory.limit_in_bytes", "536870912\n");
    limits_are(4, 536870912);
}

TEST(a_container_sees_only_its_own_branch)
{
    put("proc/self/mountinfo", "30 22 0:26 /box\\134x2d1 /my\\040groups ro - cgroup2 none rw\n");
    put("my groups/cpu.max", "200000 100000\n");
    put("my groups/job/memory.max", "65536\n");
    put("proc/self/cgroup", "0::/box\\x2d1\n");
    limits_are(2, NONE);
    put("proc/self/cgroup", "0::/box\\x2d1/job\n");
    limits_are(2, 65536);
    put("proc/self/cgroup", "0::/box\\x2d12/job\n");
    limits_are(NONE, NONE);
}

#define IN_TREE(test) cmocka_unit_test_setup_teardown(test, make_root, remove_root)

int main(void)
{
    const struct CMUnitTest tests[] = {IN_TREE(the_tightest_of_a_group_and_its_parents_holds),
                                       IN_TREE(version_1_has_a_tree_for_each_controller),
                                       IN_TREE(a_container_sees_only_its_own_branch)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
