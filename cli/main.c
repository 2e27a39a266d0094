#include "cli/mpi/launcher.h"
#include "cli/mpi/ranks.h"
#include "cli/parsing/arguments.h"
#include "cli/threads.h"
#include "support/error.h"
#include "support/system/cores.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_THREADS = 1024
};

static int exit_status(sg_status status) {
    switch (status) {
    case SG_OK:
        return 0;
    case SG_INVALID:
    case SG_UNSUPPORTED:
    case SG_TOO_LARGE:
        return 2;
    case SG_NOT_CONVERGED:
        return 3;
    case SG_CANCELLED:
        return 130;
    default:
        return 1;
    }
}

/* BLIS reads the variable once, and before version 2 takes only numbers. */
static sg_status choose_blis_configuration(sg_error *error) {
    const char *wanted = getenv("BLIS_ARCH_TYPE");
    if (wanted && *wanted && !wanted[strspn(wanted, "0123456789")]) {
        return SG_OK;
    }
    const int number = sg_blis_arch_type(wanted);
    if (number >= 0) {
        char text[16];
        (void)snprintf(text, sizeof text, "%d", number);
        return setenv("BLIS_ARCH_TYPE", text, 1) == 0 ? SG_OK : sg_out_of_memory(error);
    }
    return wanted ? sg_fail(error, SG_INVALID,
                            "BLIS_ARCH_TYPE must be a configuration's name, such as haswell, or "
                            "its number, not \"%s\"",
                            wanted)
                  : SG_OK;
}

/* The library passes over an unknown name, which would hide a typo. */
static sg_status check_environment(sg_error *error) {
    const char *isa = getenv("SPINGLASS_ISA");
    if (isa && *isa && strcmp(isa, "avx512") != 0 && strcmp(isa, "avx2") != 0 &&
        strcmp(isa, "neon") != 0 && strcmp(isa, "reference") != 0) {
        return sg_fail(error, SG_INVALID,
                       "SPINGLASS_ISA must be reference, avx2, avx512 or neon, not %s", isa);
    }
    return choose_blis_configuration(error);
}

static sg_status run_command(const cli_command *command, size_t count, const char **words,
                             sg_error *error) {
    cli_arguments arguments;
    SG_TRY(cli_parse(command, count, words, &arguments, error));
    if (cli_has(&arguments, "help")) {
        return cli_print_help(&arguments, error);
    }
    size_t threads = cli_default_threads(sg_usable_cores());
    SG_TRY(cli_size(&arguments, "threads", 1, MAX_THREADS, &threads, error));
    sg_set_threads(cli_usable_threads(threads));
    return command->run(&arguments, error);
}

/* The common options may come before the command's name. Moves the name to the front. */
static void bring_command_forward(size_t count, const char **words) {
    size_t name = 0;
    while (name < count && words[name][0] == '-') {
        name += strcmp(words[name], "--threads") == 0 ? 2 : 1;
    }
    if (name < count) {
        const char *command = words[name];
        memmove(words + 1, words, name * sizeof *words);
        words[0] = command;
    }
}

static sg_status run(size_t count, char **argv, sg_error *error) {
    const char **words = (const char **)argv + 1;
    SG_TRY(check_environment(error));
    if (count == 0) {
        cli_print_overview(stderr);
        return sg_fail(error, SG_INVALID, "no command given");
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("spinglass %s (kernels: %s; BLIS %s)\n", sg_version(), sg_instruction_set(),
               sg_blis_configuration());
        return SG_OK;
    }
    if (strcmp(words[0], "help") == 0 || strcmp(words[0], "-h") == 0) {
        words[0] = "--help";
    }
    bring_command_forward(count, words);
    if (strcmp(words[0], "--help") == 0) {
        cli_print_overview(stdout);
        return SG_OK;
    }
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp(words[0], (*command)->name) == 0) {
            const cli_launcher launcher = cli_launcher_find();
            if ((*command)->unbound || launcher.size > 1 || (launcher.mpi && launcher.size < 0)) {
                cli_restart_unbound(argv);
            }
            return run_command(*command, count - 1, words + 1, error);
        }
    }
    if (count == 2 && strcmp(words[1], "--help") == 0 && cli_print_list(words[0])) {
        return SG_OK;
    }
    return sg_fail(error, SG_INVALID, "unknown command \"%s\"; see spinglass --help", words[0]);
}

int main(int argc, char **argv) {
    (void)signal(SIGXFSZ, SIG_IGN); /* a limit on file sizes then fails a write, with a message */
    sg_error error = {0};
    sg_status status = run((size_t)argc - 1, argv, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == SG_OK) {
        status = sg_fail(&error, SG_IO_ERROR, "cannot write the output: %s", strerror(errno));
    }
    if (status != SG_OK && error.message[0]) {
        (void)fprintf(stderr, "spinglass: %s\n", error.message);
    }
    /* Ranks wait here for each other. One that failed first would get the rest killed unheard. */
    cli_ranks_finish();
    return exit_status(status);
}
