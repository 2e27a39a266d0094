/* Statuses, progress and threads, and the rules that the whole API follows.
 *
 * Errors. A function that can fail returns an sg_status, which is 0 on success, and puts the cause
 * in `error` unless that is NULL. The library never exits, and prints only to a stream that it is
 * given. BLIS and the OpenMP runtime are the exception: they abort if they cannot get their own
 * buffers or threads.
 *
 * Ownership. What a function puts behind a `T **` is the caller's, to be released with the free
 * function of its type, which accepts NULL. Pointers inside a result last as long as the result. A
 * pointer that a function returns belongs to the handle that was asked, or else is never freed.
 *
 * Options. Fill an options struct with its init function, giving `sizeof` the struct, and then
 * change fields. Never allocate a result yourself. Both may gain fields at the end, and enums may
 * gain values, so that a program built against version 1 works with every later libspinglass.so.1.
 *
 * Threads. Separate handles may be used from separate threads, and threads may share a mixture, or
 * an instance that is not lazy. A process may fork between calls, and use the library and its
 * handles in both parent and child. Built by gcc 8, it has one thread in the child. */
#ifndef SPINGLASS_CORE_H
#define SPINGLASS_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__cplusplus)
#define SG_API extern "C" __attribute__((visibility("default")))
#else
#define SG_API __attribute__((visibility("default")))
#endif

/* The version of these headers. */
#define SG_VERSION "1.1.0"

/* How a call ended. */
typedef enum sg_status {
    SG_OK = 0,
    SG_INVALID = 1,       /* a bad argument or input file */
    SG_UNSUPPORTED = 2,   /* a combination that the library does not cover */
    SG_TOO_LARGE = 3,     /* past a stated limit or the machine's memory; nothing was allocated */
    SG_NO_MEMORY = 4,     /* an allocation failed */
    SG_IO_ERROR = 5,      /* reading, writing or running a program failed */
    SG_NOT_CONVERGED = 6, /* a numerical method gave up */
    SG_CANCELLED = 7      /* the progress callback asked to stop */
} sg_status;

/* Why a call failed: the status that it returned, and a sentence for the user. */
typedef struct sg_error {
    sg_status status;
    char message[1020];
} sg_error;

/* How far a long call has come. */
typedef struct sg_progress {
    const char *stage; /* what is being done, in a few words */
    double fraction;   /* in [0, 1], or NaN if unknown */
    double value;      /* the best value so far, or NaN */
} sg_progress;

/* Called now and then on the caller's own thread, with the `progress_user` of the options. Returns
 * true to go on, and false to stop. A search then gives its best solution so far, and a call that
 * has no result yet gives SG_CANCELLED. */
typedef bool (*sg_progress_fn)(const sg_progress *progress, void *user);

/* The version of the library that is loaded; SG_VERSION is that of the headers. */
SG_API const char *sg_version(void);

/* The kernels in use: "reference", "avx2", "avx512" or "neon". The best that the CPU runs is
 * chosen, unless the environment variable SPINGLASS_ISA names a lower one. */
SG_API const char *sg_instruction_set(void);

/* The BLIS version and the configuration that it runs, such as "0.9.0 haswell". */
SG_API const char *sg_blis_configuration(void);

/* The number for the environment variable BLIS_ARCH_TYPE that selects the configuration of this
 * name, or -1. For NULL it is that of a faster one than BLIS would choose, on a CPU newer than it
 * knows, or else -1. The library never changes the environment: set the variable before BLIS's
 * first use, as the command does. */
SG_API int sg_blis_arch_type(const char *name);

/* Sets the number of OpenMP threads for calls made from this thread; 0 gives one for each core that
 * the affinity mask and the CPU quota allow. Results have the same bits on any number, unless a
 * time budget ends the work. An IAMP run takes its gradients on the number that was set when it was
 * created. */
SG_API void sg_set_threads(size_t threads);

/* The number of threads that a call from this thread would use. */
SG_API size_t sg_threads(void);

/* Whether the library could write `path`, which it leaves as it is: ask before long work. */
SG_API sg_status sg_atomic_probe(const char *path, sg_error *error);

#endif
