#include "cli/sweep/map.h"

#include "cli/base/heap.h"
#include "cli/base/output.h"
#include "cli/base/report.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum {
    WIDTH = 2 * PLOT_WIDTH, /* in pixels, for screens of double density */
    HEIGHT = 2 * PLOT_HEIGHT,
    LEVELS = 250,
    NO_VALUE = 254,
    DOUBTED = 255,
    MOST_PANELS = TRACE_GROUPS * MOST_MAPS
};

#define MOST_DECADES 8 /* of a logarithmic colour bar */

typedef struct map_panel {
    char title[TRACE_LABEL_SIZE];
    plot_image image;
    plot_series legend[2];
    unsigned char pixels[WIDTH * HEIGHT];
} map_panel;

typedef struct atlas {
    colour palette[256];
    plot_axis x, y;
    size_t column[WIDTH], row[HEIGHT]; /* the level that each pixel shows */
    plot_panel panels[MOST_PANELS];
    map_panel maps[];
} atlas;

static double scale(double value, int is_log)
{
    return is_log ? log(value) : value;
}

/* Each value owns the pixels that are nearest to it, and the outer ones half a step more. */
static plot_axis lay_out(const chart *plot, size_t which, int is_log, size_t pixels, size_t *level)
{
    const levels *found = &plot->levels[plot->axes[which]];
    const double *at = found->numbers;
    const size_t last = found->number_count - 1;
    const double from = 1.5 * scale(at[0], is_log) - 0.5 * scale(at[1], is_log);
    const double to = 1.5 * scale(at[last], is_log) - 0.5 * scale(at[last - 1], is_log);
    for (size_t i = 0, nearest = 0; i < pixels; i++) {
        const double place = from + (to - from) * ((double)i + 0.5) / (double)pixels;
        while (nearest < last &&
               2 * place > scale(at[nearest], is_log) + scale(at[nearest + 1], is_log))
            nearest++;
        level[i] = nearest;
    }
    return (plot_axis){.label = plot->keys.name[plot->axes[which]],
                       .is_log = is_log,
                       .from = is_log ? exp(from) : from,
                       .to = is_log ? exp(to) : to};
}

static plot_axis fit_bar(const double *values, size_t count, int is_log)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (size_t i = 0; i < count; i++)
        if (!is_log || values[i] > 0) {
            low = fmin(low, values[i]);
            high = fmax(high, values[i]);
        }
    if (!(low <= high))
        low = high = 1;
    if (is_log)
        low = fmax(low, high * pow(10, -MOST_DECADES));
    if (high - low <= 1e-6 * fabs(high)) /* or the colours would show rounding errors */
        return (plot_axis){.is_log = is_log,
                           .from = low - fabs(low) / 2,
                           .to = high + (high != 0 ? fabs(high) / 2 : 1)};
    return (plot_axis){.is_log = is_log, .from = low, .to = high};
}

static unsigned char level_of(double value, const plot_axis *bar)
{
    if (isnan(value))
        return NO_VALUE;
    const double low = scale(bar->from, bar->is_log), high = scale(bar->to, bar->is_log);
    const double share = (scale(fmax(value, bar->from), bar->is_log) - low) / (high - low);
    return (unsigned char)fmax(0, fmin(LEVELS - 1, share * LEVELS));
}

/* Points that missed the tolerance are hatched. Returns whether any pixel has no value. */
static int paint(const atlas *book, map_panel *map, const trace *line, size_t columns)
{
    int has_gap = 0;
    for (size_t j = 0; j < HEIGHT; j++)
        for (size_t i = 0; i < WIDTH; i++) {
            const size_t place = book->row[HEIGHT - 1 - j] * columns + book->column[i];
            const int is_hatched = !isnan(line->doubtful[place]) && (i + j) % 8 < 3;
            map->pixels[j * WIDTH + i] =
                is_hatched ? DOUBTED : level_of(line->values[place], &map->image.bar);
            has_gap |= isnan(line->values[place]) != 0;
        }
    return has_gap;
}

static void draw_map(atlas *book, size_t index, const chart *plot, const trace_group *group,
                     const trace *line, int is_log)
{
    map_panel *map = &book->maps[index];
    const size_t columns = plot->levels[plot->axes[0]].number_count;
    const size_t rows = plot->levels[plot->axes[1]].number_count;
    map->image = (plot_image){WIDTH,         HEIGHT, map->pixels,
                              book->palette, LEVELS, fit_bar(line->values, columns * rows, is_log)};
    map->image.bar.label = group->measure;
    size_t keys = 0;
    if (paint(book, map, line, columns))
        map->legend[keys++] = (plot_series){"none", .style = PLOT_SWATCH, .colour = NO_VALUE};
    if (line->doubt_count)
        map->legend[keys++] =
            (plot_series){"not converged", .style = PLOT_SWATCH, .colour = DOUBTED};
    snprintf(map->title, sizeof map->title, "%s", line->label);
    map->title[0] = (char)toupper((unsigned char)map->title[0]);
    book->panels[index] =
        (plot_panel){map->title, book->x, book->y, keys, map->legend, &map->image};
}

int plot_maps(const char *path, const chart *plot, int log_axes)
{
    size_t count = 0;
    for (size_t g = 0; g < TRACE_GROUPS; g++)
        count += plot->groups[g].count;
    /* The PNG encoder holds three more copies of one map. */
    int code = reserve_memory((double)((count + 3) * sizeof(map_panel)), "the plot");
    atlas *book = code ? NULL : malloc(sizeof *book + count * sizeof(map_panel));
    if (!book)
        return code ? code : fail_memory();
    for (int level = 0; level < 256; level++)
        book->palette[level] = sequential_colour(fmin(1, level / (LEVELS - 1.0)));
    book->palette[NO_VALUE] = (colour){{203, 203, 203}};
    book->palette[DOUBTED] = (colour){{0, 190, 170}};
    book->x = lay_out(plot, 0, (log_axes & LOG_X) != 0, WIDTH, book->column);
    book->y = lay_out(plot, 1, (log_axes & LOG_Y) != 0, HEIGHT, book->row);
    size_t index = 0;
    for (const trace_group *group = plot->groups; group < plot->groups + TRACE_GROUPS; group++)
        for (size_t t = 0; t < group->count; t++)
            draw_map(book, index++, plot, group, &group->traces[t], (log_axes & LOG_COLOUR) != 0);
    code = output_plot(path, count, book->panels);
    free(book);
    return code;
}
