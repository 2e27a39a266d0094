/* The table of a study, which names files of instances and of samples. */
#include "formats/tables/table.h"
#include "formats/text/reserve.h"
#include "spinglass/files.h"
#include "support/files/folder.h"
#include "support/memory.h"
#include "support/texts.h"

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    TEXTS = 4,
    COLUMNS = 8
};

static const char *const names[COLUMNS] = {
    "instance",       "solver",           "samples", "setting",
    "sample_seconds", "overhead_seconds", "target",  "size"};

typedef struct study_reader {
    sg_study study;
    sg_input input;
    sg_texts texts;     /* all that the rows point to */
    struct stat *files; /* of each of those texts that is a path */
    size_t row_room, file_room, column[COLUMNS];
} study_reader;

/* A unit in brackets would change the meaning of a column. */
static bool has_name(sg_text cell, const char *name) {
    return !sg_text_has(cell, '(') && !sg_text_has(cell, '[') &&
           sg_is_one_of(cell, sg_word_of(sg_text_of(name)).text);
}

static bool names_instances(void *user) {
    const sg_text_table *table = user;
    bool found = false;
    for (sg_fields cells = sg_fields_of(table->header.text, table->separator);
         sg_fields_left(&cells);) {
        found |= has_name(sg_next_field(&cells), names[0]);
    }
    return found;
}

static sg_status read_header(study_reader *reader, sg_text_table *table) {
    sg_input *input = &reader->input;
    input->line = table->lines[0].number;
    SG_EXPECT(
        input, sg_find_header(table, false, names_instances, table),
        "a study begins with the names of its columns: instance,solver,samples,sample_seconds");
    if (table->first_row > 1) {
        sg_note(reader, "the study's lines above its header are passed over: %zu",
                table->first_row - 1);
    }
    input->line = table->header.number;
    sg_cells cells;
    sg_split_cells(sg_fields_of(table->header.text, table->separator), &cells);
    table->width = cells.count;
    for (size_t k = 0; k < COLUMNS; k++) {
        reader->column[k] = SG_NO_COLUMN;
    }
    for (size_t c = 0; c < cells.count; c++) {
        size_t k = 0;
        while (k < COLUMNS && !has_name(cells.cell[c], names[k])) {
            k++;
        }
        if (k < COLUMNS) {
            SG_EXPECT(input, reader->column[k] == SG_NO_COLUMN, "two columns are named %s",
                      names[k]);
            reader->column[k] = c;
        } else if (sg_text_length(cells.cell[c]) > 0) {
            sg_note(reader, "the study's column \"%s\" is passed over",
                    sg_excerpt_of(cells.cell[c]).text);
        }
    }
    input->line = 0;
    return SG_OK;
}

/* A path is relative to the table, and keeps the spelling that its file had first. */
static sg_status read_text(study_reader *reader, sg_text cell, bool is_path, const char **text) {
    sg_input *input = &reader->input;
    const char *slash = is_path && *cell.begin != '/' ? strrchr(input->name, '/') : NULL;
    char whole[SG_PATH_LENGTH];
    SG_TRY(sg_path(whole, input->error, "%.*s%.*s", slash ? (int)(slash + 1 - input->name) : 0,
                   input->name, (int)sg_text_length(cell), cell.begin));
    for (char *at = whole; (at = strstr(at, "\"\"")); at++) {
        memmove(at, at + 1, strlen(at));
    }
    struct stat file = {0};
    SG_EXPECT(input, !is_path || stat(whole, &file) == 0, "there is no file %.300s", whole);
    size_t k = is_path ? 0 : reader->texts.count;
    while (k < reader->texts.count &&
           (reader->files[k].st_ino != file.st_ino || reader->files[k].st_dev != file.st_dev)) {
        k++;
    }
    if (k == reader->texts.count) {
        SG_TRY(SG_RESERVE(reader->files, reader->file_room, k + 1, input->error));
        SG_TRY(sg_texts_append(&reader->texts, whole, strlen(whole), input->error));
        reader->files[k] = file;
    }
    *text = reader->texts.items[k];
    return SG_OK;
}

static sg_status read_row(study_reader *reader, const sg_text_table *table, sg_text line) {
    sg_input *input = &reader->input;
    sg_study *study = &reader->study;
    sg_cells cells;
    sg_split_cells(sg_fields_of(line, table->separator), &cells);
    SG_EXPECT(input, cells.count <= table->width, "the row has more cells than there are columns");
    const char *texts[TEXTS] = {0};
    double numbers[COLUMNS - TEXTS] = {NAN, NAN, NAN, NAN};
    for (size_t k = 0; k < COLUMNS; k++) {
        const sg_text cell = sg_cell(&cells, reader->column[k]);
        if (sg_text_length(cell) > 0 && !sg_text_is(cell, "nan") && !sg_text_is(cell, "NA")) {
            SG_TRY(k < TEXTS ? read_text(reader, cell, k % 2 == 0, &texts[k])
                             : sg_cell_weight(input, cell, table->separator, &numbers[k - TEXTS]));
        }
    }
    const sg_study_row row = {texts[0],   texts[1],   texts[2],   texts[3],
                              numbers[0], numbers[1], numbers[2], numbers[3]};
    SG_EXPECT(input, row.instance, "the row names no instance");
    for (size_t k = 0; row.samples && k < study->count; k++) {
        SG_EXPECT(input,
                  study->rows[k].samples != row.samples || study->rows[k].instance != row.instance,
                  "an earlier row has the samples %.300s too", row.samples);
    }
    SG_TRY(SG_RESERVE(study->rows, reader->row_room, study->count + 1, input->error));
    study->rows[study->count++] = row;
    return SG_OK;
}

static sg_status read_study(study_reader *reader) {
    sg_input *input = &reader->input;
    sg_text_table table;
    SG_TRY(sg_table_look(input, SG_STUDY_TABLE, 0, &table));
    SG_TRY(table.count > 0 ? read_header(reader, &table) : SG_OK);
    for (sg_text line; table.count > 0 && sg_next_row(&table, input, &line);) {
        if (sg_is_among_rows(&table, input) && *line.begin != '#') {
            SG_TRY(read_row(reader, &table, line));
        }
    }
    SG_TRY(input->status);
    SG_EXPECT(input, reader->study.count > 0, "the study has no rows");
    return sg_settle_marks(input);
}

sg_status sg_study_read(const char *path, sg_study **study, sg_error *error) {
    *study = NULL;
    study_reader *reader = sg_allocate(1, sizeof *reader);
    if (!reader) {
        return sg_out_of_memory(error);
    }
    sg_status status = sg_input_open(&reader->input, path, NULL, 0);
    status = status == SG_OK ? read_study(reader) : status;
    sg_input_close(&reader->input, status, error);
    reader->study.notes = reader->input.notes;
    *study = status == SG_OK ? &reader->study : NULL;
    sg_study_free(status == SG_OK ? NULL : &reader->study);
    return status;
}

void sg_study_free(sg_study *study) {
    study_reader *reader = (study_reader *)study;
    if (reader) {
        sg_texts_release(&reader->texts);
        free(reader->files);
        free(study->rows);
        free(reader);
    }
}
