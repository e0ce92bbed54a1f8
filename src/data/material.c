#include "data/material.h"

#include "base/elementary.h"
#include "data/hash.h"
#include "data/optical/columns.h"
#include "data/optical/yaml.h"
#include "data/words.h"

#include <string.h>

struct fw_material_file {
    fw_constants constants;
    fw_writer path, note, warnings;
};

/* What "save link as" gives for a file on a code host. */
static bool is_web_page(fw_lines lines)
{
    return fw_next_line(&lines) && lines.line.at[0] == '<' &&
           fw_is_among(fw_next_word(&lines.line), "doctype html");
}

static fw_status describe(fw_writer *note, const char *name, const fw_dispersion *constant)
{
    if (!fw_is_known(constant))
        return fw_print(note, "; no %s, which is taken as 0", name);
    if (constant->formula)
        FW_TRY(fw_print(note, "; %s by formula %d", name, constant->formula));
    else
        FW_TRY(fw_print(note, "; %s in %zu row%s", name, constant->count,
                        constant->count == 1 ? "" : "s"));
    FW_TRY(fw_print(note, " from %g to %g um", constant->from, constant->to));
    if (constant->unsorted)
        FW_TRY(fw_print(note, ", which were sorted"));
    if (constant->repeats > 0)
        FW_TRY(fw_print(note, ", %zu of them at the wavelength of another", constant->repeats));
    return FURROW_OK;
}

static bool share_rows(const fw_dispersion *n, const fw_dispersion *k)
{
    return n->count == k->count && n->from == k->from && n->to == k->to &&
           n->unsorted == k->unsorted && n->repeats == k->repeats;
}

static fw_status read_constants(fw_pool *pool, fw_lines lines, fw_spectral_unit stated,
                                fw_material_file *file)
{
    fw_context *context = pool->context;
    fw_dispersion *n = &file->constants.n, *k = &file->constants.k;
    if (is_web_page(lines))
        return fw_fail(context, FURROW_BAD_INPUT, "%s: this is a web page; download the raw file",
                       lines.path);
    const bool yaml = fw_find_yaml_data(&lines);
    if (yaml && stated.name && strcmp(stated.name, "um") != 0)
        return fw_fail(
            context, FURROW_BAD_INPUT,
            "%s: the case gives the unit as %s, but a refractiveindex.info file is in um",
            lines.path, stated.name);
    FW_TRY(fw_print(&file->note, "%s: %s", lines.path, yaml ? "refractiveindex.info data" : ""));
    FW_TRY(yaml ? fw_read_yaml_data(pool, lines, &file->constants)
                : fw_read_columns(pool, lines, stated, &file->constants, &file->note,
                                  &file->warnings));
    if (!fw_is_known(n))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s: the file gives no refractive index n%s; choose one that does",
                       lines.path, fw_is_known(k) ? ", only k" : "");
    FW_TRY(fw_sort_rows(pool, n));
    FW_TRY(fw_sort_rows(pool, k));
    if (!yaml && (n->unsorted || k->unsorted))
        FW_TRY(fw_print(&file->warnings,
                        "%s: the rows are not in order of wavelength, and were sorted; check that "
                        "they are one table\n",
                        lines.path));
    if (share_rows(n, k))
        return describe(&file->note, "n and k", n);
    FW_TRY(describe(&file->note, "n", n));
    return describe(&file->note, "k", k);
}

fw_status fw_read_material(fw_pool *pool, fw_span bytes, const char *path, fw_span unit,
                           const fw_material_file **file)
{
    unit = fw_unquote(fw_trim(unit));
    const fw_spectral_unit stated = fw_find_spectral_unit(unit);
    fw_span rest = unit;
    fw_next_word(&rest);
    if (unit.length > 0 && (!stated.name || fw_next_word(&rest).length > 0))
        return fw_fail(pool->context, FURROW_BAD_INPUT,
                       "%s: '%.*s' is no unit for a table; use one such as um, nm, angstrom, eV, "
                       "keV, 1/cm or THz",
                       path, FW_QUOTE(unit));
    fw_material_file *made = NULL;
    fw_lines lines;
    FW_NEW(pool, made, 1);
    made->path = made->note = made->warnings = (fw_writer){.pool = pool};
    FW_TRY(fw_write(&made->path, fw_span_of(path)));
    FW_TRY(fw_write(&made->warnings, fw_span_of("")));
    FW_TRY(fw_open_lines(pool, bytes, path, &lines));
    const fw_status status = read_constants(pool, lines, stated, made);
    fw_free((void *)lines.rest.at);
    *file = status == FURROW_OK ? made : NULL;
    return status;
}

static fw_status check_range(fw_context *context, const fw_material_file *file, const char *name,
                             const fw_dispersion *constant, double wavelength)
{
    if (fw_covers(constant, wavelength))
        return FURROW_OK;
    return fw_fail(
        context, FURROW_BAD_INPUT,
        "%s: the wavelength of %.9g um is outside the file's range: it gives %s from %.9g "
        "to %.9g um, and is not extrapolated; check the case's unit, or use another file",
        file->path.text, wavelength, name, constant->from, constant->to);
}

fw_status fw_material_index(fw_context *context, const fw_material_file *file, double wavelength,
                            fw_file_index *index)
{
    const fw_constants *constants = &file->constants;
    const double micrometres = wavelength * 1e6;
    fw_sloped k = {0, 0};
    index->kink = false;
    FW_TRY(check_range(context, file, "n", &constants->n, micrometres));
    const fw_sloped n = fw_dispersion_at(&constants->n, micrometres, &index->kink);
    if (!(n.value >= 0 && isfinite(n.value) && isfinite(n.slope)))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s: at %.9g um the file gives an index that is %s", file->path.text,
                       micrometres, n.value < 0 ? "negative" : "not a real number");
    if (fw_is_known(&constants->k)) {
        FW_TRY(check_range(context, file, "k", &constants->k, micrometres));
        k = fw_dispersion_at(&constants->k, micrometres, &index->kink);
    }
    index->value = fw_c(n.value, k.value);
    index->slope = fw_c(n.slope * 1e6, k.slope * 1e6);
    return FURROW_OK;
}

const char *fw_material_note(const fw_material_file *file)
{
    return file->note.text;
}

const char *fw_material_warnings(const fw_material_file *file)
{
    return file->warnings.text;
}

static uint64_t hash_constant(uint64_t hash, const fw_dispersion *constant)
{
    const double kind[4] = {constant->formula, (double)constant->count, constant->from,
                            constant->to};
    size_t used = FW_COEFFICIENTS;
    while (used > 0 && constant->coefficients[used - 1] == 0)
        used--;
    hash = fw_hash_numbers(hash, 4, kind);
    hash = fw_hash_numbers(hash, used, constant->coefficients);
    return fw_hash_numbers(hash, 2 * constant->count, constant->rows);
}

uint64_t fw_hash_material(uint64_t hash, const fw_material_file *file)
{
    return hash_constant(hash_constant(hash, &file->constants.n), &file->constants.k);
}
