/* The file is read twice: once to find each panel's strongest curves, and once for their points. */
#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "cli/sweep/plot.h"

#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/sweep/reader.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define MOST_CURVES PLOT_COLOURS
#define MOST_MARKED_POINTS 25

/* What tells a panel's curves apart: the values of all keys but the first, then which item. */
typedef struct curve_name {
    double part[MOST_SWEEP_KEYS];
} curve_name;

#define ITEM (MOST_SWEEP_KEYS - 1)

typedef struct curve {
    curve_name name;
    double peak;
    size_t count, room;
    double *x, *y;
    size_t doubt_count; /* of points that missed the tolerance */
    double *doubtful;   /* their y, and NaN for the others */
    char label[160];
} curve;

typedef struct panel {
    size_t count;
    int has_more;
    curve curves[MOST_CURVES];
    plot_series series[2 * MOST_CURVES + 1];
    char title[96];
} panel;

typedef struct chart {
    sweep_reader reader;
    size_t probe; /* how many of the current point's probes have been read */
    panel panels[NO_QUANTITY];
} chart;

static int compare_names(const curve_name *a, const curve_name *b, size_t parts)
{
    for (size_t i = 0; i < parts; i++)
        if (a->part[i] != b->part[i])
            return a->part[i] < b->part[i] ? -1 : 1;
    return 0;
}

static int compare_curves(const void *a, const void *b)
{
    return compare_names(&((const curve *)a)->name, &((const curve *)b)->name, MOST_SWEEP_KEYS);
}

static curve *find_curve(panel *group, const curve_name *name)
{
    for (size_t c = 0; c < group->count; c++)
        if (compare_names(&group->curves[c].name, name, MOST_SWEEP_KEYS) == 0)
            return &group->curves[c];
    return NULL;
}

static int starts_point(const sweep_reader *reader)
{
    return reader->rows_due + 1 == reader->row.rows;
}

/* Read a row, and say to which curve it would add which height. */
static int next_row(chart *plot, curve_name *name, double *y)
{
    if (!sweep_reader_next(&plot->reader))
        return 0;
    const sweep_row *row = &plot->reader.row;
    plot->probe =
        (starts_point(&plot->reader) ? 0 : plot->probe) + (row->quantity == FURROW_PROBES);
    memcpy(name->part, row->values + 1, ITEM * sizeof(double));
    name->part[ITEM] = row->quantity == FURROW_PROBES   ? (double)plot->probe
                       : row->quantity == FURROW_ORDERS ? row->number[COLUMN_ORDER]
                                                        : row->number[COLUMN_DIRECTION];
    *y = row->number[row->quantity == FURROW_ORDERS ? COLUMN_EFFICIENCY : COLUMN_MAGNITUDE];
    if (row->quantity == NO_QUANTITY || isnan(name->part[ITEM]))
        *y = NAN;
    return 1;
}

static void nominate(panel *group, const curve_name *name, double y)
{
    curve *place = find_curve(group, name);
    if (!place && group->count < MOST_CURVES)
        place = &group->curves[group->count++];
    if (!place) {
        group->has_more = 1;
        place = group->curves;
        for (size_t c = 1; c < MOST_CURVES; c++)
            place = group->curves[c].peak < place->peak ? &group->curves[c] : place;
        if (y <= place->peak)
            return;
    }
    place->name = *name;
    place->peak = fmax(place->peak, y);
}

static int add_gap(curve *line, double x)
{
    if (line->count == line->room) {
        double **arrays[] = {&line->x, &line->y, &line->doubtful};
        line->room = 2 * line->room + 64;
        for (size_t i = 0; i < COUNT_OF(arrays); i++) {
            double *larger = realloc(*arrays[i], line->room * sizeof(double));
            if (!larger)
                return fail_memory();
            *arrays[i] = larger;
        }
    }
    line->x[line->count] = x;
    line->y[line->count] = line->doubtful[line->count] = NAN;
    line->count++;
    return EXIT_OK;
}

/* Each curve that passes through the new point gets a gap there, until a row fills it. */
static int open_point(chart *plot, const curve_name *name)
{
    int code = EXIT_OK;
    for (panel *group = plot->panels; group < plot->panels + NO_QUANTITY; group++)
        for (size_t c = 0; !code && c < group->count; c++)
            if (compare_names(&group->curves[c].name, name, ITEM) == 0)
                code = add_gap(&group->curves[c], plot->reader.row.values[0]);
    return code;
}

static int collect(chart *plot, FILE *file)
{
    const sweep_row *row = &plot->reader.row;
    curve_name name;
    double y = 0;
    for (sweep_reader_start(&plot->reader, file); next_row(plot, &name, &y);)
        if (!isnan(y))
            nominate(&plot->panels[row->quantity], &name, y);
    if (fseek(file, 0, SEEK_SET) != 0)
        return fail(EXIT_RESOURCE, "cannot read the sweep back: %s", strerror(errno));
    for (sweep_reader_start(&plot->reader, file); next_row(plot, &name, &y);) {
        if (starts_point(&plot->reader) && open_point(plot, &name))
            return EXIT_RESOURCE;
        curve *line = isnan(y) ? NULL : find_curve(&plot->panels[row->quantity], &name);
        if (line && line->count > 0)
            line->y[line->count - 1] = y;
        if (line && line->count > 0 && row->status != POINT_CONVERGED) {
            line->doubtful[line->count - 1] = y;
            line->doubt_count++;
        }
    }
    return plot->reader.problem
               ? fail(EXIT_RESOURCE, "cannot read the sweep back: %s", plot->reader.problem)
               : EXIT_OK;
}

static void label_curve(curve *line, size_t quantity, const sweep_keys *keys)
{
    static const char *const before[] = {"probe ", "order ", ""}, *const after[] = {"", "",
                                                                                    "\xc2\xb0"};
    snprintf(line->label, sizeof line->label, "%s%g%s", before[quantity], line->name.part[ITEM],
             after[quantity]);
    for (size_t k = 1; k < keys->count; k++) {
        const size_t used = strlen(line->label);
        snprintf(line->label + used, sizeof line->label - used, ", %s = %g", keys->name[k],
                 line->name.part[k - 1]);
    }
}

static plot_panel describe_panel(panel *group, size_t quantity, const sweep_keys *keys)
{
    static const char *const titles[] = {"Total field at the probes",
                                         "Orders of the grating without a defect", "Far field"};
    static const char *const y_labels[] = {"|u|", "efficiency", "|F|"};
    size_t count = 0, doubts = 0;
    qsort(group->curves, group->count, sizeof(curve), compare_curves);
    for (size_t c = 0; c < group->count; c++) {
        curve *line = &group->curves[c];
        const unsigned style = PLOT_LINE | (line->count <= MOST_MARKED_POINTS ? PLOT_MARKERS : 0);
        label_curve(line, quantity, keys);
        group->series[count++] =
            (plot_series){line->label, line->count, line->x, line->y, style, c, NULL};
        group->series[count++] =
            (plot_series){NULL, line->count, line->x, line->doubtful, PLOT_RINGS, c, NULL};
        doubts += line->doubt_count;
    }
    if (doubts)
        group->series[count++] = (plot_series){.label = "not converged", .style = PLOT_RINGS};
    snprintf(group->title, sizeof group->title, "%s%s", titles[quantity],
             group->has_more ? " (the ten highest curves)" : "");
    return (plot_panel){.title = group->title,
                        .x_label = keys->name[0],
                        .y_label = y_labels[quantity],
                        .series_count = count,
                        .series = group->series};
}

static int draw(chart *plot, const char *path)
{
    static const size_t order[] = {FURROW_ORDERS, FURROW_PROBES, FURROW_FAR_FIELD};
    plot_panel panels[NO_QUANTITY] = {{.title = "No point has a result"}};
    size_t count = 0;
    for (size_t i = 0; i < NO_QUANTITY; i++)
        if (plot->panels[order[i]].count > 0)
            panels[count++] = describe_panel(&plot->panels[order[i]], order[i], &plot->reader.keys);
    return output_plot(path, count ? count : 1, panels);
}

static void free_chart(chart *plot)
{
    for (size_t quantity = 0; plot && quantity < NO_QUANTITY; quantity++)
        for (size_t c = 0; c < MOST_CURVES; c++) {
            free(plot->panels[quantity].curves[c].x);
            free(plot->panels[quantity].curves[c].y);
            free(plot->panels[quantity].curves[c].doubtful);
        }
    free(plot);
}

int check_sweep_plot(const char *path, const char *sweep_path)
{
    struct stat status;
    if (path && stat(sweep_path, &status) == 0 && !S_ISREG(status.st_mode))
        return fail(EXIT_BAD_INPUT, "--plot reads the results back, so --out must be a file");
    if (path && is_same_file(path, sweep_path))
        return fail(EXIT_BAD_INPUT, "--plot and --out both name %s", path);
    return output_check_as("--plot", path, ".svg");
}

int plot_sweep(const char *path, const char *sweep_path)
{
    FILE *file = fopen(sweep_path, "rb");
    if (!file)
        return fail(EXIT_RESOURCE, "cannot read %s back: %s", sweep_path, strerror(errno));
    chart *plot = calloc(1, sizeof *plot);
    int code = plot ? collect(plot, file) : fail_memory();
    fclose(file);
    if (plot && !code)
        code = draw(plot, path);
    free_chart(plot);
    return code;
}
