#include "formats/tables/table.h"

#include "spinglass/files.h"

enum {
    HEAD_BYTES = 1 << 18,
    MOST_TITLES = 8,
    LEAST_LINES = 5,   /* however long they are */
    FIRST_COMMENTS = 4 /* of too many comments, these and the last are kept */
};

static bool is_comment(sg_text line, sg_table_kind kind) {
    if (kind == SG_LIST_TABLE || kind == SG_STUDY_TABLE) {
        return sg_is_comment(line);
    }
    /* A row with a marked label ends in a number, and a header has more such labels. */
    sg_text rest = {line.begin + 1, line.end};
    while (rest.end > rest.begin && strchr(",;| ", rest.end[-1])) {
        rest.end--;
    }
    return strchr("#%", *line.begin) &&
           (strchr(" \t#%\n", *rest.begin) ||
            !(sg_is_digit(rest.end[-1]) || sg_text_has(rest, *line.begin)));
}

/* The buffer moves as it grows, so this is done again until it has not. */
static void read_head(sg_input *input, sg_table_kind kind, size_t header, sg_text_table *table) {
    *table = (sg_text_table){.kind = kind, .columns = sg_no_columns()};
    input->holding = true;
    sg_line line;
    for (size_t bytes = 0; table->count < (bytes < HEAD_BYTES ? SG_HEAD_LINES : LEAST_LINES) &&
                           !(table->whole = !sg_input_line(input, &line.text));) {
        line.number = input->line;
        if (line.number <= header) {
            table->header = line;
        } else if (is_comment(line.text, kind)) {
            if (table->comment_count == SG_HEAD_LINES) {
                sg_line *oldest = table->comments + FIRST_COMMENTS;
                memmove(oldest, oldest + 1,
                        (--table->comment_count - FIRST_COMMENTS) * sizeof *oldest);
            }
            table->comments[table->comment_count++] = line;
        } else if (sg_has_cells(line.text)) {
            table->lines[table->count++] = line;
            bytes += sg_text_length(line.text);
        }
    }
    sg_input_rewind(input);
}

sg_text sg_without_comment(sg_text line) {
    bool quoted = false;
    for (const char *c = sg_text_has(line, '#') ? line.begin + 1 : line.end; c < line.end; c++) {
        quoted ^= c[-1] == '"';
        if (*c == '#' && !quoted && sg_is_blank(c[-1]) &&
            (c + 1 == line.end || sg_is_blank(c[1]))) {
            line.end = c;
        }
    }
    return line;
}

bool sg_is_cut_wrongly(sg_text name) {
    ptrdiff_t depth = 0;
    bool found = false;
    for (const char *c = name.begin; c < name.end; c++) {
        depth += (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
        found |= depth == 0 && strchr(",;\t|", *c);
    }
    return *name.end != '"' && (found || depth != 0 || sg_is_several_numbers(name)) &&
           !sg_is_number(name);
}

/* One point for two cells, one if they look right, and one if a weight stands beside them. */
static size_t score_cut(sg_text line, char separator, sg_table_kind kind) {
    sg_fields fields = sg_array_fields(line, separator);
    const sg_text first = sg_next_field(&fields);
    if (!sg_fields_left(&fields)) {
        return 0;
    }
    const sg_text second = sg_next_field(&fields), third = sg_next_field(&fields);
    const bool weight = sg_is_number(third) || *third.begin == '{' ||
                        (third.begin < third.end && sg_text_has(first, ',') && sg_is_number(first));
    return 1U + !(sg_is_cut_wrongly(first) || sg_is_cut_wrongly(second)) +
           (weight && kind != SG_SOLUTION_TABLE);
}

/* Each line votes for the separator that cuts it best; in a tie for the earlier, since tabs are
 * blanks too. Between equal votes the later lines decide, as titles come first. */
static char find_separator(const sg_line *lines, size_t count, sg_table_kind kind) {
    static const char separators[] = {';', '\t', '|', ',', ' '};
    size_t votes[sizeof separators] = {0}, winner = sizeof separators - 1;
    for (size_t k = 0; k < count; k++) {
        size_t best = 0, best_score = 0;
        for (size_t s = 0; s < sizeof separators; s++) {
            const size_t score = score_cut(lines[k].text, separators[s], kind);
            best = score > best_score ? s : best;
            best_score = score > best_score ? score : best_score;
        }
        winner = best_score > 0 && ++votes[best] >= votes[winner] ? best : winner;
    }
    return separators[winner];
}

sg_status sg_table_look(sg_input *input, sg_table_kind kind, size_t header, sg_text_table *table) {
    header = header == SG_NO_HEADER ? 0 : header;
    for (size_t capacity = 0; capacity != input->capacity;) {
        capacity = input->capacity;
        read_head(input, kind, header, table);
    }
    SG_TRY(input->status);
    SG_EXPECT(input, table->header.number == header, "--header is %zu, but that line is empty",
              header);
    if (header && is_comment(table->header.text, SG_MATRIX_TABLE)) {
        table->header.text = sg_comment_text(table->header.text);
    }
    table->separator = table->voted_separator = find_separator(table->lines, table->count, kind);
    return SG_OK;
}

/* A header's own separator becomes the table's if it cuts the first row too, into at most one more
 * cell for the row's number. */
static bool try_header(sg_text_table *table, sg_line header, size_t first_row, sg_header_fn accepts,
                       void *user) {
    const char voted = table->voted_separator, own = find_separator(&header, 1, SG_SOLUTION_TABLE);
    table->header = (sg_line){sg_without_comment(header.text), header.number};
    table->first_row = first_row;
    const size_t names = sg_count_fields(sg_fields_of(table->header.text, own)),
                 cells = sg_count_fields(sg_fields_of(sg_row_at(table, 0), own));
    if (table->kind == SG_STUDY_TABLE) {
        table->header = header;
        table->separator = (char)(sg_text_has(header.text, '\t')  ? '\t'
                                  : sg_text_has(header.text, ';') ? ';'
                                                                  : ',');
    } else if (names > 1 && cells > 1 && cells <= names + 1 && (own != ' ' || voted != '\t')) {
        table->separator = own;
    }
    const bool accepted = accepts(user);
    if (!accepted) {
        table->first_row = table->header.number = 0;
        table->separator = voted;
    }
    return accepted;
}

bool sg_try_line(sg_text_table *table, size_t k, sg_header_fn accepts, void *user) {
    return k < table->count && try_header(table, table->lines[k], k + 1, accepts, user);
}

/* What is left of "# columns: w, i, j", "# (w, i, j)" or "# w i j (from 0)". */
static sg_text names_in(sg_text comment) {
    sg_text text = sg_comment_text(comment);
    if (text.begin[-1] == '\t' && text.begin[-2] == ' ') { /* the first name is empty */
        text.begin--;
    }
    const char *colon = sg_text_find(text, ":");
    text.begin = colon ? colon + strspn(colon, " \t") : text.begin;
    if (text.begin >= text.end) {
        return sg_text_of("");
    }
    if (strchr("([", *text.begin) && sg_group_end(text) == text.end) {
        return (sg_text){text.begin + 1, text.end - (sg_text_length(text) > 1)};
    }
    const char *remark = sg_text_find(text, " (");
    return remark && sg_group_end((sg_text){remark - 1, text.end}) == text.end && *text.begin != '('
               ? (sg_text){text.begin, remark - 2}
               : text;
}

bool sg_try_comments(sg_text_table *table, size_t k, sg_header_fn accepts, void *user) {
    for (size_t c = table->comment_count; c-- > 0;) {
        const sg_line comment = {names_in(table->comments[c].text), table->comments[c].number};
        if (comment.number < table->lines[k].number &&
            (k == 0 || comment.number > table->lines[k - 1].number) &&
            try_header(table, comment, k, accepts, user)) {
            return true;
        }
    }
    return false;
}

bool sg_find_header(sg_text_table *table, bool in_comments, sg_header_fn accepts, void *user) {
    bool found = false;
    for (size_t k = 0; !found && k < table->count && k < MOST_TITLES; k++) {
        found = (in_comments && sg_try_comments(table, k, accepts, user)) ||
                sg_try_line(table, k, accepts, user);
    }
    return found;
}

sg_fields sg_header_fields(const sg_text_table *table) {
    const sg_fields own = sg_fields_of(table->header.text,
                                       find_separator(&table->header, 1, SG_SOLUTION_TABLE)),
                    usual = sg_fields_of(table->header.text, table->separator);
    const size_t cells = sg_count_fields(sg_fields_of(sg_row_at(table, 0), table->separator));
    return sg_count_fields(own) == cells && sg_count_fields(usual) != cells ? own : usual;
}
