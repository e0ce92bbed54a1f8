#include "cli/solve/view.h"

#include "cli/base/report.h"
#include "cli/formats/ticks.h"

#include <math.h>

#define MOST_ON_A_SIDE 20000
#define MOST_POINTS 25e6
#define USUAL_SIDE 500
#define FINEST_USUAL_SIDE 2000
#define USUAL_ASPECT 0.4
#define TWO_PI 6.283185307179586

static int is_wide_enough(double from, double to)
{
    return isfinite(to - from) && to - from > 1e-9 * (fabs(from) + fabs(to)) + 1e-290;
}

static int read_window(view *frame, session *work, const char *text)
{
    double *ends[] = {&frame->edges.x0, &frame->edges.x1, &frame->edges.z0, &frame->edges.z1};
    const char *at = text;
    for (size_t i = 0; i < 4; i++) {
        const size_t length = part_length(at, ":,");
        if ((at[length] == '\0') != (i == 3))
            return fail(EXIT_BAD_INPUT, "--window: '%s' is not X0:X1,Z0:Z1", text);
        const int code = session_evaluate(work, "--window", at, length, ends[i]);
        if (code)
            return code;
        at += length + 1;
    }
    if (!is_wide_enough(frame->edges.x0, frame->edges.x1) ||
        !is_wide_enough(frame->edges.z0, frame->edges.z1))
        return fail(EXIT_BAD_INPUT, "--window: '%s' needs X0 clearly below X1, and Z0 below Z1",
                    text);
    return EXIT_OK;
}

static int check_size(double nx, double nz)
{
    if (fmin(nx, nz) >= 2 && fmax(nx, nz) <= MOST_ON_A_SIDE && nx * nz <= MOST_POINTS)
        return EXIT_OK;
    return fail(EXIT_BAD_INPUT,
                "--resolution: %.0f by %.0f points; a side may have from 2 to %d, and the map "
                "%.0f in all",
                nx, nz, MOST_ON_A_SIDE, MOST_POINTS);
}

static int read_resolution(view *frame, const char *text)
{
    const char *end = read_count(text, &frame->nx);
    const int has_both = end && (*end == 'x' || *end == 'X');
    if (has_both)
        end = read_count(end + 1, &frame->nz);
    if (!end || *end)
        return fail(EXIT_BAD_INPUT, "--resolution: '%s' is not like 500x200 or 500", text);
    return check_size((double)frame->nx, has_both ? (double)frame->nz : 2);
}

int view_read(view *frame, session *work, const arguments *line)
{
    const char *edges = argument(line, "--window"), *resolution = argument(line, "--resolution");
    *frame = (view){0};
    const int code = edges ? read_window(frame, work, edges) : EXIT_OK;
    return code || !resolution ? code : read_resolution(frame, resolution);
}

/* Move the edges outward to round numbers. */
static void round_window(window *edges)
{
    const double step = round_step((edges->x1 - edges->x0) / 200);
    const double per_unit = step < 1 ? round(1 / step) : 1, unit = step < 1 ? 1 : step;
    edges->x0 = floor(edges->x0 / step + 1e-9) * unit / per_unit;
    edges->x1 = ceil(edges->x1 / step - 1e-9) * unit / per_unit;
    edges->z0 = floor(edges->z0 / step + 1e-9) * unit / per_unit;
    edges->z1 = ceil(edges->z1 / step - 1e-9) * unit / per_unit;
}

static double usual_width(const furrow_scene *scene)
{
    const double period = scene->period, wavelength = scene->wavelength;
    if (period == 0)
        return 6 * wavelength;
    return fmin(fmax(7 * period, 9 * wavelength),
                fmax(1.5 * period, 40 * fmin(period, wavelength)));
}

/* A sliver of a solid, a little of a metal, and room for the waves in a clear substrate. */
static double depth_shown(furrow_complex substrate, double width, double wavelength)
{
    const double decay_length = wavelength / (TWO_PI * substrate.im);
    if (substrate.re == 0 && substrate.im == 0)
        return width / 64;
    return substrate.im > 0 ? fmin(fmax(width / 40, 3 * decay_length), width / 5) : width / 5;
}

static window choose_window(const furrow_scene *scene, furrow_complex substrate)
{
    const double usual = usual_width(scene);
    const int has_source = scene->incident == FURROW_POINT || scene->incident == FURROW_BEAM;
    double from = has_source ? scene->source_x : 0, to = from, top = scene->highest;
    double bottom = fmax(scene->lowest, scene->relief - usual / 4); /* not all of a wafer */
    if (scene->has_defect) {
        from = scene->defect_from;
        to = scene->defect_to;
    }
    const double distance = fmax(from - scene->source_x, scene->source_x - to);
    if (scene->incident == FURROW_POINT && distance < usual && scene->source_z - top < usual &&
        bottom - scene->source_z < usual) {
        from = fmin(from, scene->source_x);
        to = fmax(to, scene->source_x);
        top = fmax(top, scene->source_z);
        bottom = fmin(bottom, scene->source_z);
    }
    const double relief = 1.5 * (top - bottom);
    const double width = fmax(fmax(usual, 1.5 * (to - from)), 1.5 * relief);
    const double depth = depth_shown(substrate, width, scene->wavelength);
    window edges = {(from + to - width) / 2, (from + to + width) / 2, bottom - depth, 0};
    edges.z1 = edges.z0 + fmax(USUAL_ASPECT * width, relief) + fmax(0, depth - width / 64) / 2;
    if (scene->has_materials || scene->bodies + scene->defect_bodies > 0)
        edges.z1 = fmax(edges.z1, top + width / 5);
    round_window(&edges);
    return edges;
}

int view_complete(view *frame, session *work, const furrow_scene *scene)
{
    furrow_complex substrate = {0, 0};
    const furrow_status status =
        furrow_case_index(work->description, scene->layers + 1, &substrate);
    if (status)
        return library_outcome(work->context, status);
    if (frame->edges.x0 == frame->edges.x1)
        frame->edges = choose_window(scene, substrate);
    const double width = frame->edges.x1 - frame->edges.x0,
                 height = frame->edges.z1 - frame->edges.z0;
    double nx = (double)frame->nx, nz = (double)frame->nz;
    if (nx == 0) {
        const double side = fmax(width, height);
        const double wavelength = scene->wavelength / fmax(1, substrate.re);
        const double wanted =
            10 * side / (scene->period > 0 ? fmin(wavelength, scene->period) : wavelength);
        nx = fmax(2, round(fmin(fmax(USUAL_SIDE, wanted), FINEST_USUAL_SIDE) * width / side));
        nz = height > width ? round(fmin(fmax(USUAL_SIDE, wanted), FINEST_USUAL_SIDE)) : 0;
    }
    if (nz == 0)
        nz = fmax(2, round(nx * height / width));
    const int code = check_size(nx, nz);
    if (!code) {
        frame->nx = (size_t)nx;
        frame->nz = (size_t)nz;
    }
    return code;
}
