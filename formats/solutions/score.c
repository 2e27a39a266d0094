/* The objectives of the solutions that were read. */
#include "formats/solutions/sample_reader.h"
#include "model/instances/instance.h"
#include "support/memory.h"

#include <stdlib.h>

/* The best is the most feasible. Slack bits are left out. */
sg_status sg_score_samples(sg_sample_reader *reader) {
    const sg_instance *instance = reader->scored;
    const size_t n = sg_instance_variables(instance);
    sg_samples *samples = &reader->samples;
    samples->objectives = sg_allocate(samples->count, sizeof *samples->objectives);
    SG_TRY(samples->objectives ? SG_OK : sg_out_of_memory(reader->input.error));
    size_t fewest = SIZE_MAX, differing = 0;
    for (size_t row = 0; row < samples->count; row++) {
        int8_t *solution = samples->solutions + row * n;
        const int8_t *read = samples->solutions + row * reader->digits;
        double *objective = &samples->objectives[row];
        for (size_t i = 0; i < n; i++) {
            solution[i] = (int8_t)sg_instance_value(instance, read[i] > 0 ? 1 : -1);
        }
        SG_TRY(sg_instance_objective(instance, solution, objective, reader->input.error));
        const size_t broken = sg_instance_faults(instance, solution);
        if (broken < fewest ||
            (broken == fewest &&
             sg_instance_sign(instance) * (*objective - samples->objectives[samples->best]) > 0)) {
            samples->best = row;
            fewest = broken;
        }
        differing += instance == reader->instance && (broken == 0 || !instance->program) &&
                     fabs(reader->energies[row] - *objective) > 1e-5 * (1 + fabs(*objective));
    }
    if (differing > 0) {
        sg_note(reader,
                "solutions whose energy in the file is not their objective here, as for "
                "another model, offset or sign: %zu",
                differing);
    }
    return SG_OK;
}

/* Compares each solution with its reverse, where the order of a string was not given. */
sg_status sg_check_bit_order(sg_sample_reader *reader) {
    const sg_instance *instance = reader->scored;
    const sg_samples *samples = &reader->samples;
    const size_t n = reader->digits;
    int8_t *reverse = sg_allocate(n, sizeof *reverse);
    sg_status status = reverse ? SG_OK : sg_out_of_memory(reader->input.error);
    double best[2] = {-INFINITY, -INFINITY};
    bool differs = false;
    for (size_t row = 0; status == SG_OK && row < samples->count; row++) {
        const int8_t *both[2] = {samples->solutions + row * n, reverse};
        double scores[2] = {0, 0};
        for (size_t i = 0; i < n; i++) {
            reverse[i] = both[0][n - 1 - i];
        }
        for (size_t k = 0; status == SG_OK && k < 2; k++) {
            status = sg_instance_score(instance, both[k], &scores[k], reader->input.error);
            best[k] = fmax(best[k], scores[k]);
        }
        differs |= !sg_is_near(scores[0], scores[1], 1e-12);
    }
    free(reverse);
    SG_TRY(status);
    const bool matters = reader->options.best_only ? !sg_is_near(best[0], best[1], 1e-12) : differs;
    const bool assumed = reader->starts || (reader->strings == SG_BARE_STRINGS &&
                                            (!reader->needs_order || reader->options.best_only));
    SG_EXPECT(&reader->input, !matters || assumed,
              "the objectives depend on the order of the bits; give --bit-order left if variable 0 "
              "comes first, or --bit-order qiskit if it comes last");
    if (differs) {
        sg_note(reader, "each string was taken to begin with variable 0; Qiskit's end with it, and "
                        "need --bit-order qiskit");
    }
    return SG_OK;
}

/* A device's samples are better than their mirror images on average, unless their sign is wrong.
 * Bits with names may be a circuit's or dimod's, whose signs are opposite. */
sg_status sg_check_bit_sign(sg_sample_reader *reader) {
    const bool named_bits = reader->options.bit_order == SG_BIT_ORDER_QISKIT_Z &&
                            !reader->reversed && reader->other == 0;
    if (!sg_reads_spins(reader) || !(reader->reversed || named_bits)) {
        return SG_OK;
    }
    const sg_samples *samples = &reader->samples;
    double sums[2] = {0, 0};
    for (size_t row = 0; row < samples->count; row++) {
        int8_t *spins = samples->solutions + row * reader->digits;
        double scores[2] = {0, 0};
        for (size_t k = 0; k < 2; k++) { /* two flips leave the row as it was */
            SG_TRY(sg_instance_score(reader->scored, spins, &scores[k], reader->input.error));
            sums[k] += scores[k] * (double)samples->occurrences[row];
            for (size_t i = 0; i < reader->digits; i++) {
                spins[i] = (int8_t)-spins[i];
            }
        }
        SG_EXPECT(&reader->input, !named_bits || sg_is_near(scores[0], scores[1], 1e-12),
                  "--bit-order qiskit-z is for strings of bits, and these bits have names or "
                  "indices; write them as the spins -1 and +1");
    }
    if (reader->reversed && sums[1] > sums[0] && !sg_is_near(sums[0], sums[1], 1e-9)) {
        sg_note(reader,
                "the samples score better with every spin flipped; if the bit 1 is the spin %s",
                reader->options.bit_order == SG_BIT_ORDER_QISKIT
                    ? "-1, as for Z, give --bit-order qiskit-z"
                    : "+1, give --bit-order qiskit");
    }
    return SG_OK;
}
