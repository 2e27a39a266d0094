/* Checkpoints, in the format that docs/reference/stored-files.md describes. */
#include "solvers/iamp/run.h"

#include "model/instances/instance.h"
#include "support/error.h"
#include "support/files/atomic_file.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

static const char magic[16] = "spinglass-iamp\n";
enum {
    FORMAT_VERSION = 1,
    SETTING_COUNT = 12
};
static const char *const setting_names[SETTING_COUNT] = {
    "N",           "instance",         "steps",
    "starts",      "first start",      "seed",
    "form",        "rounding",         "orthogonalization",
    "random step", "beta or controls", "branching"};

typedef struct header {
    char magic[sizeof magic];
    uint64_t version;
    uint64_t settings[SETTING_COUNT];
    sg_iamp_clock clock;
} header;

typedef enum direction {
    SAVING,
    CHECKING,
    LOADING
} direction;

typedef struct channel {
    FILE *file;
    direction direction;
    uint64_t checksum;
    bool cut_short;
} channel;

static uint64_t extend_checksum(uint64_t checksum, const void *bytes, size_t size) {
    return size > 0 ? crc32_z(checksum, bytes, size) : checksum;
}

static header describe(const sg_iamp *iamp) {
    const sg_iamp_options *options = &iamp->options;
    uint64_t beta = 0;
    if (!options->controls) {
        memcpy(&beta, &options->beta, sizeof beta);
    }
    const uint64_t branching =
        extend_checksum(0, iamp->branch_positions, options->branch_count * sizeof(uint64_t));
    const uint64_t form = (uint64_t)options->form | (uint64_t)options->uneven_steps << 8;
    header made = {.version = FORMAT_VERSION,
                   .settings = {iamp->n, iamp->instance->kind->checksum(iamp->instance),
                                options->steps, options->starts, options->first_start,
                                options->seed, form, options->rounding, iamp->ring_length,
                                options->random_steps, beta, branching},
                   .clock = iamp->clock};
    memcpy(made.magic, magic, sizeof magic);
    return made;
}

static void transfer(channel *through, void *bytes, size_t size) {
    if (through->direction == SAVING) {
        (void)fwrite(bytes, 1, size, through->file);
        through->checksum = extend_checksum(through->checksum, bytes, size);
        return;
    }
    char piece[4096];
    for (size_t done = 0; done < size && !through->cut_short; done += sizeof piece) {
        const size_t length = size - done < sizeof piece ? size - done : sizeof piece;
        void *target = through->direction == LOADING ? (char *)bytes + done : piece;
        through->cut_short = fread(target, 1, length, through->file) != length;
        through->checksum =
            extend_checksum(through->checksum, target, through->cut_short ? 0 : length);
    }
}

static void transfer_vectors(channel *through, const sg_iamp *iamp, float *vectors, size_t count) {
    for (size_t k = 0; k < count; k++) {
        transfer(through, vectors + k * iamp->stride, iamp->n * sizeof *vectors);
    }
}

static void transfer_state(channel *through, const sg_iamp *iamp, size_t increments) {
    for (size_t start = 0; start < iamp->options.starts; start++) {
        const size_t offset = start * iamp->stride;
        transfer(through, &iamp->starts[start], sizeof *iamp->starts);
        transfer_vectors(through, iamp, iamp->m + offset, 1);
        transfer_vectors(through, iamp, iamp->x + offset, 1);
        transfer_vectors(through, iamp, iamp->prediction + offset, 1);
        transfer_vectors(through, iamp, iamp->previous + offset, 1);
        transfer_vectors(through, iamp, iamp->ring + offset * iamp->ring_length, iamp->ring_length);
        transfer_vectors(through, iamp, iamp->basis + offset * iamp->basis_length,
                         iamp->basis_length ? increments : 0);
        transfer(through, iamp->spins + offset, iamp->n);
    }
}

sg_status sg_iamp_save(const sg_iamp *iamp, const char *path, sg_error *error) {
    SG_TRY(sg_instance_require(iamp->instance, SG_FEATURE_FIXED, "a checkpoint", error));
    SG_TRY(sg_iamp_require_whole(iamp, error));
    if (iamp->hamiltonian->share > 0) {
        return SG_OK;
    }
    sg_atomic_file file;
    SG_TRY(sg_atomic_open(&file, path, error));
    channel through = {.file = file.stream, .direction = SAVING};
    header written = describe(iamp);
    transfer(&through, &written, sizeof written);
    transfer_state(&through, iamp, iamp->clock.increments);
    (void)fwrite(&through.checksum, sizeof through.checksum, 1, file.stream);
    return sg_atomic_commit(&file, error);
}

static sg_status check_header(const sg_iamp *iamp, const header *found, const char *path,
                              sg_error *error) {
    if (memcmp(found->magic, magic, sizeof magic) != 0) {
        return sg_fail(error, SG_INVALID, "%s is not an IAMP checkpoint", path);
    }
    if (found->version != FORMAT_VERSION) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "%s has checkpoint format %llu; this release reads %d", path,
                       (unsigned long long)found->version, FORMAT_VERSION);
    }
    const header expected = describe(iamp);
    for (size_t k = 0; k < SETTING_COUNT; k++) {
        if (found->settings[k] != expected.settings[k]) {
            return sg_fail(error, SG_INVALID, "%s is the checkpoint of a run with different %s",
                           path, setting_names[k]);
        }
    }
    return SG_OK;
}

static sg_status read_through(sg_iamp *iamp, FILE *file, direction reading, const char *path,
                              sg_error *error) {
    rewind(file);
    header found = {0};
    channel through = {.file = file, .direction = LOADING};
    transfer(&through, &found, sizeof found);
    if (!through.cut_short || memcmp(found.magic, magic, sizeof magic) != 0) {
        SG_TRY(check_header(iamp, &found, path, error));
    }
    const sg_iamp_clock *clock = &found.clock;
    const bool possible =
        clock->position <= iamp->options.steps && clock->increments <= clock->position &&
        clock->previous <= clock->position && clock->branches <= iamp->options.branch_count;
    through.direction = reading;
    transfer_state(&through, iamp, possible ? clock->increments : 0);
    uint64_t checksum = 0;
    if (!possible || fread(&checksum, sizeof checksum, 1, file) != 1 ||
        checksum != through.checksum || fgetc(file) != EOF) {
        return sg_fail(error, SG_INVALID, "the checkpoint %s is damaged or cut short", path);
    }
    if (reading == LOADING) {
        iamp->clock = *clock;
        iamp->gradient_ready = iamp->half_stepped = false;
    }
    return SG_OK;
}

sg_status sg_iamp_restore(sg_iamp *iamp, const char *path, sg_error *error) {
    SG_TRY(sg_instance_require(iamp->instance, SG_FEATURE_FIXED, "a checkpoint", error));
    FILE *file = path ? fopen(path, "rb") : NULL;
    if (!file) {
        const sg_status status = errno == ENOMEM ? SG_NO_MEMORY : SG_IO_ERROR;
        return sg_fail(error, status, "cannot read %s: %s", path ? path : "NULL", strerror(errno));
    }
    /* A bad file must leave the run as it was. */
    sg_status status = read_through(iamp, file, CHECKING, path, error);
    if (status == SG_OK) {
        status = read_through(iamp, file, LOADING, path, error);
    }
    (void)fclose(file);
    return status;
}
