/* The file is read three times: for the keys' values, for the strongest traces, and for theirs. */
#define _FILE_OFFSET_BITS 64

#include "cli/sweep/chart.h"

#include "cli/base/heap.h"
#include "cli/base/report.h"
#include "cli/sweep/reader.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LEAST_MAP_LEVELS 4 /* of both keys, for a map that was not asked for */

static const struct {
    quantity first, last;
    const char *title, *measure;
} kinds[TRACE_GROUPS] = {
    {QUANTITY_ORDER, QUANTITY_ORDER, "Orders of the grating without a defect", "efficiency"},
    {QUANTITY_TRANSMITTED, QUANTITY_TRANSMITTED, "Transmitted orders", "efficiency"},
    {QUANTITY_ABSORBED, QUANTITY_ABSORBED_WALL, "Absorption", "share of the power"},
    {QUANTITY_SCATTERED_ABOVE, QUANTITY_SCATTERED_GUIDED, "Cross section of the defect", "power"},
    {QUANTITY_DETECTOR, QUANTITY_DETECTOR, "Detectors", "power"},
    {QUANTITY_PROBE, QUANTITY_PROBE, "Total field at the probes", "|u|"},
    {QUANTITY_FAR_FIELD, QUANTITY_FAR_FIELD, "Far field", "|F|"},
    {QUANTITY_FAR_FIELD_BELOW, QUANTITY_FAR_FIELD_BELOW, "Far field below", "|F|"}};

/* One row's number, and where it belongs. */
typedef struct reading {
    trace_group *group;
    trace_name name;
    size_t place;
    double value;
    int is_doubtful;
} reading;

static int compare_names(const trace_name *a, const trace_name *b)
{
    for (size_t k = 0; k < MOST_SWEEP_KEYS; k++)
        if (a->level[k] != b->level[k])
            return a->level[k] < b->level[k] ? -1 : 1;
    if (a->quantity != b->quantity)
        return a->quantity < b->quantity ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

static int compare_traces(const void *a, const void *b)
{
    return compare_names(&((const trace *)a)->name, &((const trace *)b)->name);
}

static trace *find_trace(trace_group *group, const trace_name *name)
{
    for (size_t t = 0; t < group->count; t++)
        if (compare_names(&group->traces[t].name, name) == 0)
            return &group->traces[t];
    return NULL;
}

static int rewind_reader(sweep_reader *reader, FILE *file)
{
    if (fseek(file, 0, SEEK_SET) != 0)
        return fail(EXIT_RESOURCE, "cannot read the sweep back: %s", strerror(errno));
    sweep_reader_start(reader, file);
    return EXIT_OK;
}

static int find_levels(chart *plot, FILE *file)
{
    sweep_reader reader;
    int code = rewind_reader(&reader, file);
    if (code)
        return code;
    plot->keys = reader.keys;
    while (!code && sweep_reader_next(&reader))
        for (size_t k = 0; !code && reader.rows_due == 0 && k < plot->keys.count; k++)
            code = levels_add(&plot->levels[k], reader.row.values[k]);
    for (size_t k = 0; k < plot->keys.count; k++)
        levels_sort(&plot->levels[k]);
    if (!code && reader.problem)
        return fail(EXIT_RESOURCE, "cannot read the sweep back: %s", reader.problem);
    return code;
}

/* The first keys that take several numbers; failing that, the first that takes several values. */
static int choose_axes(chart *plot, chart_kind kind)
{
    size_t found = 0, least = SIZE_MAX;
    for (size_t k = 0; found < 2 && k < plot->keys.count; k++)
        if (plot->levels[k].word_count == 0 && plot->levels[k].number_count > 1) {
            plot->axes[found++] = k;
            least = plot->levels[k].number_count < least ? plot->levels[k].number_count : least;
        }
    for (size_t k = plot->keys.count; found == 0 && k-- > 0;)
        plot->axes[0] = levels_count(&plot->levels[k]) > 1 ? k : plot->axes[0];
    if (kind == CHART_MAP && found < 2)
        return fail(EXIT_BAD_INPUT, "--plot-as: a map needs two keys that take several numbers");
    const int suits_map = kind == CHART_EITHER && found == 2 && least >= LEAST_MAP_LEVELS;
    plot->axis_count = kind == CHART_MAP || suits_map ? 2 : 1;
    return EXIT_OK;
}

/* `probe` counts the point's probes so far. Returns whether the row has a number to show. */
static int interpret(chart *plot, const sweep_row *row, size_t probe, reading *each)
{
    const unsigned holds = quantities[row->quantity].holds;
    *each =
        (reading){.name.quantity = row->quantity,
                  .value = row->number[holds & HAS_POWER ? COLUMN_EFFICIENCY : COLUMN_MAGNITUDE],
                  .is_doubtful = row->status != POINT_CONVERGED};
    each->name.item = holds & HAS_PLACE       ? (double)probe
                      : holds & HAS_NUMBER    ? row->number[COLUMN_ORDER]
                      : holds & HAS_DIRECTION ? row->number[COLUMN_DIRECTION]
                                              : 0;
    for (size_t k = 0; k < plot->keys.count; k++)
        each->name.level[k] = levels_find(&plot->levels[k], row->values[k]);
    for (size_t a = plot->axis_count; a-- > 0;) {
        const size_t k = plot->axes[a];
        each->place = each->place * levels_count(&plot->levels[k]) + each->name.level[k];
        each->name.level[k] = 0;
    }
    for (size_t g = 0; g < TRACE_GROUPS; g++)
        if (row->quantity >= kinds[g].first && row->quantity <= kinds[g].last)
            each->group = &plot->groups[g];
    return each->group && !isnan(each->value) && !isnan(each->name.item);
}

static int visit_rows(chart *plot, FILE *file, void (*visit)(const chart *, const reading *))
{
    sweep_reader reader;
    const int code = rewind_reader(&reader, file);
    for (size_t probe = 0; !code && sweep_reader_next(&reader); probe *= reader.rows_due > 0) {
        reading each;
        probe += reader.row.quantity == QUANTITY_PROBE;
        if (interpret(plot, &reader.row, probe, &each))
            visit(plot, &each);
    }
    return code;
}

static void nominate(const chart *plot, const reading *each)
{
    trace_group *group = each->group;
    trace *place = find_trace(group, &each->name);
    if (!place && group->count < (plot->axis_count == 2 ? MOST_MAPS : MOST_TRACES))
        place = &group->traces[group->count++];
    if (!place) {
        group->has_more = 1;
        place = group->traces;
        for (size_t t = 1; t < group->count; t++)
            place = group->traces[t].peak < place->peak ? &group->traces[t] : place;
        if (fabs(each->value) <= place->peak)
            return;
    }
    place->name = each->name;
    place->peak = fmax(place->peak, fabs(each->value));
}

static void store(const chart *plot, const reading *each)
{
    (void)plot;
    trace *line = find_trace(each->group, &each->name);
    if (!line)
        return;
    line->values[each->place] = each->value;
    line->doubtful[each->place] = each->is_doubtful ? each->value : NAN;
    line->doubt_count += (size_t)each->is_doubtful;
}

static void label_trace(const chart *plot, trace *line)
{
    const quantity_rules *rules = &quantities[line->name.quantity];
    const int is_angle = (rules->holds & (HAS_DIRECTION | HAS_NUMBER)) == HAS_DIRECTION;
    if (is_angle && plot->axis_count == 1)
        snprintf(line->label, sizeof line->label, "%g\xc2\xb0", line->name.item);
    else if (rules->holds & (HAS_PLACE | HAS_NUMBER | HAS_DIRECTION))
        snprintf(line->label, sizeof line->label, is_angle ? "%s at %g\xc2\xb0" : "%s %g",
                 rules->label, line->name.item);
    else
        snprintf(line->label, sizeof line->label, "%s", rules->label);
    for (size_t k = 0; k < plot->keys.count; k++) {
        char value[48];
        const size_t used = strlen(line->label);
        if (k == plot->axes[0] || k == plot->axes[plot->axis_count - 1] ||
            levels_count(&plot->levels[k]) == 0)
            continue;
        levels_name(&plot->levels[k], line->name.level[k], value, sizeof value);
        if (line->name.level[k] >= plot->levels[k].number_count)
            snprintf(line->label + used, sizeof line->label - used, ", %s", value);
        else
            snprintf(line->label + used, sizeof line->label - used, ", %s = %s", plot->keys.name[k],
                     value);
    }
}

static int prepare_trace(const chart *plot, trace *line)
{
    double places = 1;
    for (size_t a = 0; a < plot->axis_count; a++)
        places *= fmax(1, (double)levels_count(&plot->levels[plot->axes[a]]));
    if (places > MOST_SWEEP_POINTS)
        return fail(EXIT_BAD_INPUT, "--plot: the values of the keys in the file make no grid");
    const size_t count = (size_t)places;
    const int code = reserve_memory(2 * places * sizeof(double), "the plot");
    line->values = code ? NULL : malloc(2 * count * sizeof(double));
    if (!line->values)
        return code ? code : fail_memory();
    line->doubtful = line->values + count;
    for (size_t i = 0; i < 2 * count; i++)
        line->values[i] = NAN;
    label_trace(plot, line);
    return EXIT_OK;
}

/* Where nothing absorbs there is nothing to show, and a sole absorber repeats the total. */
static void drop_idle_absorbers(trace_group *group)
{
    size_t kept = 0;
    double total = 0;
    for (size_t t = 0; t < group->count; t++) {
        const trace *line = &group->traces[t];
        const int is_total = line->name.quantity == QUANTITY_ABSORBED;
        total = is_total ? line->peak : total;
        if (line->peak != (is_total ? 0 : total))
            group->traces[kept++] = *line;
    }
    group->count = kept;
}

int chart_read(chart *plot, FILE *file, chart_kind kind)
{
    int code = find_levels(plot, file);
    if (!code)
        code = choose_axes(plot, kind);
    if (!code)
        code = visit_rows(plot, file, nominate);
    for (size_t g = 0; g < TRACE_GROUPS; g++) {
        trace_group *group = &plot->groups[g];
        group->title = kinds[g].title;
        group->measure = kinds[g].measure;
        qsort(group->traces, group->count, sizeof(trace), compare_traces);
        if (kinds[g].first == QUANTITY_ABSORBED)
            drop_idle_absorbers(group);
        for (size_t t = 0; !code && t < group->count; t++)
            code = prepare_trace(plot, &group->traces[t]);
    }
    return code ? code : visit_rows(plot, file, store);
}

void chart_free(chart *plot)
{
    for (size_t k = 0; k < MOST_SWEEP_KEYS; k++)
        levels_free(&plot->levels[k]);
    for (size_t g = 0; g < TRACE_GROUPS; g++)
        for (size_t t = 0; t < plot->groups[g].count; t++)
            free(plot->groups[g].traces[t].values);
}
