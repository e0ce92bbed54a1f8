#include "io/text/material.h"

#include "base/elementary.h"
#include "io/bounds.h"

#include <string.h>

#define LONGEST_CHAIN 16 /* of names that stand for other names */

fw_span fw_declared_name(fw_span *declaration)
{
    const fw_span name = fw_trim(fw_take(declaration, '='));
    *declaration = declaration->at ? fw_trim(*declaration) : fw_span_of("");
    return name;
}

/* A comma is part of the path if an extension or a folder follows it. */
bool fw_names_file(fw_span text, fw_material *material)
{
    fw_span name, path;
    if (!fw_split_call(text, &name, &path) || !fw_spells(name.at, name.length, "file"))
        return false;
    size_t end = path.length;
    while (end > 0 && !strchr(",.\"'", path.at[end - 1]))
        end--;
    *material = (fw_material){.form = FW_MATERIAL_FILE, .unit = {"", 0}};
    if (end > 0 && path.at[end - 1] == ',') {
        material->unit = fw_trim((fw_span){path.at + end, path.length - end});
        path.length = end - 1;
    }
    material->path = fw_unquote(fw_trim(path));
    return true;
}

static fw_status check_size(fw_context *context, const char *what, fw_complex number, double most)
{
    const double size = fw_cabs(number);
    if (fw_passes(size, most) || fw_passes(1 / most, size))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "the %s must have a magnitude from %g to %g, not %g%s", what, 1 / most, most,
                       size, size > 1 ? "; a perfect conductor or wall is 'solid'" : "");
    return FURROW_OK;
}

fw_status fw_check_optical(fw_context *context, fw_material_form form, fw_complex number)
{
    const bool squared = form == FW_MATERIAL_PERMITTIVITY;
    const char *what = squared ? "permittivity" : "index";
    char given[FW_COMPLEX_SIZE], other[FW_COMPLEX_SIZE];
    FW_TRY(check_size(context, what, number, FW_LARGEST_INDEX * (squared ? FW_LARGEST_INDEX : 1)));
    if (number.im >= 0 && (squared || number.re >= 0))
        return FURROW_OK;
    fw_format_complex(given, number, false);
    fw_format_complex(other, fw_conj(number), false);
    if (!squared && number.re < 0)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "the index %s has a negative real part; a permittivity is written as "
                       "permittivity(%s)",
                       given, given);
    return fw_fail(context, FURROW_BAD_INPUT,
                   "the %s %s means gain; here loss is Im n > 0, since time goes as exp(-iwt), so "
                   "from a book with the other sign write %s",
                   what, given, other);
}

/* A fluid is passive if neither its density nor its compressibility has a negative
 * imaginary part. */
static fw_status check_fluid(fw_context *context, fw_complex density, fw_complex speed)
{
    FW_TRY(check_size(context, "density", density, FW_LARGEST_INDEX));
    FW_TRY(check_size(context, "speed", speed, FW_LARGEST_INDEX));
    const fw_complex modulus = fw_cmul(density, fw_cmul(speed, speed));
    if (density.re <= 0 || speed.re <= 0)
        return fw_fail(context, FURROW_BAD_INPUT, "a fluid's %s must be positive, not %g",
                       density.re <= 0 ? "density" : "speed",
                       density.re <= 0 ? density.re : speed.re);
    if (density.im < 0 || modulus.im > 1e-14 * fw_cabs(modulus))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "the fluid has gain; here loss is Im c < 0, since time goes as exp(-iwt), "
                       "and neither the density nor 1/(density c^2) may have a negative imaginary "
                       "part");
    return FURROW_OK;
}

static fw_status read_fluid(const fw_reading *r, fw_span arguments, fw_material *material)
{
    if (fw_count_items(arguments, ',') != 2)
        return fw_fail(
            r->context, FURROW_BAD_INPUT,
            "fluid takes a relative density and speed, as in 'fluid(1.9, 1.15 - 0.02i)'");
    material->form = FW_MATERIAL_FLUID;
    FW_TRY(fw_read_complex(r, fw_take_item(&arguments, ','), &material->number));
    FW_TRY(fw_read_complex(r, fw_take_item(&arguments, ','), &material->speed));
    return fw_is_known(r) ? check_fluid(r->context, material->number, material->speed) : FURROW_OK;
}

static fw_span declaration_of(const fw_reading *r, fw_span name)
{
    for (fw_span rest = r->materials; rest.at;) {
        fw_span item = fw_take_item(&rest, ';');
        const fw_span declared = fw_declared_name(&item);
        if (declared.length == name.length && !memcmp(declared.at, name.at, name.length))
            return item;
    }
    return (fw_span){NULL, 0};
}

static fw_status refuse_name(const fw_reading *r, fw_span name)
{
    char best[64] = "", offered[64];
    fw_guess guess = {.text = name.at, .length = name.length};
    if (name.at[0] == 's') /* or it would be offered for gold */
        fw_guess_offer(&guess, "solid");
    if (fw_spells(name.at, name.length, "pec"))
        guess.best = "solid";
    if (fw_spells(name.at, name.length, "air") || fw_spells(name.at, name.length, "vacuum"))
        guess.best = "1";
    for (size_t i = 0; i < r->symbols->count; i++)
        fw_guess_offer(&guess, r->symbols->names[i]);
    for (fw_span rest = r->materials; rest.at;) {
        fw_span item = fw_take_item(&rest, ';');
        const fw_span declared = fw_declared_name(&item);
        const size_t length = fw_smaller(declared.length, sizeof offered - 1);
        memcpy(offered, declared.at, length);
        offered[length] = '\0';
        fw_guess_offer(&guess, offered);
        if (guess.best == offered)
            guess.best = memcpy(best, offered, length + 1);
    }
    if (guess.best)
        return fw_fail(r->context, FURROW_BAD_INPUT, "unknown material '%.*s'; did you mean '%s'?",
                       FW_QUOTE(name), guess.best);
    return fw_fail(
        r->context, FURROW_BAD_INPUT,
        "unknown material '%.*s'; none is built in, so declare it as in 'material %.*s = "
        "1.5' or 'material %.*s = file(NAME.yml)'",
        FW_QUOTE(name), FW_QUOTE(name), FW_QUOTE(name));
}

static bool is_material_name(const fw_reading *r, fw_span text)
{
    return text.length > 0 && fw_name_length(text) == text.length &&
           fw_find_symbol(r->symbols, text.at, text.length) == FW_NONE &&
           !fw_spells(text.at, text.length, "pi") && !fw_spells(text.at, text.length, "i");
}

static bool looks_like_path(fw_span text)
{
    size_t stem = text.length;
    while (stem > 0 && fw_is_letter(text.at[stem - 1]))
        stem--;
    return stem > 1 && text.at[stem - 1] == '.' && text.length - stem >= 2;
}

fw_status fw_read_material_text(const fw_reading *r, fw_span text, fw_material *material)
{
    *material = (fw_material){.form = FW_MATERIAL_SOLID};
    for (size_t links = 0; is_material_name(r, text); links++) {
        const fw_span meaning = declaration_of(r, text);
        if (!meaning.at)
            return fw_spells(text.at, text.length, "solid") ? FURROW_OK : refuse_name(r, text);
        if (links == LONGEST_CHAIN)
            return fw_fail(r->context, FURROW_BAD_INPUT,
                           "'%.*s' is defined in terms of itself, or through more than %d names",
                           FW_QUOTE(text), LONGEST_CHAIN);
        text = meaning;
    }
    if (fw_names_file(text, material))
        return material->path.length ? FURROW_OK
                                     : fw_fail(r->context, FURROW_BAD_INPUT,
                                               "the file's name is missing, as in 'file(Au.yml)'");
    if (looks_like_path(text))
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "a material file is written as file(NAME), not '%.*s'", FW_QUOTE(text));
    fw_span name, arguments;
    const bool is_call = fw_split_call(text, &name, &arguments);
    if (is_call && fw_spells(name.at, name.length, "fluid"))
        return read_fluid(r, arguments, material);
    const bool squared = is_call && fw_spells(name.at, name.length, "permittivity");
    material->form = squared ? FW_MATERIAL_PERMITTIVITY : FW_MATERIAL_INDEX;
    const fw_status status = fw_read_complex(r, squared ? arguments : text, &material->number);
    if (status == FURROW_BAD_INPUT && !strncmp(r->context->message, "unknown function", 16))
        return fw_fail(r->context, status,
                       "%s; a material is an index, or else one of permittivity(), file(), fluid() "
                       "and solid, standing alone",
                       r->context->message);
    FW_TRY(status);
    return fw_is_known(r) ? fw_check_optical(r->context, material->form, material->number)
                          : FURROW_OK;
}
