#include "data/optical/headings.h"

#include "data/words.h"

#include <string.h>

#define LIGHT 299792458e6                                       /* micrometres a second */
#define ELECTRONVOLT (6.62607015e-34 * LIGHT / 1.602176634e-19) /* hc/e, exact in the SI */
#define LONGEST_NAME 24
#define UNNAMED FW_QUANTITY_COUNT

static bool starts_with(fw_span text, const char *start)
{
    return text.length >= strlen(start) && !memcmp(text.at, start, strlen(start));
}

/* "1/cm", "cm-1", "cm^-1", "cm^{-1}", and the same with a raised minus */
static bool is_wavenumber(fw_span before, fw_span word, fw_span after)
{
    if (word.length < 2 || !fw_spells(word.at, 2, "cm"))
        return false;
    while (after.length > 0 && strchr("^{(*", after.at[0]))
        after = (fw_span){after.at + 1, after.length - 1};
    return starts_with(after, "-1") ||
           starts_with((fw_span){word.at + 2, word.length - 2}, "\xe2\x81\xbb") ||
           (before.length >= 2 && !memcmp(before.at + before.length - 2, "1/", 2));
}

fw_spectral_unit fw_find_spectral_unit(fw_span text)
{
    static const struct {
        const char *words;
        fw_spectral_unit unit;
    } inverses[] = {{"ev electronvolt", {"eV", ELECTRONVOLT, true}},
                    {"kev", {"keV", ELECTRONVOLT / 1e3, true}},
                    {"mev", {"meV", ELECTRONVOLT * 1e3, true}},
                    {"hz", {"Hz", LIGHT, true}},
                    {"ghz", {"GHz", LIGHT / 1e9, true}},
                    {"thz", {"THz", LIGHT / 1e12, true}}};
    for (fw_span rest = text, word = fw_next_word(&rest); word.length > 0;
         word = fw_next_word(&rest)) {
        const fw_span before = fw_trim((fw_span){text.at, (size_t)(word.at - text.at)});
        if (before.length > 0 && fw_is_digit(before.at[before.length - 1]))
            continue;
        if (is_wavenumber(before, word, rest))
            return (fw_spectral_unit){"1/cm", 1e4, true};
        const fw_unit length =
            fw_length_unit(word, word.length == text.length ? fw_span_of(")") : rest);
        if (length.name)
            return (fw_spectral_unit){length.name, length.metres / 1e-6, false};
        for (size_t i = 0; i < sizeof inverses / sizeof *inverses; i++)
            if (fw_is_among(word, inverses[i].words))
                return inverses[i].unit;
    }
    return (fw_spectral_unit){NULL, 0, false};
}

static const char real_parts[] = "re real r 1 ' \xe2\x82\x81 \xe2\x80\xb2";
static const char imaginary_parts[] = "im imag imaginary i 2 '' \" \xe2\x82\x82 \xe2\x80\xb3";

/* Whether a name is one of `stems` with one of `parts` before or after it: "ReEps", "e1". */
static bool is_part(fw_span name, const char *stems, const char *parts)
{
    for (size_t cut = 1; cut < name.length; cut++) {
        const fw_span head = {name.at, cut}, tail = {name.at + cut, name.length - cut};
        if ((fw_is_among(head, stems) && fw_is_among(tail, parts)) ||
            (cut > 1 && fw_is_among(head, parts) && fw_is_among(tail, stems)))
            return true;
    }
    return false;
}

static fw_quantity constant_named(fw_span name)
{
    static const char permittivities[] = "e eps epsilon permittivity \xce\xb5 \xcf\xb5";
    if (fw_is_among(name, "k kappa extinction \xce\xba") ||
        is_part(name, "n index", "im imag imaginary i '' \""))
        return FW_QUANTITY_K;
    if (fw_is_among(name, "n index refractiveindex") || is_part(name, "n index", "re real r '"))
        return FW_QUANTITY_N;
    if (fw_is_among(name, "re")) /* a part by itself, not r and e */
        return UNNAMED;
    if (is_part(name, permittivities, imaginary_parts))
        return FW_QUANTITY_E2;
    if (is_part(name, permittivities, real_parts) || fw_is_among(name, permittivities + 2) ||
        fw_is_among(name, "dielectric"))
        return FW_QUANTITY_E1;
    if (fw_is_among(name, "delta \xce\xb4"))
        return FW_QUANTITY_DELTA;
    return fw_is_among(name, "beta \xce\xb2") ? FW_QUANTITY_BETA : UNNAMED;
}

/* Take the next name off `rest`: it ends at a blank or a separator outside brackets. */
static fw_span next_name(fw_span *rest)
{
    size_t start = 0, depth = 0;
    while (start < rest->length && strchr(" \t,;", rest->at[start]))
        start++;
    size_t end = start;
    for (; end < rest->length && (depth > 0 || !strchr(" \t,;", rest->at[end])); end++) {
        depth += rest->at[end] == '(' || rest->at[end] == '[';
        depth -= depth > 0 && (rest->at[end] == ')' || rest->at[end] == ']');
    }
    const fw_span name = {rest->at + start, end - start};
    *rest = (fw_span){rest->at + end, rest->length - end};
    return fw_unquote(name);
}

/* First without its punctuation, as for "Im(eps)", and then by its start, as for "n(550)". */
static fw_quantity quantity_named(fw_span name)
{
    char letters[LONGEST_NAME];
    size_t length = 0, start = FW_NONE;
    for (size_t i = 0; i < name.length && length < sizeof letters; i++) {
        if (!strchr("()[]{}<>_-.:=/\\$ ", name.at[i]))
            letters[length++] = name.at[i];
        else if (start == FW_NONE && length > 0)
            start = length;
    }
    fw_quantity quantity = constant_named((fw_span){letters, length});
    if (quantity == UNNAMED && start < length && strchr("([", name.at[start]))
        quantity = constant_named((fw_span){letters, start});
    if (quantity == UNNAMED &&
        (fw_mentions(name,
                     "wavelength wl wvl lambda lam \xce\xbb energy wavenumber frequency freq") ||
         fw_find_spectral_unit(name).name))
        return FW_QUANTITY_AXIS;
    return quantity;
}

/* A heading of several words: "Refractive index", "Imaginary part of the permittivity". */
static fw_quantity quantity_of_cell(fw_span cell)
{
    fw_quantity found = UNNAMED;
    for (fw_span rest = cell; rest.length > 0;) {
        const fw_quantity next = quantity_named(next_name(&rest));
        const bool refines = (found == FW_QUANTITY_N && next == FW_QUANTITY_K) ||
                             (found == FW_QUANTITY_E1 && next == FW_QUANTITY_E2);
        found = found == UNNAMED || refines ? next : found;
    }
    const bool imaginary = fw_mentions(cell, "im imag imaginary");
    if (imaginary && (found == FW_QUANTITY_N || found == FW_QUANTITY_E1))
        return found == FW_QUANTITY_N ? FW_QUANTITY_K : FW_QUANTITY_E2;
    return fw_mentions(cell, "error err sigma uncertainty group") ? UNNAMED : found;
}

static fw_headings no_headings(void)
{
    fw_headings found = {.fits = true};
    for (size_t i = 0; i < FW_QUANTITY_COUNT; i++)
        found.columns[i] = FW_NONE;
    return found;
}

/* Of two axes, such as eV and nm, the first serves. */
static void place(fw_headings *found, fw_quantity quantity, size_t column, const fw_row *row)
{
    if (quantity == UNNAMED || (quantity == FW_QUANTITY_AXIS && found->named & 1))
        return;
    found->fits = found->fits && found->columns[quantity] == FW_NONE && column < row->count &&
                  row->numbers >> column & 1;
    found->columns[quantity] = column;
    found->named |= 1U << quantity;
}

static fw_headings read_cells(const fw_row *cells, const fw_row *row)
{
    fw_headings found = no_headings();
    for (size_t i = 0; i < cells->count; i++) {
        const fw_quantity quantity = quantity_of_cell(cells->cells[i]);
        if (quantity == FW_QUANTITY_AXIS && !(found.named & 1))
            found.axis = cells->cells[i];
        place(&found, quantity, i, row);
    }
    found.fits = found.fits && cells->count == row->count && found.named & 1 && found.named > 1;
    return found;
}

/* Headings between tabs may hold commas, as "n, film" does. */
static void split_tabs(fw_span line, fw_row *cells)
{
    fw_split_at(line, FW_EACH_TAB, cells);
}

/* Cells between blanks, where what stands in brackets belongs to the word before it. */
static void split_names(fw_span line, fw_row *cells)
{
    cells->count = 0;
    for (fw_span name = next_name(&line); name.length > 0 && cells->count < FW_ROW_CELLS;
         name = next_name(&line)) {
        if (cells->count > 0 && strchr("([", name.at[0])) {
            fw_span *last = &cells->cells[cells->count - 1];
            last->length = (size_t)(name.at - last->at) + name.length;
        } else {
            cells->cells[cells->count++] = name;
        }
    }
}

/* The constants in the order in which the line names them, after an axis that it need not name.
 * Woollam's files have a line that is only "nk" or "e1e2". */
static fw_headings read_in_turn(fw_span line, const fw_row *row)
{
    fw_headings found = no_headings();
    fw_quantity last = FW_QUANTITY_AXIS;
    size_t column = 0;
    while (column + 1 < row->count && !(row->numbers >> column & 1))
        column++;
    found.columns[FW_QUANTITY_AXIS] = column++;
    found.axis = line;
    for (fw_span rest = line, name = next_name(&rest); name.length > 0; name = next_name(&rest)) {
        const bool index = fw_is_among(name, "nk n&k n/k"),
                   pair = index || fw_is_among(name, "e1e2");
        const fw_quantity quantity = !pair   ? quantity_named(name)
                                     : index ? FW_QUANTITY_N
                                             : FW_QUANTITY_E1;
        if (quantity == FW_QUANTITY_AXIS && last == FW_QUANTITY_AXIS)
            found.named |= 1;
        if (quantity == UNNAMED || quantity == FW_QUANTITY_AXIS || quantity == last)
            continue;
        if (found.named == 1)
            found.axis.length = (size_t)(name.at - line.at);
        place(&found, last = quantity, column++, row);
        if (pair)
            place(&found, last = index ? FW_QUANTITY_K : FW_QUANTITY_E2, column++, row);
    }
    found.fits = found.fits && column == row->count;
    return found;
}

fw_headings fw_read_headings(fw_span line, const fw_row *row)
{
    fw_row cells;
    void (*const splits[3])(fw_span, fw_row *) = {split_tabs, fw_split_row, split_names};
    for (size_t i = 0; i < 3; i++) {
        splits[i](line, &cells);
        const fw_headings found = read_cells(&cells, row);
        if (found.fits)
            return found;
    }
    return read_in_turn(line, row);
}
