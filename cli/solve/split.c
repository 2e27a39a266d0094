#include "cli/solve/split.h"

#include "cli/mpi/launcher.h"
#include "cli/mpi/ranks.h"
#include "cli/progress.h"
#include "spinglass/split.h"
#include "support/clock.h"
#include "support/error.h"
#include "support/memory.h"

#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* These flags follow the values in each step's sum, so that they need no message of their own. */
enum {
    INTERRUPTED,
    FAILED,
    FLAGS
};

/* A rank that fails between two sums must still join the next, or the others would wait for ever.
 * So every sum has the length of the longest, and a rank that is done joins one last sum. */
static struct {
    double *buffer;
    size_t length;
    bool interrupted, broken;
} sums;

static atomic_bool asked_to_stop;

static void note_request(int signal_number) {
    (void)signal_number;
    asked_to_stop = true;
}

static void exchange(bool failed) {
    double *flags = sums.buffer + sums.length;
    flags[INTERRUPTED] = cli_interrupted() || asked_to_stop;
    flags[FAILED] = failed;
    cli_ranks_sum(sums.buffer, sums.length + FLAGS);
    sums.interrupted = flags[INTERRUPTED] > 0;
    sums.broken = flags[FAILED] > 0;
}

static bool sum_over_ranks(double *values, size_t count, void *user) {
    (void)user;
    for (size_t done = 0; done < count && !sums.broken; done += sums.length) {
        const size_t piece = count - done < sums.length ? count - done : sums.length;
        memcpy(sums.buffer, values + done, piece * sizeof *values);
        memset(sums.buffer + piece, 0, (sums.length - piece) * sizeof *values);
        exchange(false);
        memcpy(values + done, sums.buffer, piece * sizeof *values);
    }
    return !sums.broken;
}

bool cli_split_active(void) {
    return cli_rank_count() > 1;
}

sg_status cli_split_begin(const cli_arguments *arguments, sg_error *error) {
    const bool iamp_on_model =
        arguments->operand_count == 0 && cli_says(arguments, "method", "iamp");
    const bool shareable = iamp_on_model && !cli_has(arguments, "time") &&
                           cli_refuse(arguments, cli_model_options, "", NULL) == SG_OK;
    SG_TRY(cli_ranks_start(shareable, cli_has(arguments, "threads"), error));
    if (!cli_split_active()) {
        return SG_OK;
    }
    if (!iamp_on_model) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "on several ranks, solve needs --method iamp and a model, not a file");
    }
    SG_TRY(cli_refuse(arguments, cli_model_options, "cannot be used on several ranks", error));
    if (cli_has(arguments, "time")) {
        return sg_fail(error, SG_UNSUPPORTED, "on several ranks, give --steps in place of --time");
    }
    /* Launchers pass this signal on, and kill nobody after it. */
    const struct sigaction action = {.sa_handler = note_request, .sa_flags = SA_RESTART};
    (void)sigaction(SIGUSR1, &action, NULL);
    return SG_OK;
}

/* On Ctrl-C or SIGTERM, Open MPI 5's mpiexec stops passing on what the ranks print, sends them
 * SIGTERM, and kills them a quarter of a second later, which may be within a step. */

double cli_split_checkpoint_seconds(double usual) {
    return cli_launcher_find().open_mpi ? 2 : usual;
}

void cli_split_keep_report(void) {
    const bool lost = cli_interrupted() && cli_launcher_find().open_mpi;
    const int terminal = lost ? open("/dev/tty", O_WRONLY) : -1;
    if (terminal >= 0) {
        (void)dup2(terminal, STDOUT_FILENO);
        (void)dup2(terminal, STDERR_FILENO);
        (void)close(terminal);
    }
}

/* Ranks that resumed from different steps would add up gradients of different points. */
static sg_status check_shared_checkpoint(const char *path, sg_error *error) {
    double seen_by = path && access(path, F_OK) == 0;
    cli_ranks_sum(&seen_by, 1);
    if (seen_by > 0 && seen_by < (double)cli_rank_count()) {
        return sg_fail(error, SG_IO_ERROR, "only %.0f of %zu ranks can see the checkpoint %s",
                       seen_by, cli_rank_count(), path);
    }
    return SG_OK;
}

static sg_status generate_share(const cli_arguments *arguments, const sg_solve_options *options,
                                cli_instance *loaded, sg_error *error) {
    size_t starts = options->starts ? options->starts : 1;
    SG_TRY(check_shared_checkpoint(options->checkpoint, error));
    SG_TRY(cli_size(arguments, "starts", 1, SG_IAMP_MAX_STARTS, &starts, error));
    SG_TRY(cli_model_read(arguments, loaded, error));
    const double began = sg_clock();
    SG_TRY(sg_instance_generate_share(loaded->mixture, loaded->n, loaded->seed, cli_rank(),
                                      cli_rank_count(), sum_over_ranks, NULL, &loaded->instance,
                                      error));
    loaded->seconds = sg_clock() - began;
    sums.length = starts * (sg_padded(loaded->n) + 2);
    sums.buffer = calloc(sums.length + FLAGS, sizeof *sums.buffer);
    return sums.buffer ? SG_OK : sg_out_of_memory(error);
}

sg_status cli_split_generate(const cli_arguments *arguments, const sg_solve_options *options,
                             cli_instance *loaded, sg_error *error) {
    const sg_status status =
        cli_ranks_agree(generate_share(arguments, options, loaded, error), error);
    sums.broken = status != SG_OK;
    return status;
}

bool cli_split_progress(const sg_progress *progress, void *user) {
    if (cli_rank() == 0) {
        (void)cli_progress_update(progress, user);
    }
    return !sums.interrupted;
}

sg_status cli_split_end(sg_status status, sg_error *error) {
    if (sums.buffer && !sums.broken) {
        exchange(status != SG_OK);
    } else if (sums.buffer && status == SG_IO_ERROR) {
        status = SG_OK; /* another rank failed, and has the cause */
    }
    free(sums.buffer);
    return cli_ranks_agree(status, error);
}
