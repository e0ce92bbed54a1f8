#include "cli/formats/svg.h"

#include "cli/formats/text.h"
#include "cli/formats/ticks.h"

#include <math.h>
#include <string.h>

/* The layout of one panel, in pixels. */
enum {
    LEFT = 84,
    RIGHT = 704,
    TOP = 44,
    BOTTOM = 344,
    PANEL_HEIGHT = 404,
    MARGIN = 24,
    LEGEND_ROW = 21,
    LEGEND_KEY = 34,
    CHARACTER_WIDTH = 8
};

static const char *const colours[PLOT_COLOURS] = {"#1f62b0", "#d9581e", "#1c9468", "#a63d97",
                                                  "#c99700", "#3aaed8", "#7a4a2b", "#e0719c",
                                                  "#6a6f78", "#7fa11f"};

typedef struct axis {
    double low, high;
    int logarithmic;
    double start, end; /* in pixels */
    ticks marks;
} axis;

static int is_shown(double value, int logarithmic)
{
    return isfinite(value) && (!logarithmic || value > 0);
}

static double position(const axis *along, double value)
{
    const double share = along->logarithmic
                             ? (log(value) - log(along->low)) / (log(along->high) - log(along->low))
                             : (value - along->low) / (along->high - along->low);
    return along->start + share * (along->end - along->start);
}

static void find_range(axis *along, const plot_panel *panel, int vertical)
{
    along->low = HUGE_VAL;
    along->high = -HUGE_VAL;
    for (size_t s = 0; s < panel->series_count; s++) {
        const plot_series *series = &panel->series[s];
        for (size_t i = 0; i < series->count; i++) {
            const double value = vertical ? series->y[i] : series->x[i];
            if (is_shown(value, along->logarithmic)) {
                along->low = fmin(along->low, value);
                along->high = fmax(along->high, value);
            }
        }
    }
    if (along->low > along->high)
        along->low = along->high = 1;
}

static void fit_axis(axis *along, const plot_panel *panel, int vertical)
{
    find_range(along, panel, vertical);
    if (along->logarithmic) {
        const double margin = fmax(1.15, exp(0.04 * (log(along->high) - log(along->low))));
        along->low /= margin;
        along->high *= margin;
        log_ticks(&along->marks, along->low, along->high);
        return;
    }
    if (vertical) {
        along->low = fmin(0, 1.08 * along->low);
        along->high = fmax(0, 1.08 * along->high);
    }
    if (along->low == along->high) {
        const double margin = along->low == 0 ? 1 : 0.1 * fabs(along->low);
        along->low -= vertical ? 0 : margin;
        along->high += margin;
    }
    double step = round_step((along->high - along->low) / (vertical ? 7 : 9));
    if (!vertical && panel->x_step > 0) {
        along->low = panel->x_from;
        along->high = panel->x_to;
        step = panel->x_step;
    }
    linear_ticks(&along->marks, along->low, along->high, step);
}

static void put_label(FILE *file, double x, double y, const char *attributes, const char *text)
{
    if (!text)
        return;
    fprintf(file, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    if (text[0] == '-' && text[1] >= '0' && text[1] <= '9') {
        fputs("&#8722;", file); /* a true minus sign */
        text++;
    }
    put_xml_text(file, text);
    fputs("</text>\n", file);
}

static void put_axes(FILE *file, const plot_panel *panel, const axis *x, const axis *y)
{
    for (size_t i = 0; i < x->marks.count; i++) {
        const double at = position(x, x->marks.at[i].value);
        fprintf(file, "<path d=\"M%.1f %dV%d\" stroke=\"#e4e6ea\"/>\n", at, TOP, BOTTOM);
        put_label(file, at, BOTTOM + 19, "text-anchor=\"middle\"", x->marks.at[i].label);
    }
    for (size_t i = 0; i < y->marks.count; i++) {
        const double at = position(y, y->marks.at[i].value);
        fprintf(file, "<path d=\"M%d %.1fH%d\" stroke=\"#e4e6ea\"/>\n", LEFT, at, RIGHT);
        put_label(file, LEFT - 8, at + 4.5, "text-anchor=\"end\"", y->marks.at[i].label);
    }
    fprintf(file, "<path d=\"M%d %dH%dV%dH%dZ\" fill=\"none\" stroke=\"#555\"/>\n", LEFT, TOP,
            RIGHT, BOTTOM, LEFT);
    put_label(file, LEFT, TOP - 13, "font-size=\"16\" font-weight=\"bold\"", panel->title);
    put_label(file, 0.5 * (LEFT + RIGHT), BOTTOM + 43, "font-size=\"14\" text-anchor=\"middle\"",
              panel->x_label);
    put_label(file, -0.5 * (TOP + BOTTOM), 22,
              "font-size=\"14\" text-anchor=\"middle\" transform=\"rotate(-90)\"", panel->y_label);
}

static void open_line(FILE *file, const plot_series *series)
{
    fprintf(file,
            "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" stroke-linejoin=\"round\" "
            "stroke-linecap=\"round\"%s d=\"",
            colours[series->colour % PLOT_COLOURS],
            series->style & PLOT_DASHED ? " stroke-dasharray=\"5 5\"" : "");
}

static void put_marker(FILE *file, const plot_series *series, double x, double y)
{
    const char *colour = colours[series->colour % PLOT_COLOURS];
    if (series->style & (PLOT_MARKERS | PLOT_RINGS))
        fprintf(file,
                "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"3.2\" fill=\"%s\" stroke=\"%s\" "
                "stroke-width=\"1.5\"/>\n",
                x, y, series->style & PLOT_RINGS ? "white" : colour, colour);
}

static int has_point(const plot_series *series, size_t i, const axis *x, const axis *y)
{
    return is_shown(series->x[i], x->logarithmic) && is_shown(series->y[i], y->logarithmic);
}

/* Each piece starts with a stroke of no length, so that a lone point shows as a dot. Steps too
 * small to see are left out. */
static void put_curve(FILE *file, const plot_series *series, const axis *x, const axis *y)
{
    double last_x = NAN, last_y = NAN;
    open_line(file, series);
    for (size_t i = 0; i < series->count; i++) {
        if (!has_point(series, i, x, y)) {
            last_x = NAN;
            continue;
        }
        const double at_x = position(x, series->x[i]), at_y = position(y, series->y[i]);
        if (fabs(at_x - last_x) + fabs(at_y - last_y) < 0.2)
            continue;
        fprintf(file, isnan(last_x) ? "M%.2f %.2fh0" : "L%.2f %.2f", at_x, at_y);
        last_x = at_x;
        last_y = at_y;
    }
    fputs("\"/>\n", file);
}

static void put_series(FILE *file, const plot_series *series, const axis *x, const axis *y)
{
    if (series->style & (PLOT_LINE | PLOT_DASHED))
        put_curve(file, series, x, y);
    for (size_t i = 0; i < series->count; i++) {
        if (!has_point(series, i, x, y))
            continue;
        const double at_x = position(x, series->x[i]), at_y = position(y, series->y[i]);
        if (series->style & PLOT_STEMS) {
            open_line(file, series);
            fprintf(file, "M%.2f %dV%.2f\"/>\n", at_x, BOTTOM, at_y);
        }
        put_marker(file, series, at_x, at_y);
        if (series->labels)
            put_label(file, at_x, at_y - 8, "text-anchor=\"middle\"", series->labels[i]);
    }
}

static void put_legend(FILE *file, const plot_panel *panel)
{
    size_t entries = 0;
    for (size_t s = 0; s < panel->series_count; s++)
        entries += panel->series[s].label != NULL;
    const double row = fmin(LEGEND_ROW, (PANEL_HEIGHT - TOP) / (double)(entries + 1));
    double y = TOP + 9;
    for (size_t s = 0; s < panel->series_count; s++) {
        const plot_series *series = &panel->series[s];
        if (!series->label)
            continue;
        if (series->style & (PLOT_LINE | PLOT_DASHED)) {
            open_line(file, series);
            fprintf(file, "M%d %.1fh%d\"/>\n", RIGHT + 16, y, LEGEND_KEY - 8);
        }
        put_marker(file, series, RIGHT + 12 + 0.5 * LEGEND_KEY, y);
        put_label(file, RIGHT + 16 + LEGEND_KEY, y + 4.5, "", series->label);
        y += row;
    }
}

static size_t legend_width(size_t count, const plot_panel *panels)
{
    size_t longest = 0;
    for (size_t p = 0; p < count; p++)
        for (size_t s = 0; s < panels[p].series_count; s++) {
            const char *label = panels[p].series[s].label;
            if (label && strlen(label) > longest)
                longest = strlen(label);
        }
    return longest ? LEGEND_KEY + CHARACTER_WIDTH * longest : 0;
}

static void put_panel(FILE *file, const plot_panel *panel)
{
    axis x = {.logarithmic = panel->log_x, .start = LEFT, .end = RIGHT};
    axis y = {.logarithmic = panel->log_y, .start = BOTTOM, .end = TOP};
    fit_axis(&x, panel, 0);
    fit_axis(&y, panel, 1);
    put_axes(file, panel, &x, &y);
    for (size_t s = 0; s < panel->series_count; s++)
        put_series(file, &panel->series[s], &x, &y);
    put_legend(file, panel);
}

void svg_plot(FILE *file, size_t count, const plot_panel *panels)
{
    const size_t width = RIGHT + MARGIN + legend_width(count, panels);
    const size_t height = count * PANEL_HEIGHT;
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" "
            "viewBox=\"0 0 %zu %zu\" font-family=\"Helvetica, Arial, sans-serif\" "
            "font-size=\"13\" fill=\"#222\">\n"
            "<rect width=\"%zu\" height=\"%zu\" fill=\"white\"/>\n",
            width, height, width, height, width, height);
    for (size_t p = 0; p < count; p++) {
        fprintf(file, "<g transform=\"translate(0 %zu)\">\n", p * PANEL_HEIGHT);
        put_panel(file, &panels[p]);
        fputs("</g>\n", file);
    }
    fputs("</svg>\n", file);
}
