/* A graph whose variables are the nodes that occur, from a table or an array. */
#include "formats/reading/probe.h"

static sg_match probe(const sg_probe *file) {
    return sg_probe_edges(file, false);
}

static sg_status read_edges(sg_reader *reader) {
    if (!sg_bytes_start_with(&reader->input.bytes, SG_NPY_MAGIC)) {
        return sg_read_edge_table(reader);
    }
    SG_EXPECT(&reader->input, !reader->options.columns && !reader->options.header,
              "--columns and --header are for text, not for an array");
    sg_npy array;
    SG_TRY(sg_npy_header(&reader->input, &array));
    return sg_read_edge_array(reader, &array);
}

const sg_format_descriptor sg_format_edges = {
    .info = {SG_FORMAT_EDGES, "edges", ".edges .edgelist",
             "named edges, as of SNAP, networkx or pandas", .first_index = 0},
    .takes_vartype = true,
    .is_table = true,
    .probe = probe,
    .read = read_edges};
