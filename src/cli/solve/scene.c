#include "cli/solve/scene.h"

#include "cli/base/heap.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/solve/scan.h"
#include "cli/solve/scenery.h"
#include "cli/solve/view.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_NAMED_MEDIA 10
#define LABEL_SIZE 96
#define RADIANS 0.017453292519943295
#define ASPECT ((double)PLOT_HEIGHT / PLOT_WIDTH)
#define USUAL_PERIODS 3
#define FARTHEST_SHOWN 3  /* probes may make the window so many times as large */
#define LEAST_RELIEF 0.04 /* of the frame's height; anything flatter is stretched */

enum {
    ARROW_PIXELS = 56,
    BARB_PIXELS = 9,
    ARROW_POINTS = 6
};

typedef struct drawing {
    furrow_scene scene;
    scenery raster;
    media_list media;
    outline probes, detectors;
    double incident[2 * ARROW_POINTS], source[2];
    colour palette[256];
    char title[LABEL_SIZE], labels[MOST_NAMED_MEDIA][LABEL_SIZE];
    size_t series_count;
    plot_series series[MOST_NAMED_MEDIA + 6];
    plot_image image;
    scan_figure scans[2];
} drawing;

static void include_if_near(window *edges, const outline *lines, double reach)
{
    const window before = *edges;
    for (size_t i = 0; i < lines->count; i++) {
        const outline point = {1, lines->xz + 2 * i};
        const double x = point.xz[0], z = point.xz[1];
        if (fmax(fmax(before.x0 - x, x - before.x1), fmax(before.z0 - z, z - before.z1)) < reach)
            include_outline(edges, &point);
    }
}

/* A few periods about the defect, and what lies near. A relief too flat to see is stretched. */
static window choose_window(drawing *sketch)
{
    const furrow_scene *scene = &sketch->scene;
    const double middle = scene->has_defect ? (scene->defect_from + scene->defect_to) / 2 : 0;
    const double defect = scene->has_defect ? scene->defect_to - scene->defect_from : 0;
    double width = fmax(USUAL_PERIODS * scene->period, defect + fmax(defect, scene->period));
    width = width > 0 ? width : 3 * scene->wavelength;
    window edges = {middle - width / 2, middle + width / 2,
                    fmax(scene->lowest, scene->relief - 2 * width), scene->highest};
    const double relief = edges.z1 - edges.z0;
    const double reach = FARTHEST_SHOWN * fmax(width, relief) / 2;
    const outline source = {scene->incident == FURROW_POINT || scene->incident == FURROW_BEAM,
                            sketch->source};
    include_if_near(&edges, &source, reach);
    include_if_near(&edges, &sketch->probes, reach);
    include_if_near(&edges, &sketch->detectors, reach);
    const double needed = 1.6 * (edges.z1 - edges.z0), centre = (edges.x0 + edges.x1) / 2;
    width = fmax(1.08 * (edges.x1 - edges.x0), needed / ASPECT);
    const int is_too_flat = relief > 0 && relief < LEAST_RELIEF * ASPECT * width;
    const double height =
        is_too_flat ? fmin(ASPECT * width, fmax(needed, 4 * relief)) : ASPECT * width;
    const double bottom = edges.z0 - 0.28 * (height - (edges.z1 - edges.z0));
    return (window){centre - width / 2, centre + width / 2, bottom, bottom + height};
}

static void name_region(char *text, size_t size, const furrow_scene *scene, size_t region)
{
    const size_t substrate = scene->layers + 1, last_body = substrate + scene->bodies;
    if (region == 0 || region == substrate)
        snprintf(text, size, "%s", region == 0 ? "cover" : "substrate");
    else if (region < substrate)
        snprintf(text, size, "layer %zu", region);
    else if (region <= last_body)
        snprintf(text, size, "body %zu", region - substrate);
    else
        snprintf(text, size, "defect body %zu", region - last_body);
}

static void name_medium(char *label, const drawing *sketch, size_t number, int has_fluids)
{
    furrow_complex value = sketch->media.index[number];
    const double square = value.re * value.re + value.im * value.im;
    char region[48], more[32] = "", loss[24] = "";
    name_region(region, sizeof region, &sketch->scene, sketch->media.first_region[number]);
    if (sketch->media.regions[number] > 1)
        snprintf(more, sizeof more, " and %zu more", sketch->media.regions[number] - 1);
    if (has_fluids && square > 0)
        value = (furrow_complex){value.re / square, -value.im / square};
    if (value.im != 0)
        snprintf(loss, sizeof loss, " %c %.3gi", value.im < 0 ? '-' : '+', fabs(value.im));
    if (number == SOLID_MEDIUM)
        snprintf(label, LABEL_SIZE, "%.24s%.20s: solid", region, more);
    else
        snprintf(label, LABEL_SIZE, "%.24s%.20s: %c = %.4g%s", region, more, has_fluids ? 'c' : 'n',
                 value.re, loss);
}

/* The cover is white, a solid grey, a metal golden, and anything else pale. */
static void colour_media(drawing *sketch, int has_fluids)
{
    static const colour clear[] = {{{198, 224, 245}}, {{200, 232, 200}}, {{226, 208, 238}},
                                   {{245, 205, 210}}, {{170, 220, 220}}, {{160, 185, 225}}};
    static const colour metals[] = {{{240, 205, 110}}, {{222, 170, 130}}, {{205, 195, 150}}};
    size_t clear_count = 0, metal_count = 0, named = 0;
    for (size_t number = 0; number < sketch->media.count; number++) {
        const furrow_complex index = sketch->media.index[number];
        const colour shade = number == SOLID_MEDIUM ? (colour){{203, 203, 203}}
                             : number == 1          ? (colour){{255, 255, 255}}
                             : index.im > index.re  ? metals[metal_count++ % COUNT_OF(metals)]
                                                    : clear[clear_count++ % COUNT_OF(clear)];
        sketch->palette[number] = sketch->palette[number + NEAR_INTERFACE] = shade;
    }
    for (size_t i = 1; i <= sketch->media.count && named < MOST_NAMED_MEDIA; i++) {
        const size_t number = i % sketch->media.count;
        if (sketch->media.regions[number] == 0)
            continue;
        name_medium(sketch->labels[named], sketch, number, has_fluids);
        sketch->series[sketch->series_count++] =
            (plot_series){.label = sketch->labels[named++], .style = PLOT_SWATCH, .colour = number};
    }
}

/* An arrow at the true angle, whatever the stretch: toward a beam's focus, or the
 * frame's middle. */
static outline aim_arrow(drawing *sketch)
{
    const window *frame = &sketch->raster.frame;
    const furrow_scene *scene = &sketch->scene;
    const double across = (frame->x1 - frame->x0) / PLOT_WIDTH;
    const double up = (frame->z1 - frame->z0) / PLOT_HEIGHT, angle = RADIANS * scene->angle;
    const double tip_z = frame->z1 - (12 + ARROW_PIXELS * cos(angle)) * up;
    double tip_x = (frame->x0 + frame->x1) / 2 - 60 * sin(angle) * across;
    const double on_axis = scene->source_x - (tip_z - scene->source_z) / up * tan(angle) * across;
    if (scene->incident == FURROW_BEAM && fabs(on_axis - tip_x) < 0.35 * PLOT_WIDTH * across)
        tip_x = on_axis;
    const double turns[ARROW_POINTS] = {0, 0, 0.4, 0, -0.4, 0};
    const double lengths[ARROW_POINTS] = {ARROW_PIXELS, 0, BARB_PIXELS, 0, BARB_PIXELS, 0};
    for (size_t i = 0; i < ARROW_POINTS; i++) {
        sketch->incident[2 * i] = tip_x - lengths[i] * sin(angle + turns[i]) * across;
        sketch->incident[2 * i + 1] = tip_z + lengths[i] * cos(angle + turns[i]) * up;
    }
    return (outline){ARROW_POINTS, sketch->incident};
}

static size_t count_outside(const window *frame, const outline *lines)
{
    size_t count = 0;
    for (const double *at = lines->xz; at && at < lines->xz + 2 * lines->count; at += 2)
        count += at[0] < frame->x0 || at[0] > frame->x1 || at[1] < frame->z0 || at[1] > frame->z1;
    return count;
}

static void add_lines(drawing *sketch, const outline *lines, const char *label,
                      const char *label_if_cut, unsigned style, size_t hue)
{
    const int is_cut = label_if_cut && count_outside(&sketch->raster.frame, lines) > 0;
    sketch->series[sketch->series_count++] =
        outline_series(lines, is_cut ? label_if_cut : label, style, hue);
}

static plot_panel describe(drawing *sketch)
{
    const scenery *raster = &sketch->raster;
    const window *frame = &raster->frame;
    const furrow_incident incident = sketch->scene.incident;
    const outline arrow = aim_arrow(sketch), source = {1, sketch->source};
    add_lines(sketch, &raster->without_defect, "without the defect", NULL, PLOT_DASHED | PLOT_INK,
              0);
    add_lines(sketch, &raster->interfaces, NULL, NULL, PLOT_LINE | PLOT_INK, 0);
    if (incident == FURROW_PLANE || incident == FURROW_BEAM)
        add_lines(sketch, &arrow, incident == FURROW_BEAM ? "beam" : "plane wave", NULL, PLOT_LINE,
                  1);
    if (incident == FURROW_POINT)
        add_lines(sketch, &source, "source", "source (outside)", PLOT_MARKERS, 1);
    if (incident == FURROW_BEAM)
        add_lines(sketch, &source, "focus", "focus (outside)", PLOT_RINGS, 1);
    add_lines(sketch, &sketch->detectors, "detectors", "detectors (not all shown)", PLOT_LINE, 2);
    add_lines(sketch, &sketch->probes, "probes", "probes (not all shown)", PLOT_RINGS, 0);
    const double stretch = ASPECT * (frame->x1 - frame->x0) / (frame->z1 - frame->z0);
    snprintf(sketch->title, sizeof sketch->title,
             fabs(stretch - 1) < 0.02 ? "The scene at wavelength %g"
                                      : "The scene at wavelength %g, heights drawn %.3g times",
             sketch->scene.wavelength, stretch);
    sketch->image = (plot_image){.width = raster->width,
                                 .height = raster->height,
                                 .pixels = raster->media,
                                 .palette = sketch->palette};
    return (plot_panel){.title = sketch->title,
                        .x = {.label = "x", .from = frame->x0, .to = frame->x1},
                        .y = {.label = "z", .from = frame->z0, .to = frame->z1},
                        .series_count = sketch->series_count,
                        .series = sketch->series,
                        .image = &sketch->image};
}

static int survey_case(drawing *sketch, session *work, const arguments *line)
{
    view asked;
    const char *record = NULL;
    int code = view_read(&asked, work, line);
    if (!code)
        code = session_scene(work, &sketch->scene);
    if (!code)
        code = read_outline(work, FURROW_LINES_PROBES, NULL, &sketch->probes);
    if (!code)
        code = read_outline(work, FURROW_LINES_DETECTORS, NULL, &sketch->detectors);
    if (code)
        return code;
    sketch->source[0] = sketch->scene.source_x;
    sketch->source[1] = sketch->scene.source_z;
    sketch->raster =
        (scenery){.frame = argument(line, "--window") ? asked.edges : choose_window(sketch),
                  .width = 2 * PLOT_WIDTH,
                  .height = 2 * PLOT_HEIGHT};
    code = scenery_make(&sketch->raster, &sketch->media, work, &sketch->scene);
    if (!code)
        code = session_text(work, FURROW_TEXT_RECORD, &record);
    if (!code)
        colour_media(sketch, strstr(record, "fluid(") != NULL);
    return code;
}

int draw_scene(const char *path, session *work, const arguments *line)
{
    drawing *sketch = calloc(1, sizeof *sketch);
    if (!sketch)
        return fail_memory();
    plot_panel panels[5];
    size_t count = 0;
    int code = survey_case(sketch, work, line);
    if (!code)
        panels[count++] = describe(sketch);
    for (int is_defect = 0; !code && is_defect <= 1; is_defect++)
        code = add_scan(&sketch->scans[is_defect], work, is_defect, panels, &count);
    const size_t encoder_bytes = 3 * sketch->raster.width * sketch->raster.height;
    if (!code && !(code = reserve_memory((double)encoder_bytes, "the picture"))) {
        code = output_plot(path, count, panels);
        heap_unreserve(encoder_bytes);
    }
    scan_free(&sketch->scans[0]);
    scan_free(&sketch->scans[1]);
    scenery_free(&sketch->raster);
    free(sketch->probes.xz);
    free(sketch->detectors.xz);
    free(sketch);
    return code;
}
