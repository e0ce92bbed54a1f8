#include "data/measured/measurements.h"

#include "base/elementary.h"
#include "base/format.h"
#include "data/measured/columns.h"
#include "data/words.h"

#include <string.h>

#define LARGEST_ORDER 1e6

enum {
    PROBE,
    ORDER,
    FAR_FIELD
};

static const fw_quantity quantities[] = {
    {"probe", FURROW_PROBES, 0, false},
    {"order", FURROW_ORDERS, 0, true},
    {"far_field", FURROW_FAR_FIELD, 0, false},
    {"transmitted", FURROW_TRANSMITTED, 0, true},
    {"far_field_below", FURROW_FAR_FIELD_BELOW, 0, false},
    {"detector", FURROW_DETECTORS, 0, true},
    {"absorbed", FURROW_ABSORBED, FW_IN_ALL, false},
    {"absorbed_layer", FURROW_ABSORBED, FW_IN_LAYER, true},
    {"absorbed_substrate", FURROW_ABSORBED, FW_IN_SUBSTRATE, false},
    {"absorbed_body", FURROW_ABSORBED, FW_IN_BODY, true},
    {"absorbed_wall", FURROW_ABSORBED, FW_IN_WALL, false},
    {"cross_section_above", FURROW_CROSS_SECTION, 0, false},
    {"cross_section_below", FURROW_CROSS_SECTION, 1, false},
    {"cross_section_guided", FURROW_CROSS_SECTION, 2, false}};

typedef struct reader {
    fw_pool *pool;
    fw_measurements *data;
    fw_lines lines;
    fw_table_head columns;
    fw_row row;
    double scales[FW_ROLES];
    char mark;
    size_t item_room, setting_count, setting_room;
} reader;

#define REFUSE(r, ...) FW_REFUSE_LINE((r)->pool->context, (r)->lines, __VA_ARGS__)

const char *fw_measure_name(fw_measure measure)
{
    return fw_role_name((fw_role)measure);
}

static fw_status keep(fw_pool *pool, fw_span text, const char **copy)
{
    char *made = NULL;
    FW_NEW(pool, made, text.length + 1);
    *copy = memcpy(made, text.at, text.length);
    return FURROW_OK;
}

static fw_status read_unit(reader *r, fw_role role)
{
    const size_t column = r->columns.of_role[role];
    const fw_span none = {"", 0}, unit = column == FW_NONE ? none : r->columns.units[column];
    const bool is_share = role == FW_ROLE_EFFICIENCY || role == FW_ROLE_DEVIATION;
    r->scales[role] = is_share && fw_is_among(unit, "% percent") ? 0.01 : 1;
    if (role >= FW_ROLE_X &&
        (r->data->probe_units[role - FW_ROLE_X] = fw_length_unit(unit, fw_span_of(")")).metres) > 0)
        return FURROW_OK;
    if (unit.length == 0 || r->scales[role] != 1 || fw_is_among(unit, "1 -") ||
        (role == FW_ROLE_DIRECTION && fw_is_among(unit, "deg degree \xc2\xb0")))
        return FURROW_OK;
    return REFUSE(r, "%s cannot be given in '%.*s'", fw_role_name(role), FW_QUOTE(unit));
}

static fw_status read_header(reader *r)
{
    fw_measurements *data = r->data;
    const fw_table_head *columns = &r->columns;
    FW_TRY(fw_read_table_head(r->pool->context, &r->lines, &r->columns));
    data->header_line = r->lines.number;
    data->key_count = columns->key_count;
    FW_NEW(r->pool, data->keys, data->key_count);
    FW_GROW(r->pool, data->settings, r->setting_room, data->key_count);
    for (size_t k = 0; k < data->key_count; k++) {
        FW_TRY(keep(r->pool, columns->header.cells[columns->of_key[k]], &data->keys[k].name));
        FW_TRY(keep(r->pool, columns->units[columns->of_key[k]], &data->keys[k].unit));
    }
    for (int role = 0; role < FW_ROLES; role++)
        FW_TRY(read_unit(r, (fw_role)role));
    return FURROW_OK;
}

static fw_span cell_of(const reader *r, fw_role role)
{
    const size_t column = r->columns.of_role[role];
    return column == FW_NONE ? (fw_span){"", 0} : r->row.cells[column];
}

/* NaN if the cell is missing. */
static fw_status read_number(reader *r, fw_role role, double *value)
{
    const fw_span text = cell_of(r, role);
    fw_cell cell = {(double)NAN, 0, 0, 0};
    if (fw_is_number(text))
        FW_TRY(fw_take_cell(r->pool->context, &r->lines, text, &r->mark, &cell));
    else if (!fw_is_missing(text))
        return REFUSE(r, "%s: '%.*s' is not a number", fw_role_name(role), FW_QUOTE(text));
    *value = cell.value * r->scales[role];
    return FURROW_OK;
}

/* Without a name, the quantity follows from the columns that locate it. */
static fw_status read_quantity(const reader *r, const double *values, const fw_quantity **quantity)
{
    const fw_span name = cell_of(r, FW_ROLE_QUANTITY);
    fw_guess guess = {.text = name.at, .length = name.length};
    if (name.length == 0) {
        *quantity = quantities + (!isnan(values[FW_ROLE_ORDER])       ? ORDER
                                  : !isnan(values[FW_ROLE_DIRECTION]) ? FAR_FIELD
                                                                      : PROBE);
        if (*quantity != quantities + PROBE || !isnan(values[FW_ROLE_X]))
            return FURROW_OK;
        return REFUSE(r, "this row does not say what was measured; give its quantity with its %s",
                      "order, its direction, or its x and z");
    }
    for (size_t i = 0; i < sizeof quantities / sizeof *quantities; i++) {
        *quantity = quantities + i;
        if (fw_is_called(name, quantities[i].name))
            return FURROW_OK;
        fw_guess_offer(&guess, quantities[i].name);
    }
    if (guess.best)
        return REFUSE(r, "unknown quantity '%.*s'; did you mean '%s'?", FW_QUOTE(name), guess.best);
    return REFUSE(r,
                  "unknown quantity '%.*s'; give order (which is reflected), transmitted, probe, "
                  "far_field or another of a sweep's",
                  FW_QUOTE(name));
}

static fw_status need(const reader *r, const fw_measurement *item, bool needed, fw_role role,
                      const double *values, double *value)
{
    *value = needed ? values[role] : (double)NAN;
    if (needed && isnan(*value))
        return REFUSE(r, "the quantity %s needs a number in the column %s", item->quantity->name,
                      fw_role_name(role));
    return FURROW_OK;
}

static fw_status locate(const reader *r, const double *values, fw_measurement *item)
{
    const furrow_group group = item->quantity->group;
    const bool is_far = group == FURROW_FAR_FIELD || group == FURROW_FAR_FIELD_BELOW;
    FW_TRY(need(r, item, item->quantity->numbered, FW_ROLE_ORDER, values, &item->order));
    FW_TRY(need(r, item, is_far, FW_ROLE_DIRECTION, values, &item->direction));
    FW_TRY(need(r, item, group == FURROW_PROBES, FW_ROLE_X, values, &item->x));
    FW_TRY(need(r, item, group == FURROW_PROBES, FW_ROLE_Z, values, &item->z));
    if (item->quantity->numbered &&
        (item->order != floor(item->order) || fabs(item->order) > LARGEST_ORDER))
        return REFUSE(r, "order: %.12g is not a whole number up to %g", item->order, LARGEST_ORDER);
    if (fabs(item->direction) > 90)
        return REFUSE(r, "direction: %.12g is not an angle from -90 to 90", item->direction);
    const bool has_power = group != FURROW_PROBES && !is_far;
    if (item->measure == FW_EFFICIENCY ? !has_power : group >= FURROW_DETECTORS)
        return REFUSE(r, "the quantity %s has no %s; give %s", item->quantity->name,
                      fw_measure_name(item->measure),
                      has_power ? "its power as efficiency" : "re with im, or magnitude");
    return FURROW_OK;
}

static fw_status read_deviation(const reader *r, double deviation, fw_measurement *item)
{
    fw_measurements *data = r->data;
    const size_t column = r->columns.of_role[FW_ROLE_DEVIATION];
    if (data->count == 0)
        data->has_deviations = !isnan(deviation);
    if (deviation <= 0)
        return REFUSE(r, "deviation: must be positive, not %g", deviation);
    if (deviation < 1e-100)
        return REFUSE(r, "deviation: must be at least 1e-100, not %g", deviation);
    if (data->has_deviations == (isnan(deviation) != 0))
        return REFUSE(r, "deviation: this row has %s, but line %zu has %s; give it in all or none",
                      data->has_deviations ? "none" : "one", data->items->line,
                      data->has_deviations ? "one" : "none");
    item->deviation = data->has_deviations ? deviation : 1;
    if (data->has_deviations && item->measure == FW_EFFICIENCY && !r->columns.units[column].length)
        item->deviation *= r->scales[FW_ROLE_EFFICIENCY];
    return FURROW_OK;
}

/* A sweep puts an apostrophe before a word that a spreadsheet would take for a formula. A text that
 * the row before has too is shared. */
static fw_status read_setting(reader *r, fw_span text, const fw_setting *before,
                              fw_setting *setting)
{
    char digits[FW_NUMBER_SIZE];
    fw_cell cell = {(double)NAN, 0, 0, 0};
    if (fw_is_number(text)) {
        FW_TRY(fw_take_cell(r->pool->context, &r->lines, text, &r->mark, &cell));
        fw_format_number(digits, cell.value);
        text = fw_span_of(digits);
    } else if (text.length > 0 && text.at[0] == '\'') {
        text = (fw_span){text.at + 1, text.length - 1};
    }
    *setting = (fw_setting){before ? before->text : "", cell.value};
    if (strlen(setting->text) == text.length && !memcmp(setting->text, text.at, text.length))
        return FURROW_OK;
    return keep(r->pool, text, &setting->text);
}

static fw_status read_settings(reader *r, fw_measurement *item)
{
    fw_measurements *data = r->data;
    const size_t keys = data->key_count;
    bool same = r->setting_count > 0;
    FW_GROW(r->pool, data->settings, r->setting_room, r->setting_count + keys);
    for (size_t k = 0; k < keys; k++) {
        fw_setting *setting = data->settings + r->setting_count + k;
        const fw_setting *before = r->setting_count ? setting - keys : NULL;
        FW_TRY(read_setting(r, r->row.cells[r->columns.of_key[k]], before, setting));
        same = same && before && setting->text == before->text;
    }
    r->setting_count += same ? 0 : keys;
    item->settings = r->setting_count - keys;
    return FURROW_OK;
}

static fw_status add(reader *r, fw_measurement item, const double *values)
{
    fw_measurements *data = r->data;
    if (data->count == FW_MOST_MEASUREMENTS)
        return REFUSE(r, "the limit is %d measured numbers", FW_MOST_MEASUREMENTS);
    FW_GROW(r->pool, data->items, r->item_room, data->count + 1);
    item.value = values[item.measure];
    data->items[data->count++] = item;
    return FURROW_OK;
}

static fw_status read_row(reader *r)
{
    double values[FW_ROLES] = {0};
    for (int role = 0; role < FW_ROLES; role++)
        if (role != FW_ROLE_QUANTITY)
            FW_TRY(read_number(r, (fw_role)role, values + role));
    fw_measurement item = {.line = r->lines.number};
    item.measure = !isnan(values[FW_RE] + values[FW_IM]) ? FW_RE
                   : !isnan(values[FW_EFFICIENCY])       ? FW_EFFICIENCY
                                                         : FW_MAGNITUDE;
    if (isnan(values[item.measure])) {
        if (!isnan(values[FW_RE]) || !isnan(values[FW_IM]))
            return REFUSE(r, "re and im go together, but this row has no %s",
                          isnan(values[FW_RE]) ? "re" : "im");
        if (r->data->skipped++ == 0)
            r->data->first_skipped = item.line;
        return FURROW_OK;
    }
    FW_TRY(read_quantity(r, values, &item.quantity));
    FW_TRY(locate(r, values, &item));
    FW_TRY(read_deviation(r, values[FW_ROLE_DEVIATION], &item));
    FW_TRY(read_settings(r, &item));
    FW_TRY(add(r, item, values));
    if (item.measure != FW_RE)
        return FURROW_OK;
    item.measure = FW_IM;
    return add(r, item, values);
}

/* A column that was meant to hold the measurements may be misspelt. */
static fw_status refuse_empty(reader *r)
{
    r->lines.number = r->data->header_line;
    for (size_t k = 0; k < r->data->key_count; k++) {
        const char *name = r->data->keys[k].name;
        fw_guess guess = {.text = name, .length = strlen(name)};
        fw_guess_offer(&guess, fw_role_name(FW_ROLE_EFFICIENCY));
        fw_guess_offer(&guess, fw_role_name(FW_ROLE_MAGNITUDE));
        if (guess.best)
            return REFUSE(r, "unknown column '%.*s'; did you mean '%s'?",
                          FW_QUOTE(fw_span_of(name)), guess.best);
    }
    if (r->data->key_count > 0 && r->columns.of_role[FW_ROLE_RE] == FW_NONE &&
        r->columns.of_role[FW_ROLE_EFFICIENCY] == FW_NONE &&
        r->columns.of_role[FW_ROLE_MAGNITUDE] == FW_NONE)
        return REFUSE(r,
                      "unknown column '%.*s', or none for what was measured; head that re and im, "
                      "efficiency or magnitude",
                      FW_QUOTE(fw_span_of(r->data->keys[r->data->key_count - 1].name)));
    return REFUSE(r, "no row under this header has %s", "re with im, efficiency or magnitude");
}

static fw_status read_table(reader *r)
{
    FW_TRY(read_header(r));
    while (fw_next_line(&r->lines)) {
        if (fw_is_comment(r->lines.line))
            continue;
        FW_TRY(fw_split_under(r->pool->context, &r->lines, &r->columns, &r->row));
        if (r->row.count > 0)
            FW_TRY(read_row(r));
    }
    return r->data->count > 0 ? FURROW_OK : refuse_empty(r);
}

fw_status fw_read_measurements(fw_pool *pool, fw_span bytes, const char *path,
                               fw_measurements *data)
{
    reader r = {.pool = pool, .data = data};
    *data = (fw_measurements){.path = path};
    FW_TRY(fw_open_lines(pool, bytes, path, &r.lines));
    const char *text = r.lines.rest.at;
    const fw_status status = read_table(&r);
    fw_free((void *)text);
    return status;
}
