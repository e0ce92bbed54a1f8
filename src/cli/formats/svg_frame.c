#define _POSIX_C_SOURCE 200809L

#include "cli/formats/svg_frame.h"

#include "cli/formats/png.h"
#include "cli/formats/text.h"

#include <math.h>
#include <stdlib.h>

enum {
    BAR_LEFT = RIGHT + 16,
    BAR_RIGHT = BAR_LEFT + 18
};

int is_shown(const axis *along, double value)
{
    return isfinite(value) && (!along->logarithmic || value > 0);
}

double position(const axis *along, double value)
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
            const double value = (vertical ? series->y : series->x)[series->is_paired ? 2 * i : i];
            if (is_shown(along, value)) {
                along->low = fmin(along->low, value);
                along->high = fmax(along->high, value);
            }
        }
    }
    if (along->low > along->high)
        along->low = along->high = 1;
}

static void fit_ends(axis *along, const plot_panel *panel, int vertical)
{
    find_range(along, panel, vertical);
    if (along->logarithmic) {
        const double margin = fmax(1.15, exp(0.04 * (log(along->high) - log(along->low))));
        along->low /= margin;
        along->high *= margin;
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
}

static void name_ticks(ticks *marks, const plot_axis *wanted)
{
    const size_t most = 8, stride = (wanted->name_count - 1) / most + 1;
    marks->count = 0;
    for (size_t i = 0; i < wanted->name_count; i += stride) {
        tick *mark = &marks->at[marks->count++];
        mark->value = (double)i;
        snprintf(mark->label, sizeof mark->label, "%s", wanted->names[i]);
    }
}

static void make_axis(axis *along, const plot_axis *wanted, const plot_panel *panel, int vertical)
{
    *along = (axis){.low = wanted->from,
                    .high = wanted->to,
                    .logarithmic = wanted->is_log,
                    .start = vertical ? BOTTOM : LEFT,
                    .end = vertical ? TOP : RIGHT};
    if (!(wanted->from < wanted->to))
        fit_ends(along, panel, vertical);
    const double step = round_step((along->high - along->low) / (vertical ? 7 : 9));
    if (wanted->name_count)
        name_ticks(&along->marks, wanted);
    else if (along->logarithmic)
        log_ticks(&along->marks, along->low, along->high);
    else
        linear_ticks(&along->marks, along->low, along->high,
                     wanted->step > 0 ? wanted->step : step);
}

void put_label(FILE *file, double x, double y, const char *attributes, const char *text)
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

static void put_upright_label(FILE *file, double x, const char *text)
{
    put_label(file, -0.5 * (TOP + BOTTOM), x,
              "font-size=\"14\" text-anchor=\"middle\" transform=\"rotate(-90)\"", text);
}

static void put_box(FILE *file, int left, int right)
{
    fprintf(file, "<path d=\"M%d %dH%dV%dH%dZ\" fill=\"none\" stroke=\"#555\"/>\n", left, TOP,
            right, BOTTOM, left);
}

/* Curves get a grid, and an image gets ticks outside it. */
static void put_axes(FILE *file, const plot_panel *panel, const axis *x, const axis *y)
{
    const char *stroke = panel->image ? "#555" : "#e4e6ea";
    for (size_t i = 0; i < x->marks.count; i++) {
        const double at = position(x, x->marks.at[i].value);
        fprintf(file, "<path d=\"M%.1f %dV%d\" stroke=\"%s\"/>\n", at,
                panel->image ? BOTTOM + 5 : TOP, BOTTOM, stroke);
        put_label(file, at, BOTTOM + 19, "text-anchor=\"middle\"", x->marks.at[i].label);
    }
    for (size_t i = 0; i < y->marks.count; i++) {
        const double at = position(y, y->marks.at[i].value);
        fprintf(file, "<path d=\"M%d %.1fH%d\" stroke=\"%s\"/>\n", LEFT, at,
                panel->image ? LEFT - 5 : RIGHT, stroke);
        put_label(file, LEFT - 8, at + 4.5, "text-anchor=\"end\"", y->marks.at[i].label);
    }
    put_box(file, LEFT, RIGHT);
    put_label(file, LEFT, TOP - 13, "font-size=\"16\" font-weight=\"bold\"", panel->title);
    put_label(file, 0.5 * (LEFT + RIGHT), BOTTOM + 43, "font-size=\"14\" text-anchor=\"middle\"",
              panel->x.label);
    put_upright_label(file, 22, panel->y.label);
}

static int put_image(FILE *file, int left, int right, const plot_image *image)
{
    char *bytes = NULL;
    size_t length = 0;
    FILE *buffer = open_memstream(&bytes, &length);
    if (!buffer)
        return 0;
    int is_whole = write_png(buffer, image->width, image->height, image->pixels, image->palette);
    is_whole = is_whole && !ferror(buffer);
    is_whole = fclose(buffer) == 0 && is_whole && bytes;
    fprintf(file,
            "<image x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" preserveAspectRatio=\"none\" "
            "xlink:href=\"data:image/png;base64,",
            left, TOP, right - left, BOTTOM - TOP);
    put_base64(file, (const unsigned char *)bytes, is_whole ? length : 0);
    fputs("\"/>\n", file);
    free(bytes);
    return is_whole;
}

static int put_bar(FILE *file, const plot_panel *panel)
{
    enum {
        WIDTH = BAR_RIGHT - BAR_LEFT
    };
    const plot_image *image = panel->image;
    unsigned char levels[PLOT_HEIGHT * WIDTH];
    for (size_t i = 0; i < sizeof levels; i++)
        levels[i] =
            (unsigned char)((PLOT_HEIGHT - 1 - i / WIDTH) * image->bar_levels / PLOT_HEIGHT);
    const plot_image bar = {
        .width = WIDTH, .height = PLOT_HEIGHT, .pixels = levels, .palette = image->palette};
    const int is_whole = put_image(file, BAR_LEFT, BAR_RIGHT, &bar);
    axis along;
    make_axis(&along, &image->bar, panel, 1);
    for (size_t i = 0; i < along.marks.count; i++) {
        const double at = position(&along, along.marks.at[i].value);
        fprintf(file, "<path d=\"M%d %.1fh5\" stroke=\"#555\"/>\n", BAR_RIGHT, at);
        put_label(file, BAR_RIGHT + 8, at + 4.5, "", along.marks.at[i].label);
    }
    put_box(file, BAR_LEFT, BAR_RIGHT);
    put_upright_label(file, RIGHT + BAR_SPACE, image->bar.label);
    return is_whole;
}

int put_frame(FILE *file, const plot_panel *panel, axis *x, axis *y)
{
    make_axis(x, &panel->x, panel, 0);
    make_axis(y, &panel->y, panel, 1);
    if (panel->image && !put_image(file, LEFT, RIGHT, panel->image))
        return 0;
    put_axes(file, panel, x, y);
    return !panel->image || !panel->image->bar_levels || put_bar(file, panel);
}
