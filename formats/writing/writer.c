#include "formats/writing/writer.h"

#include "formats/text/fields.h"
#include "model/hamiltonians/dense.h"
#include "spinglass/family.h"
#include "support/number.h"

#include <math.h>

/* What a weight of the instance adds to the pair, to each of its variables and to the constant.
 * All are powers of two or 0, so a conversion loses no digit of a pair. */
typedef struct shares {
    double pair, linear, constant;
} shares;

typedef struct gathering {
    sg_writer *writer;
    shares of_pair, of_linear;
    sg_sum constant;
    double unit; /* of the sums: that of a generated Hamiltonian makes them whole, and so exact */
} gathering;

/* With s = 2x - 1 for a bit x, and s s' = 1 - 2c for an edge c of a cut. */
static void find_shares(sg_problem from, sg_problem to, gathering *self) {
    const shares in_spins = from == SG_PROBLEM_QUBO     ? (shares){0.25, 0.25, 0.25}
                            : from == SG_PROBLEM_MAXCUT ? (shares){-0.5, 0, 0.5}
                                                        : (shares){1, 0, 0};
    const double spin = to == SG_PROBLEM_QUBO ? 2 : 1, shift = 1 - spin;
    const double bit = from == SG_PROBLEM_QUBO ? 0.5 : 1;
    self->of_linear = (shares){0, bit * spin, 1 - bit + bit * shift};
    self->of_pair =
        to == SG_PROBLEM_MAXCUT
            ? (shares){-2 * in_spins.pair, in_spins.linear, in_spins.constant + in_spins.pair}
            : (shares){in_spins.pair * spin * spin,
                       (in_spins.linear + in_spins.pair * shift) * spin,
                       in_spins.constant + (2 * in_spins.linear + in_spins.pair * shift) * shift};
}

static sg_status take_unit(const sg_dense_row *row, void *unit, sg_error *error) {
    (void)error;
    *(double *)unit = row->unit;
    return SG_OK;
}

/* Counts the pairs of row i in starts[i + 2], so that placing them leaves the starts right. */
static sg_status count_term(const uint32_t *indices, size_t degree, double weight, void *user,
                            sg_error *error) {
    (void)error;
    gathering *self = user;
    const bool square = degree == 2 && indices[0] == indices[1]; /* of a spin, and so 1 */
    const shares share = square ? (shares){0, 0, 1} : degree == 2 ? self->of_pair : self->of_linear;
    if (self->unit != 1 && degree == 1) { /* a field is no multiple of the unit, and comes later */
        return SG_OK;
    }
    weight = self->unit == 1 ? weight : rint(weight / self->unit);
    sg_sum_add(&self->constant, share.constant * weight);
    for (size_t k = 0; k < degree; k++) {
        sg_sum_add(&self->writer->diagonal[indices[k]],
                   share.linear * weight / self->writer->report.factor);
    }
    self->writer->starts[indices[0] + 2] += share.pair != 0;
    self->writer->ends_at_last &= share.pair == 0 || indices[degree - 1] + 1 < self->writer->n;
    return SG_OK;
}

static sg_status count_terms(gathering *self) {
    sg_writer *writer = self->writer;
    const sg_instance *instance = writer->instance;
    if (sg_instance_mixture(instance)) {
        SG_TRY(sg_dense_visit(instance->hamiltonian, take_unit, &self->unit, writer->error));
    }
    SG_TRY(sg_instance_visit(instance, SG_AS_GIVEN, count_term, self, writer->error));
    const double unit = self->unit;
    if (unit == 1) {
        return SG_OK;
    }
    const double *fields = sg_dense_fields(instance->hamiltonian);
    self->unit = 1;
    self->constant = (sg_sum){unit * sg_sum_value(self->constant), 0};
    for (uint32_t i = 0; i < writer->n; i++) {
        writer->diagonal[i] = (sg_sum){unit * sg_sum_value(writer->diagonal[i]), 0};
        SG_TRY(fields ? count_term(&i, 1, fields[i], self, writer->error) : SG_OK);
    }
    return SG_OK;
}

static sg_status place_pair(const uint32_t *indices, size_t degree, double weight, void *user,
                            sg_error *error) {
    (void)error;
    const gathering *self = user;
    sg_writer *writer = self->writer;
    if (degree == 2 && indices[0] != indices[1]) {
        const size_t place = writer->starts[indices[0] + 1]++;
        writer->columns[place] = indices[1];
        writer->weights[place] =
            self->of_pair.pair / writer->report.factor * weight + 0.0; /* no -0 */
    }
    return SG_OK;
}

static double diagonal(const sg_writer *writer, size_t i) {
    return sg_sum_value(writer->diagonal[i]);
}

/* A QUBO lists its whole diagonal: qbsolv needs it, and it tells Biq Mac's files from graphs. */
static bool lists_diagonal(const sg_writer *writer, size_t i) {
    return writer->report.problem == SG_PROBLEM_QUBO || diagonal(writer, i) != 0 ||
           (writer->ends_at_last && i + 1 == writer->n);
}

sg_status sg_gather_pairs(sg_writer *writer, sg_problem problem, sg_sense sense, unsigned traits) {
    const sg_instance *instance = writer->instance;
    if (instance->problem == SG_PROBLEM_MAXSAT) {
        return sg_fail(writer->error, SG_UNSUPPORTED,
                       "a %s file has no place for clauses; give --format cnf, wcnf or terms",
                       writer->format->name);
    }
    const sg_problem own = sg_instance_has_bits(instance)           ? SG_PROBLEM_QUBO
                           : instance->problem == SG_PROBLEM_MAXCUT ? SG_PROBLEM_MAXCUT
                                                                    : SG_PROBLEM_ISING;
    sg_export_report *report = &writer->report;
    report->problem = problem ? problem : own;
    report->sense = sense                                  ? sense
                    : report->problem == SG_PROBLEM_MAXCUT ? SG_MAXIMIZE
                                                           : SG_MINIMIZE;
    /* A cut takes the couplings of spins as they are. */
    report->factor = (report->sense == instance->sense ? 1 : -1) *
                     (problem == SG_PROBLEM_MAXCUT && own != problem ? 2 : 1);
    gathering self = {writer, .constant = {sg_instance_constant(instance), 0}, .unit = 1};
    find_shares(own, report->problem, &self);
    self.of_pair.pair /= (traits & SG_SYMMETRIC) && report->problem == SG_PROBLEM_QUBO ? 2 : 1;
    writer->ends_at_last = traits & SG_OPEN_LIST;
    const double pairs = instance->kind->size(instance);
    SG_TRY(sg_require_memory(24 * (double)writer->n + 12 * pairs, "writing the instance",
                             writer->error));
    writer->starts = sg_pool_take(&writer->pool, writer->n + 2, sizeof *writer->starts);
    writer->diagonal = sg_pool_take(&writer->pool, writer->n, sizeof *writer->diagonal);
    SG_TRY(sg_pool_status(&writer->pool, writer->error));
    SG_TRY(count_terms(&self));
    for (size_t i = 0; i < writer->n; i++) {
        writer->starts[i + 2] += writer->starts[i + 1];
        report->entries += lists_diagonal(writer, i);
    }
    report->offset = sg_sum_value(self.constant);
    const bool loses_fields = report->problem == SG_PROBLEM_MAXCUT && report->entries > 0;
    if (loses_fields || (writer->whole && report->offset != 0 && !(traits & SG_KEEPS_CONSTANT))) {
        return sg_fail(writer->error, SG_UNSUPPORTED,
                       "a %s file has no place for %s; give --format coo", writer->format->name,
                       loses_fields ? "linear terms in spins" : "a constant");
    }
    const size_t count = writer->starts[writer->n + 1];
    report->entries += count;
    writer->columns = sg_pool_take_raw(&writer->pool, count, sizeof *writer->columns);
    writer->weights = sg_pool_take_raw(&writer->pool, count, sizeof *writer->weights);
    SG_TRY(sg_pool_status(&writer->pool, writer->error));
    return sg_instance_visit(instance, SG_AS_GIVEN, place_pair, &self, writer->error);
}

static void write_entry(const sg_writer *writer, size_t i, size_t j, double weight) {
    sg_output_index(writer->output, i + writer->format->first_index, ' ');
    sg_output_index(writer->output, j + writer->format->first_index, ' ');
    sg_output_real(writer->output, weight, '\n');
}

sg_status sg_write_entries(const sg_writer *writer, bool lower) {
    for (size_t i = 0; i < writer->n; i++) {
        if (lists_diagonal(writer, i)) {
            write_entry(writer, i, i, diagonal(writer, i));
        }
    }
    for (size_t i = 0; i < writer->n && sg_output_status(writer->output) == SG_OK; i++) {
        for (size_t at = writer->starts[i]; at < writer->starts[i + 1]; at++) {
            const size_t j = writer->columns[at];
            write_entry(writer, lower ? j : i, lower ? i : j, writer->weights[at]);
        }
    }
    return SG_OK;
}

/* Only pairs i < j are stored. The mirror images of row j's are needed in their stored order, so
 * next[j] keeps the place among them. */
sg_status sg_write_cells(sg_writer *writer, void (*write)(sg_output *, double, bool ends_row)) {
    const size_t n = writer->n;
    size_t *next = sg_pool_take_raw(&writer->pool, n, sizeof *next);
    SG_TRY(sg_pool_status(&writer->pool, writer->error));
    for (size_t i = 0; i < n && sg_output_status(writer->output) == SG_OK; i++) {
        size_t own = next[i] = writer->starts[i];
        for (size_t j = 0; j < n; j++) {
            size_t *at = j < i ? &next[j] : &own;
            const bool listed = *at < writer->starts[(j < i ? j : i) + 1] &&
                                writer->columns[*at] == (j < i ? i : j);
            write(writer->output,
                  i == j   ? diagonal(writer, i)
                  : listed ? writer->weights[(*at)++]
                           : 0,
                  j + 1 == n);
        }
    }
    writer->report.entries = n * n;
    return SG_OK;
}

void sg_write_comments(sg_writer *writer, const char *prefix) {
    sg_export_report *report = &writer->report;
    const sg_mixture *mixture = sg_instance_mixture(writer->instance);
    char xi[SG_MIXTURE_TEXT_LENGTH], offset[SG_NUMBER_LENGTH], field[2 * SG_NUMBER_LENGTH] = "";
    sg_output_format(writer->output, "%s spinglass-version=%d format=%s problem=%s entries=%zu",
                     prefix, SG_FILE_VERSION, writer->format->name,
                     sg_problem_name(report->problem), report->entries);
    if (mixture) {
        (void)sg_mixture_format(mixture, xi, sizeof xi);
        if (sg_instance_field(writer->instance) != 0) {
            (void)snprintf(field, sizeof field, ", field = %s",
                           sg_write_number(sg_instance_field(writer->instance), offset));
        }
        sg_output_format(writer->output,
                         "\n%s xi = %s%s%s, N = %zu, seed %llu; H = %s %s objective", prefix, xi,
                         sg_instance_distinct(writer->instance) ? ", distinct" : "", field,
                         writer->n, (unsigned long long)sg_instance_seed(writer->instance),
                         sg_write_number(report->offset, offset), report->factor < 0 ? "-" : "+");
    } else if (report->offset != 0) {
        sg_output_format(writer->output, " offset=%s",
                         sg_write_number(report->offset / report->factor, offset));
        report->offset = 0;
    }
    const double optimum = sg_instance_optimum(writer->instance);
    if (!isnan(optimum)) {
        sg_output_format(
            writer->output, " optimum=%s",
            sg_write_number((optimum - report->offset) / report->factor + 0.0, offset));
    }
    if (sg_instance_family(writer->instance)) {
        sg_output_format(writer->output, "\n%s %s", prefix,
                         sg_instance_family_text(writer->instance));
    }
    sg_output_text(writer->output, "\n");
}
