#define _GNU_SOURCE /* for nftw */
#include "spinglass/iamp.h"
#include "support/files/atomic_file.h"
#include "support/files/folder.h"
#include "support/memory.h"
#include "support/number.h"
#include "support/options.h"
#include "support/pool.h"
#include "support/system/control_groups.h"
#include "support/system/cores.h"
#include "verify/harness/check.h"

#include <ftw.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static sg_status replace(const char *path, const char *text, sg_error *error) {
    sg_atomic_file file;
    const sg_status status = sg_atomic_open(&file, path, error);
    if (status != SG_OK) {
        return status;
    }
    (void)fputs(text, file.stream);
    return sg_atomic_commit(&file, error);
}

static bool has_size(const char *path, off_t size) {
    struct stat found;
    return stat(path, &found) == 0 && found.st_size == size;
}

static void test_atomic_files(void) {
    char folder[] = "/tmp/spinglass-atomic-XXXXXX";
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    REQUIRE_OK(replace("file", "old", &error));
    CHECK(chmod("file", 0640) == 0 && symlink("file", "link") == 0);
    REQUIRE_OK(replace("link", "newer", &error));
    struct stat found;
    CHECK(lstat("link", &found) == 0 && S_ISLNK(found.st_mode));
    CHECK(stat("file", &found) == 0 && (found.st_mode & 0777) == 0640 && found.st_size == 5);

    struct rlimit usual;
    CHECK(getrlimit(RLIMIT_FSIZE, &usual) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, usual.rlim_max}) == 0);
    const sg_status status = replace("file", "more than the disk has room for", NULL);
    CHECK(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    CHECK(status == SG_IO_ERROR && has_size("file", 5));

    const pid_t writer = fork();
    if (writer == 0) {
        sg_atomic_file file;
        REQUIRE_OK(sg_atomic_open(&file, "file", &error));
        if (!file.unnamed) { /* this file system cannot hide it */
            sg_atomic_discard(&file);
        }
        (void)raise(SIGKILL);
    }
    CHECK(waitpid(writer, NULL, 0) == writer && has_size("file", 5));

    CHECK_FAILS(sg_atomic_probe("missing/file", &error), SG_IO_ERROR, "missing/file");
    CHECK_FAILS(sg_atomic_probe(".", &error), SG_IO_ERROR, "directory");
    REQUIRE_OK(sg_atomic_probe("probed", &error));
    /* Removing the folder fails if a temporary file was left. */
    CHECK(remove("file") == 0 && remove("link") == 0 && chdir("/") == 0 && rmdir(folder) == 0);
}

static void put(const char *folder, const char *name, const char *text) {
    char path[256];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    REQUIRE_OK(sg_make_folder(folder, &error));
    REQUIRE_OK(replace(path, text, &error));
}

static int remove_entry(const char *path, const struct stat *found, int type, struct FTW *place) {
    (void)found, (void)type, (void)place;
    return remove(path);
}

static void test_control_groups(void) {
    char root[] = "/tmp/spinglass-groups-XXXXXX";
    CHECK(mkdtemp(root) && chdir(root) == 0);
    CHECK(isnan(sg_control_group_memory(root)));

    put("proc/self", "cgroup", "0::/job/step\n");
    put("sys/fs/cgroup/job/step", "memory.max", "max\n");
    CHECK(isnan(sg_control_group_memory(root)));
    put("sys/fs/cgroup/job", "memory.max", "9000\n");
    put("sys/fs/cgroup/job", "memory.current", "5000\n");
    put("sys/fs/cgroup/job", "memory.stat", "anon 4700\ninactive_file 200\nactive_file 100\n");
    CHECK(sg_control_group_memory(root) == 4300);

    put("proc/self", "cgroup", "5:cpu:/other\n4:memory:/job/step\n0::/\n");
    put("sys/fs/cgroup/memory", "memory.limit_in_bytes", "9223372036854771712\n");
    put("sys/fs/cgroup/memory/job", "memory.limit_in_bytes", "8000\n");
    put("sys/fs/cgroup/memory/job", "memory.usage_in_bytes", "3000\n");
    put("sys/fs/cgroup/memory/job", "memory.stat", "active_file 7\ntotal_active_file 500\n");
    CHECK(sg_control_group_memory(root) == 5500);

    put("proc/self", "cgroup", "0::/job/step\n");
    put("sys/fs/cgroup/job/step", "cpu.max", "max 100000\n");
    CHECK(isnan(sg_control_group_cores(root)));
    put("sys/fs/cgroup/job", "cpu.max", "125000 50000\n");
    CHECK(sg_control_group_cores(root) == 2.5);

    put("proc/self", "cgroup", "6:cpuset:/other\n5:cpu,cpuacct:/job\n");
    put("sys/fs/cgroup/cpu", "cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu", "cpu.cfs_period_us", "100000\n");
    CHECK(isnan(sg_control_group_cores(root)));
    put("sys/fs/cgroup/cpu/job", "cpu.cfs_quota_us", "50000\n");
    put("sys/fs/cgroup/cpu/job", "cpu.cfs_period_us", "100000\n");
    CHECK(sg_control_group_cores(root) == 0.5);
    CHECK(chdir("/") == 0 && nftw(root, remove_entry, 8, FTW_DEPTH) == 0);
}

/* Twelve cores of a machine, of which other ranks have the rest. */
static void test_share_of_cores(void) {
    const struct {
        int users;
        double quota;
        size_t threads;
    } cases[] = {{1, NAN, 12}, {3, NAN, 4}, {5, NAN, 2}, {20, NAN, 1}, {1, 2.5, 3}, {1, 0, 1}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        int allowed[SG_MAX_CORES], users[SG_MAX_CORES];
        for (size_t core = 0; core < SG_MAX_CORES; core++) {
            allowed[core] = core >= 20 && core < 32;
            users[core] = allowed[core] ? cases[k].users : (int)(core % 2);
        }
        CHECK(sg_share_of_cores(allowed, users, cases[k].quota) == cases[k].threads);
    }
}

static void test_options_of_an_earlier_release(void) {
    sg_iamp_options early = {.seed = 99};
    sg_iamp_options_init(&early, offsetof(sg_iamp_options, seed));
    CHECK(early.starts == 1 && early.seed == 99);
    early.steps = 7;

    sg_iamp_options current;
    sg_iamp_options_init(&current, sizeof current);
    REQUIRE_OK(sg_options_overlay(&current, sizeof current, &early, &error));
    CHECK(current.steps == 7 && current.seed == 1);
    early.struct_size = 0;
    CHECK_FAILS(sg_options_overlay(&current, sizeof current, &early, &error), SG_INVALID, "init");
}

static void test_pool(void) {
    sg_pool pool = {0};
    const int *zeros = sg_pool_take(&pool, 100, sizeof *zeros);
    REQUIRE_OK(sg_pool_status(&pool, &error));
    CHECK(zeros[99] == 0 && (uintptr_t)zeros % SG_ALIGNMENT == 0);
    const sg_pool mark = pool;
    CHECK(sg_pool_take(&pool, 1, 4) && !sg_pool_take(&pool, SIZE_MAX / 2, 4));
    sg_pool_rewind(&pool, mark);
    CHECK(pool.last == mark.last && !pool.failed && zeros[0] == 0);
    CHECK(!sg_pool_take_raw(&pool, SIZE_MAX / 2, 4) && sg_pool_take_raw(&pool, 0, 4));
    CHECK_FAILS(sg_pool_status(&pool, &error), SG_NO_MEMORY, "out of memory");
    sg_pool_release(&pool);
    CHECK(!pool.last && !pool.failed);
}

int main(void) {
    test_pool();
    test_atomic_files();
    test_control_groups();
    test_share_of_cores();
    test_options_of_an_earlier_release();
    CHECK(!sg_allocate(SIZE_MAX / 2, 4));
    CHECK_FAILS(sg_require_memory(1e18, "a test", &error), SG_TOO_LARGE, "a test needs 1e+09 GB");
    char text[SG_NUMBER_LENGTH];
    CHECK(strcmp(sg_write_number(0.1, text), "0.1") == 0);
    CHECK(strcmp(sg_write_number(0.1 + 0.2, text), "0.30000000000000004") == 0);
    return check_summary();
}
