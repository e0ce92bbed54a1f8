#include "cli/sweep/plot.h"

#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/sweep/map.h"

#include <stdlib.h>

#define MOST_MARKED_POINTS 25
#define NAME_SIZE 32

typedef struct curve_panel {
    plot_series series[2 * MOST_TRACES + 1];
    char title[96];
} curve_panel;

typedef struct figure {
    chart plot;
    curve_panel curves[TRACE_GROUPS];
    /* For a key with words, whose values stand at 0, 1, ... */
    double places[MOST_SWEEP_WORDS];
    char name_texts[MOST_SWEEP_WORDS][NAME_SIZE];
    const char *names[MOST_SWEEP_WORDS];
} figure;

static plot_axis name_axis(figure *sheet, const levels *found)
{
    const size_t all = levels_count(found), count = all < MOST_SWEEP_WORDS ? all : MOST_SWEEP_WORDS;
    for (size_t i = 0; i < count; i++) {
        sheet->places[i] = (double)i;
        levels_name(found, i, sheet->name_texts[i], NAME_SIZE);
        sheet->names[i] = sheet->name_texts[i];
    }
    return (plot_axis){
        .from = -0.5, .to = (double)count - 0.5, .name_count = count, .names = sheet->names};
}

/* `model` has the points along x, and the style. */
static void fill_panel(plot_panel *panel, curve_panel *room, const trace_group *group,
                       plot_series model)
{
    size_t count = 0, doubts = 0;
    for (size_t t = 0; t < group->count; t++) {
        const trace *line = &group->traces[t];
        plot_series *pair = &room->series[count];
        model.colour = t;
        pair[0] = pair[1] = model;
        pair[0].label = line->label;
        pair[0].y = line->values;
        pair[1].y = line->doubtful;
        pair[1].style = PLOT_RINGS;
        count += 2;
        doubts += line->doubt_count;
    }
    if (doubts)
        room->series[count++] = (plot_series){.label = "not converged", .style = PLOT_RINGS};
    snprintf(room->title, sizeof room->title, "%s%s", group->title,
             group->has_more ? " (the ten highest curves)" : "");
    panel->title = room->title;
    panel->y.label = group->measure;
    panel->series_count = count;
    panel->series = room->series;
}

static int plot_curves(const char *path, figure *sheet, int log_axes)
{
    const chart *plot = &sheet->plot;
    const levels *found = &plot->levels[plot->axes[0]];
    plot_axis x = {.is_log = (log_axes & LOG_X) != 0};
    plot_series model = {.count = found->number_count, .x = found->numbers, .style = PLOT_LINE};
    if (found->word_count) {
        x = name_axis(sheet, found);
        model = (plot_series){.count = x.name_count, .x = sheet->places, .style = PLOT_MARKERS};
    }
    x.label = plot->keys.name[plot->axes[0]];
    model.style |= model.count <= MOST_MARKED_POINTS ? PLOT_MARKERS : 0;
    plot_panel panels[TRACE_GROUPS];
    size_t count = 0;
    for (size_t g = 0; g < TRACE_GROUPS; g++)
        if (plot->groups[g].count > 0) {
            panels[count] = (plot_panel){.x = x, .y.is_log = (log_axes & LOG_Y) != 0};
            fill_panel(&panels[count++], &sheet->curves[g], &plot->groups[g], model);
        }
    return output_plot(path, count, panels);
}

/* A key's axis is logarithmic if that was asked for, or by default if its steps are. */
static int choose_log_axes(const plot_request *request, const chart *plot)
{
    int log_axes = request->log_axes < 0 ? 0 : request->log_axes;
    for (size_t a = 0; a < plot->axis_count; a++) {
        const levels *found = &plot->levels[plot->axes[a]];
        const int bit = a == 0 ? LOG_X : LOG_Y;
        if (request->log_axes < 0 && levels_are_geometric(found))
            log_axes |= bit;
        if (log_axes & bit && (found->word_count || found->numbers[0] <= 0)) {
            warn_user("--log: not every %s is a number above zero, so its axis stays linear",
                      plot->keys.name[plot->axes[a]]);
            log_axes &= ~bit;
        }
    }
    return plot->axis_count == 1 && log_axes & LOG_COLOUR ? log_axes | LOG_Y : log_axes;
}

static int draw(const plot_request *request, figure *sheet)
{
    const plot_panel empty = {.title = "No point has a result"};
    size_t traces = 0;
    for (size_t g = 0; g < TRACE_GROUPS; g++)
        traces += sheet->plot.groups[g].count;
    if (traces == 0)
        return output_plot(request->path, 1, &empty);
    const int log_axes = choose_log_axes(request, &sheet->plot);
    return sheet->plot.axis_count == 2 ? plot_maps(request->path, &sheet->plot, log_axes)
                                       : plot_curves(request->path, sheet, log_axes);
}

int plot_sweep(const plot_request *request, FILE *file)
{
    figure *sheet = calloc(1, sizeof *sheet);
    if (!sheet)
        return fail_memory();
    int code = chart_read(&sheet->plot, file, request->kind);
    if (!code)
        code = draw(request, sheet);
    chart_free(&sheet->plot);
    free(sheet);
    return code;
}

int read_plot_request(plot_request *request, const arguments *line)
{
    static const char *const kinds[] = {"curves", "map", NULL};
    static const char *const axes[] = {"x", "y", "colour", NULL};
    const char *path = argument(line, "--plot");
    size_t kind = CHART_EITHER;
    *request = (plot_request){.path = path, .log_axes = -1};
    int code = choice_argument(line, "--plot-as", kinds, &kind);
    request->kind = (chart_kind)kind;
    if (!code)
        code = flags_argument(line, "--log", axes, &request->log_axes);
    if (code)
        return code;
    if (!path && (kind != CHART_EITHER || request->log_axes >= 0))
        return fail(EXIT_BAD_INPUT, "%s needs --plot",
                    kind != CHART_EITHER ? "--plot-as" : "--log");
    if (path && is_stream(argument(line, "--out")))
        return fail(EXIT_BAD_INPUT, "--plot reads the results back, so --out must be a file");
    return output_check_as("--plot", path, ".svg");
}
