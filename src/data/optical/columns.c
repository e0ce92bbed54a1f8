/* A file holds one table, or one for n and one for k. Each has its own header. */
#include "data/optical/columns.h"

#include "base/complex.h"
#include "data/words.h"

#include <string.h>

#define HEADER_LINES 200    /* before a table, that are searched for its headings */
#define LONGEST_HEADER 1024 /* a longer line is prose */
#define BIT(quantity) (1U << FW_QUANTITY_##quantity)

typedef struct reader {
    fw_pool *pool;
    fw_constants *constants;
    fw_writer *note, *warnings;
    fw_spectral_unit stated;
    char mark;
    size_t tables;
    /* Of the present table: */
    fw_lines header, start; /* before its header, and on its first row */
    fw_row first;
    fw_headings headings;
    fw_spectral_unit unit;
} reader;

/* A row starts with two numbers. */
static bool split_data(fw_span line, fw_row *row)
{
    if (fw_is_comment(line))
        return false;
    fw_split_row(line, row);
    size_t i = 0;
    while (i < row->count && row->cells[i].length == 0)
        i++;
    return i < row->count && (row->numbers >> i & 3) == 3;
}

static bool next_header(const reader *r, fw_lines *at)
{
    while (fw_next_line(at) && at->number < r->start.number) {
        at->line = fw_uncomment(at->line);
        if (at->number + HEADER_LINES >= r->start.number && at->line.length <= LONGEST_HEADER &&
            strspn(at->line.at, " \t,;\"") < at->line.length)
            return true;
    }
    return false;
}

static fw_status refuse_headings(const reader *r, fw_lines at)
{
    return FW_REFUSE_LINE(
        r->pool->context, at,
        "'%.*s' does not say which of the %zu columns is which; head them as in "
        "'wavelength (nm), n, k', 'energy (eV), e1, e2' or 'energy (eV), delta, beta'%s",
        FW_QUOTE(at.line), r->first.count,
        r->first.count > 3 ? ", and if commas mark decimals too, separate them with ';'" : "");
}

/* A second table must say what it is, or it is the rest of the first after a damaged row. */
static fw_status refuse_break(const reader *r, fw_lines at)
{
    return FW_REFUSE_LINE(r->pool->context, at,
                          "'%.*s' is not a row like those before it, yet more rows follow; correct "
                          "it, or keep only one table in the file",
                          FW_QUOTE(at.line));
}

/* Whether a line names the axis and something else that is no unit, as "nm Psi R" does. */
static bool heads_columns(const reader *r, fw_span line, const fw_headings *found)
{
    fw_row cells;
    fw_split_row(line, &cells);
    if (!(found->named & BIT(AXIS)) || fw_has_number(line))
        return false;
    return found->named != BIT(AXIS) ||
           (cells.count == r->first.count && !fw_mentions(line, "unit") &&
            !fw_find_spectral_unit(cells.cells[cells.count - 1]).name &&
            fw_next_word(&cells.cells[cells.count - 1]).length > 0);
}

/* The last line that fits the columns gives the headings. Without one they are n and k. */
static fw_status find_headings(reader *r, size_t *line)
{
    fw_lines doubt = {.number = 0}, title = doubt;
    *line = 0;
    for (fw_lines at = r->header; next_header(r, &at);) {
        const fw_headings found = fw_read_headings(at.line, &r->first);
        const bool heads = heads_columns(r, at.line, &found);
        if (found.fits) {
            r->headings = found;
            *line = at.number;
            doubt.number = 0;
        } else if ((heads && (*line == 0 || found.named != BIT(AXIS))) ||
                   (*line == 0 && found.named >= BIT(E1))) {
            doubt = at;
        } else if (found.named != BIT(AXIS)) {
            title = at;
        }
    }
    if (*line == 0 && r->tables > 0) {
        fw_lines at = r->header;
        next_header(r, &at);
        return refuse_break(r, at);
    }
    if (doubt.number > 0 || (*line == 0 && r->first.number_count > 3))
        return refuse_headings(r, doubt.number > 0 ? doubt : r->start);
    if (*line > 0)
        return FURROW_OK;
    r->headings = fw_read_headings(fw_span_of(r->first.number_count == 3 ? "n k" : "n"), &r->first);
    if (!r->headings.fits)
        return refuse_headings(r, r->start);
    if (title.number == 0)
        return FURROW_OK;
    return fw_print(
        r->warnings,
        "%s: the header does not name the columns, so they are taken as the wavelength%s\n",
        r->start.path, r->first.number_count == 3 ? ", n and k" : " and n");
}

/* The unit stands in the axis' heading, or else in a line of its own. */
static fw_spectral_unit header_unit(const reader *r, size_t headings_line)
{
    fw_spectral_unit unit = fw_find_spectral_unit(r->headings.axis);
    if (unit.name)
        return unit;
    for (fw_lines at = r->header; next_header(r, &at);) {
        fw_span rest = at.line;
        fw_next_word(&rest);
        const bool alone = fw_next_word(&rest).length == 0;
        const bool below = headings_line > 0 && at.number > headings_line;
        fw_row cells;
        fw_split_row(at.line, &cells);
        const fw_spectral_unit found =
            fw_find_spectral_unit(below && cells.count == r->first.count
                                      ? cells.cells[r->headings.columns[FW_QUANTITY_AXIS]]
                                      : at.line);
        if (found.name && at.number != headings_line &&
            (alone || below || fw_mentions(at.line, "unit wavelength energy vs")))
            unit = found;
    }
    return unit;
}

/* The database's export heads its tables "wl,n" and "wl,k", and means micrometres. */
static fw_status find_unit(reader *r, size_t headings_line)
{
    fw_context *context = r->pool->context;
    const fw_span axis = r->headings.axis;
    const fw_spectral_unit found = header_unit(r, headings_line);
    if (found.name && r->stated.name && strcmp(found.name, r->stated.name) != 0)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s: the case gives the unit as %s, but the header says %s", r->start.path,
                       r->stated.name, found.name);
    if (found.name || r->stated.name)
        r->unit = found.name ? found : r->stated;
    else if (r->tables == 0 && r->first.number_count == 2 && fw_is_among(axis, "wl"))
        r->unit = fw_find_spectral_unit(fw_span_of("um"));
    if (!r->unit.name)
        return FW_REFUSE_LINE(
            context, r->start,
            "the header gives no unit for the wavelength or energy, which starts at %.*s; "
            "state it after the file's name, as in file(NAME, nm), with um, nm, angstrom, eV or "
            "1/cm",
            FW_QUOTE(r->first.cells[r->headings.columns[FW_QUANTITY_AXIS]]));
    if (fw_mentions(axis, r->unit.inverse ? "wavelength lambda" : "energy wavenumber frequency") &&
        !fw_find_spectral_unit(axis).name)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: %s is no unit for the column '%.*s'",
                       r->start.path, r->unit.name, FW_QUOTE(fw_trim(axis)));
    return FURROW_OK;
}

/* Keep one pair of constants: n and k before the others, if a table has several. */
static fw_status choose_constants(reader *r, size_t headings_line)
{
    const unsigned pairs[3] = {BIT(N) | BIT(K), BIT(E1) | BIT(E2), BIT(DELTA) | BIT(BETA)};
    const unsigned all = r->headings.named & ~BIT(AXIS);
    unsigned kept = all & pairs[0];
    for (size_t i = 3; i-- > 0;)
        kept = (all & pairs[i]) == pairs[i] ? pairs[i] : kept;
    fw_lines at = r->header;
    while (at.number < headings_line && next_header(r, &at))
        continue;
    if (kept == 0)
        return refuse_headings(r, at);
    const bool n_again = kept != BIT(K) && fw_is_known(&r->constants->n);
    if (n_again || (kept != BIT(N) && fw_is_known(&r->constants->k)))
        return FW_REFUSE_LINE(r->pool->context, at, "a second table gives %s again; keep only one",
                              n_again ? "n" : "k");
    r->headings.named = kept;
    if (kept == BIT(N) && r->first.number_count > 2)
        FW_TRY(fw_print(r->warnings,
                        "%s:%zu: no column of '%.*s' is headed k, so the others are not used\n",
                        at.path, at.number, FW_QUOTE(at.line)));
    return fw_print(r->note, "%s%s against %s", r->tables > 0 ? ", " : "",
                    kept == pairs[0]   ? "n and k"
                    : kept == pairs[1] ? "e1 and e2"
                    : kept == pairs[2] ? "delta and beta"
                    : kept == BIT(N)   ? "n"
                                       : "k",
                    r->unit.name);
}

static fw_status read_row(reader *r, const fw_lines *at, const fw_row *row)
{
    fw_context *context = r->pool->context;
    const unsigned kept = r->headings.named | BIT(AXIS);
    double values[FW_QUANTITY_COUNT] = {0};
    for (size_t i = 0; i < FW_QUANTITY_COUNT; i++) {
        const size_t column = r->headings.columns[i];
        fw_cell cell;
        if (!(kept >> i & 1))
            continue;
        if (row->numbers != r->first.numbers)
            return FW_REFUSE_LINE(context, *at,
                                  "'%.*s' does not have its numbers in the same columns as line "
                                  "%zu; correct or remove it",
                                  FW_QUOTE(at->line), r->start.number);
        FW_TRY(fw_take_cell(context, at, row->cells[column], &r->mark, &cell));
        values[i] = cell.value;
    }
    const double axis = values[FW_QUANTITY_AXIS];
    if (!(axis >= 1e-100))
        return FW_REFUSE_LINE(context, *at, "%g %s is no wavelength; it must be positive", axis,
                              r->unit.name);
    fw_complex index = fw_c(values[FW_QUANTITY_N], values[FW_QUANTITY_K]);
    if (kept & BIT(E1))
        index = fw_csqrt(fw_c(values[FW_QUANTITY_E1], values[FW_QUANTITY_E2]));
    if (kept & BIT(DELTA))
        index = fw_c(1 - values[FW_QUANTITY_DELTA], values[FW_QUANTITY_BETA]);
    const double wavelength =
        r->unit.inverse ? r->unit.micrometres / axis : r->unit.micrometres * axis;
    if (r->headings.named != BIT(K))
        FW_TRY(fw_add_row(r->pool, &r->constants->n, wavelength, index.re));
    if (r->headings.named != BIT(N))
        FW_TRY(fw_add_row(r->pool, &r->constants->k, wavelength, index.im));
    return FURROW_OK;
}

/* Empty rows and comments may stand among the rows, unless a comment heads another table. */
static bool interrupts(const reader *r, fw_span line)
{
    if (!fw_is_comment(line))
        return strspn(line.at, " \t,;\"") < line.length;
    if (line.length > LONGEST_HEADER)
        return false;
    const fw_headings found = fw_read_headings(fw_uncomment(line), &r->first);
    return found.fits && found.named & BIT(AXIS);
}

/* A damaged row just before or after a table only shortens it, but should not pass in silence. */
static fw_status check_neighbour(const reader *r, const fw_lines *at)
{
    fw_row row;
    fw_split_row(at->line, &row);
    size_t words = 0;
    for (size_t i = 0; i < row.count; i++)
        words += !(row.numbers >> i & 1) && fw_is_word(row.cells[i]);
    const bool damaged = words == 0 ? row.number_count > 0 && row.count > 1
                                    : row.number_count >= 2 && row.count == r->first.count;
    if (!damaged || fw_is_comment(at->line))
        return FURROW_OK;
    return fw_print(r->warnings, "%s:%zu: '%.*s' is not a row of numbers, and is left out\n",
                    at->path, at->number, FW_QUOTE(at->line));
}

/* Leaves r->header on the last row. */
static fw_status read_table(reader *r)
{
    size_t headings_line = 0, count = 0;
    FW_TRY(find_headings(r, &headings_line));
    FW_TRY(find_unit(r, headings_line));
    FW_TRY(choose_constants(r, headings_line));
    fw_lines at = r->header;
    while (fw_next_line(&at) && at.number < r->start.number)
        if (at.number + 1 == r->start.number)
            FW_TRY(check_neighbour(r, &at));
    do {
        fw_row row;
        if (split_data(at.line, &row)) {
            if (++count > FW_MOST_MATERIAL_ROWS)
                return FW_REFUSE_LINE(r->pool->context, at,
                                      "there are more rows than the limit of %d",
                                      FW_MOST_MATERIAL_ROWS);
            FW_TRY(read_row(r, &at, &row));
            r->header = at;
        } else if (interrupts(r, at.line)) {
            FW_TRY(check_neighbour(r, &at));
            break;
        }
    } while (fw_next_line(&at));
    r->tables++;
    return FURROW_OK;
}

static bool find_table(reader *r)
{
    for (r->start = r->header; fw_next_line(&r->start);)
        if (split_data(r->start.line, &r->first))
            return true;
    return false;
}

fw_status fw_read_columns(fw_pool *pool, fw_lines lines, fw_spectral_unit stated,
                          fw_constants *constants, fw_writer *note, fw_writer *warnings)
{
    reader r = {.pool = pool,
                .constants = constants,
                .note = note,
                .warnings = warnings,
                .stated = stated,
                .header = lines};
    while (find_table(&r))
        FW_TRY(read_table(&r));
    if (r.tables > 0)
        return FURROW_OK;
    return fw_fail(pool->context, FURROW_BAD_INPUT,
                   "%s: found no optical constants; it needs rows of a wavelength, n and k, or the "
                   "list DATA of a refractiveindex.info file",
                   lines.path);
}
