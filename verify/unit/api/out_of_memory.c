/* Fails the library's allocations one at a time. Each failure must come back as SG_NO_MEMORY, or
 * change nothing. Under AddressSanitizer this also finds leaks on the way out. */
#include "spinglass/family.h"
#include "spinglass/solve.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/api_uses.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

static atomic_size_t allocations;
static size_t failing = SIZE_MAX;

static bool refused(void) {
    if (allocations++ != failing) {
        return false;
    }
    errno = ENOMEM;
    return true;
}

/* The linker sends the library's calls here; see verify/CMakeLists.txt. */
#define WRAP(type, name, parameters, arguments, failure)                                           \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        return refused() ? (failure) : __real_##name arguments;                                    \
    }
WRAP(void *, malloc, (size_t size), (size), NULL)
WRAP(void *, calloc, (size_t count, size_t size), (count, size), NULL)
WRAP(void *, realloc, (void *block, size_t size), (block, size), NULL)
WRAP(void *, aligned_alloc, (size_t alignment, size_t size), (alignment, size), NULL)
WRAP(int, posix_memalign, (void **block, size_t alignment, size_t size), (block, alignment, size),
     ENOMEM)
WRAP(char *, strdup, (const char *text), (text), NULL)
WRAP(char *, strndup, (const char *text, size_t length), (text, length), NULL)

static void fail_each_allocation(size_t use) {
    double expected = 0;
    failing = SIZE_MAX;
    allocations = 0;
    REQUIRE_OK(api_use_run(use, &expected, &error));
    const size_t count = allocations;
    printf("%s: %zu allocations\n", api_use_name(use), count);
    (void)fflush(stdout);

    size_t reported = 0;
    for (failing = 0; failing < count; failing++) {
        allocations = 0;
        sg_error error = {0};
        double value = 0;
        const sg_status status = api_use_run(use, &value, &error);
        reported += status == SG_NO_MEMORY;
        if (!CHECK(status == SG_OK ? value == expected
                                   : status == SG_NO_MEMORY && strstr(error.message, "memory"))) {
            (void)fprintf(stderr, "    %s, allocation %zu: status %d, %.17g for %.17g: %s\n",
                          api_use_name(use), failing, (int)status, value, expected, error.message);
        }
    }
    CHECK(reported > 0);
}

static sg_status run_solver(sg_solver *solver, const sg_solve_options *options, double *objective) {
    sg_solve_result *result = NULL;
    const sg_status status = sg_solver_run(solver, options, &result, NULL);
    *objective = result ? result->objective : 0;
    sg_solve_result_free(result);
    return status;
}

/* A solver keeps its set-up, so a failure during that must not spoil the next run. */
static void fail_each_set_up(const char *family, size_t n, sg_method method) {
    sg_solve_options options;
    sg_solve_options_init(&options, sizeof options);
    options.method = method;
    options.steps = method == SG_METHOD_EXACT ? 0 : 320;
    options.keep = method == SG_METHOD_EXACT;
    sg_instance *instance = NULL;
    failing = SIZE_MAX;
    REQUIRE_OK(sg_family_generate(family, n, 1, 0, NULL, &instance, &error));
    double before = 0, objective = 0;
    for (size_t k = 0, count = 1; k < count; k++) {
        sg_solver *solver = NULL;
        REQUIRE_OK(sg_solver_create(instance, NULL, &solver, &error));
        allocations = 0;
        failing = k;
        const sg_status status = run_solver(solver, &options, &objective);
        CHECK(status == SG_OK || status == SG_NO_MEMORY);
        count = allocations + (status != SG_OK);
        failing = SIZE_MAX;
        REQUIRE_OK(run_solver(solver, &options, &objective));
        CHECK(k == 0 || objective == before);
        before = objective;
        sg_solver_free(solver);
    }
    sg_instance_free(instance);
}

int main(void) {
    /* One thread keeps the order of the allocations fixed. */
    sg_set_threads(1);
    for (size_t use = 0; use < api_use_count(); use++) {
        fail_each_allocation(use);
    }
    fail_each_set_up("salesman", 49, SG_METHOD_AUTO);
    fail_each_set_up("ea", 125, SG_METHOD_AUTO);
    fail_each_set_up("chimera", 72, SG_METHOD_EXACT);
    return check_summary();
}
