/* The graph that a family draws an instance on. */
#include "formats/text/number.h"
#include "spinglass/files.h"
#include "support/error.h"

#include <string.h>

enum {
    NUMBER_LIMIT = 10000000
};

/* Whether the name is a whole number below the limit, without leading zeros. */
static bool is_number(const char *name, uint64_t *number) {
    const char *end = name ? sg_scan_count(name, number) : NULL;
    return end && !*end && *number < NUMBER_LIMIT && (*name != '0' || !name[1]);
}

/* Files that we write hold only indices, so without this they would couple qubits that the
 * processor does not. */
static sg_status number_by_names(sg_instance **graph, sg_error *error) {
    sg_term_arrays *terms = NULL;
    sg_status status = sg_instance_term_arrays(*graph, &terms, error);
    bool numbers = status == SG_OK && terms->indices && terms->entries > 0;
    size_t n = 0;
    for (size_t k = 0; numbers && k < terms->entries; k++) {
        uint64_t number = 0;
        numbers = is_number(sg_instance_variable_name(*graph, terms->indices[k]), &number);
        terms->indices[k] = (size_t)number;
        n = number < n ? n : (size_t)number + 1;
    }
    if (numbers || status != SG_OK) {
        sg_instance_free(*graph);
        *graph = NULL;
    }
    if (numbers) {
        status = sg_instance_from_terms(SG_MINIMIZE, n, terms->count, terms->degrees,
                                        terms->indices, terms->weights, graph, error);
    }
    sg_term_arrays_free(terms);
    return status;
}

sg_status sg_graph_read(const char *path, sg_instance **graph, sg_error *error) {
    const sg_read_options as_edges = {sizeof as_edges, .problem = SG_PROBLEM_MAXCUT};
    sg_file_content *file = NULL; /* a pipe can be read only once */
    *graph = NULL;
    SG_TRY(sg_file_unpack(path, &file, error));
    const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
    sg_status status = sg_instance_read_memory(file->bytes, file->length, name, NULL, graph, NULL);
    if (status != SG_OK) {
        status = sg_instance_read_memory(file->bytes, file->length, name, &as_edges, graph, error);
    }
    sg_file_content_free(file);
    return status == SG_OK ? number_by_names(graph, error) : status;
}
