#include "cli/formats/svg.h"

#include "cli/formats/svg_frame.h"

#include <math.h>
#include <string.h>

/* In pixels. */
enum {
    MARGIN = 24,
    LEGEND_ROW = 21,
    LEGEND_KEY = 34,
    CHARACTER_WIDTH = 8
};

static const char *const colours[PLOT_COLOURS] = {"#1f62b0", "#d9581e", "#1c9468", "#a63d97",
                                                  "#c99700", "#3aaed8", "#7a4a2b", "#e0719c",
                                                  "#6a6f78", "#7fa11f"};

static const char *colour_of(const plot_series *series)
{
    return series->style & PLOT_INK ? "#222" : colours[series->colour % PLOT_COLOURS];
}

static void open_line(FILE *file, const plot_series *series)
{
    const int is_thin = (series->style & (PLOT_INK | PLOT_THIN)) != 0;
    const char *dashes = is_thin ? " stroke-dasharray=\"3 4\"" : " stroke-dasharray=\"5 5\"";
    fprintf(file,
            "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-linejoin=\"round\" "
            "stroke-linecap=\"round\"%s d=\"",
            colour_of(series), is_thin ? "1.2" : "2", series->style & PLOT_DASHED ? dashes : "");
}

static void put_marker(FILE *file, const plot_series *series, double x, double y)
{
    if (series->style & (PLOT_MARKERS | PLOT_RINGS))
        fprintf(file,
                "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"3.2\" fill=\"%s\" stroke=\"%s\" "
                "stroke-width=\"1.5\"/>\n",
                x, y, series->style & PLOT_RINGS ? "white" : colour_of(series), colour_of(series));
}

/* Returns whether point i is shown. */
static int place_point(const plot_series *series, size_t i, const axis *x, const axis *y,
                       double at[2])
{
    i *= series->is_paired ? 2 : 1;
    if (!is_shown(x, series->x[i]) || !is_shown(y, series->y[i]))
        return 0;
    at[0] = position(x, series->x[i]);
    at[1] = position(y, series->y[i]);
    return 1;
}

/* Each piece starts with a stroke of no length, so that a lone point shows as a dot. Steps too
 * small to see are left out. */
static void put_curve(FILE *file, const plot_series *series, const axis *x, const axis *y)
{
    double at[2], last_x = NAN, last_y = NAN;
    open_line(file, series);
    for (size_t i = 0; i < series->count; i++) {
        if (!place_point(series, i, x, y, at)) {
            last_x = NAN;
            continue;
        }
        if (fabs(at[0] - last_x) + fabs(at[1] - last_y) < 0.2)
            continue;
        fprintf(file, isnan(last_x) ? "M%.2f %.2fh0" : "L%.2f %.2f", at[0], at[1]);
        last_x = at[0];
        last_y = at[1];
    }
    fputs("\"/>\n", file);
}

static void put_series(FILE *file, const plot_series *series, const axis *x, const axis *y)
{
    if (series->style & (PLOT_LINE | PLOT_DASHED))
        put_curve(file, series, x, y);
    for (size_t i = 0; i < series->count; i++) {
        double at[2];
        if (!place_point(series, i, x, y, at))
            continue;
        if (series->style & PLOT_STEMS) {
            open_line(file, series);
            fprintf(file, "M%.2f %dV%.2f\"/>\n", at[0], BOTTOM, at[1]);
        }
        put_marker(file, series, at[0], at[1]);
        if (series->labels)
            put_label(file, at[0], at[1] - 8, "text-anchor=\"middle\"", series->labels[i]);
    }
}

static int legend_left(const plot_panel *panel)
{
    return RIGHT + (panel->image && panel->image->bar_levels ? BAR_SPACE : 0);
}

static void put_key(FILE *file, const plot_panel *panel, const plot_series *series, double y)
{
    const int left = legend_left(panel) + 16;
    if (series->style & PLOT_SWATCH && panel->image) {
        const unsigned char *channel = panel->image->palette[series->colour].channel;
        fprintf(file, "<path d=\"M%d %.1fh%dv14H%dZ\" fill=\"#%02x%02x%02x\" stroke=\"#888\"/>\n",
                left, y - 7, LEGEND_KEY - 8, left, channel[0], channel[1], channel[2]);
    }
    if (series->style & (PLOT_LINE | PLOT_DASHED)) {
        open_line(file, series);
        fprintf(file, "M%d %.1fh%d\"/>\n", left, y, LEGEND_KEY - 8);
    }
    put_marker(file, series, left - 4 + 0.5 * LEGEND_KEY, y);
    put_label(file, left + LEGEND_KEY, y + 4.5, "", series->label);
}

static void put_legend(FILE *file, const plot_panel *panel)
{
    size_t entries = 0;
    for (size_t s = 0; s < panel->series_count; s++)
        entries += panel->series[s].label != NULL;
    const double row = fmin(LEGEND_ROW, (PANEL_HEIGHT - TOP) / (double)(entries + 1));
    double y = TOP + 9;
    for (size_t s = 0; s < panel->series_count; s++)
        if (panel->series[s].label) {
            put_key(file, panel, &panel->series[s], y);
            y += row;
        }
}

static size_t sheet_width(size_t count, const plot_panel *panels)
{
    size_t widest = 0;
    for (size_t p = 0; p < count; p++) {
        size_t legend = 0;
        for (size_t s = 0; s < panels[p].series_count; s++) {
            const char *label = panels[p].series[s].label;
            const size_t width = label ? LEGEND_KEY + CHARACTER_WIDTH * strlen(label) : 0;
            legend = width > legend ? width : legend;
        }
        legend += (size_t)legend_left(&panels[p]);
        widest = legend > widest ? legend : widest;
    }
    return widest + MARGIN;
}

static int put_panel(FILE *file, const plot_panel *panel)
{
    axis x, y;
    if (!put_frame(file, panel, &x, &y))
        return 0;
    fputs(panel->image ? "<g clip-path=\"url(#frame)\">\n" : "<g>\n", file);
    for (size_t s = 0; s < panel->series_count; s++)
        put_series(file, &panel->series[s], &x, &y);
    fputs("</g>\n", file);
    put_legend(file, panel);
    return 1;
}

int svg_plot(FILE *file, size_t count, const plot_panel *panels)
{
    const size_t width = sheet_width(count, panels), height = count * PANEL_HEIGHT;
    fprintf(
        file,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        "width=\"%zu\" height=\"%zu\" viewBox=\"0 0 %zu %zu\" "
        "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" fill=\"#222\">\n"
        "<clipPath id=\"frame\"><path d=\"M%d %dH%dV%dH%dZ\"/></clipPath>\n"
        "<rect width=\"%zu\" height=\"%zu\" fill=\"white\"/>\n",
        width, height, width, height, LEFT, TOP, RIGHT, BOTTOM, LEFT, width, height);
    int is_whole = 1;
    for (size_t p = 0; is_whole && p < count; p++) {
        fprintf(file, "<g transform=\"translate(0 %zu)\">\n", p * PANEL_HEIGHT);
        is_whole = put_panel(file, &panels[p]);
        fputs("</g>\n", file);
    }
    fputs("</svg>\n", file);
    return is_whole;
}
