#include "cli/solve/field.h"

#include "cli/base/heap.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/formats/arithmetic.h"
#include "cli/formats/vtu.h"
#include "cli/picture/picture.h"
#include "cli/solve/scenery.h"
#include "cli/sweep/reader.h"

#include <math.h>
#include <stdlib.h>

/* The library's workspace grows with the points that it is given at once. */
#define BAND_POINTS (1 << 18)

static const struct field_format {
    const char *extension;
    void (*write)(FILE *file, const field_grid *grid); /* NULL for the picture */
} formats[] = {
    {".png", NULL}, {".npy", write_grid_npy}, {".vtu", write_grid_vtu}, {".csv", write_grid_csv}};

static const char *const part_names[] = {"total", "scattered", "defect", NULL};
static const char *const part_titles[] = {"Total field", "Scattered field",
                                          "Field due to the defect"};

static const struct field_format *find_format(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (has_extension(path, formats[i].extension))
            return &formats[i];
    return NULL;
}

static int wants_picture(const arguments *line)
{
    const char *path = NULL;
    for (int cursor = 0; (path = next_argument(line, "--field", &cursor)) != NULL;)
        if (has_extension(path, ".png"))
            return 1;
    return 0;
}

static int check_file(const char *path)
{
    sweep_id id;
    if (!find_format(path))
        return fail(EXIT_BAD_INPUT, "--field: '%s' does not end in .png, .npy, .vtu or .csv", path);
    const int code = output_check(path);
    if (!code && !is_stream(path) && is_sweep_file(path, &id))
        return fail(EXIT_BAD_INPUT,
                    "--field: %s holds the results of a sweep; choose another name, or move the "
                    "file away",
                    path);
    return code;
}

static int check_files(const arguments *line)
{
    static const char *const dependent[] = {"--resolution", "--part"};
    for (size_t i = 0; i < COUNT_OF(dependent); i++)
        if (argument(line, dependent[i]) && !argument(line, "--field"))
            return fail(EXIT_BAD_INPUT, "%s needs --field", dependent[i]);
    if (argument(line, "--window") && !argument(line, "--field") && !argument(line, "--scene"))
        return fail(EXIT_BAD_INPUT, "--window needs --field or --scene");
    if (argument(line, "--show") && !wants_picture(line))
        return fail(EXIT_BAD_INPUT, "--show needs --field FILE.png");
    const char *path = NULL;
    int code = output_check_as("--mesh", argument(line, "--mesh"), ".vtu");
    for (int cursor = 0; !code && (path = next_argument(line, "--field", &cursor)) != NULL;)
        code = check_file(path);
    return code;
}

static void plan_maps(field_request *request)
{
    const view *frame = &request->frame;
    const int has_picture = wants_picture(request->line);
    picture *plan = &request->plan;
    plan->panel_count =
        has_picture && !argument(request->line, "--part") && request->scene.has_defect ? 2 : 1;
    plan->grids[0] = (field_grid){.nx = frame->nx, .nz = frame->nz};
    plan->scene.frame = frame->edges;
    const double points = (double)frame->nx * (double)frame->nz;
    request->map_bytes = points * (double)(plan->panel_count * sizeof(furrow_complex));
    request->picture_bytes = has_picture ? plan_picture(plan) : 0;
}

int field_prepare(field_request *request, session *work, const arguments *line)
{
    static const char *const shown_names[] = {"real", "magnitude", NULL};
    size_t part = FURROW_TOTAL, shown = 0;
    int code = choice_argument(line, "--part", part_names, &part);
    if (!code)
        code = choice_argument(line, "--show", shown_names, &shown);
    *request = (field_request){.line = line, .part = (furrow_part)part};
    if (!code)
        code = check_files(line);
    if (code || !argument(line, "--field"))
        return code;
    code = view_read(&request->frame, work, line);
    if (!code)
        code = session_scene(work, &request->scene);
    if (!code)
        code = view_complete(&request->frame, work, &request->scene);
    if (code)
        return code;
    if (request->scene.unpolarised && argument(line, "--show") && shown == 0)
        return fail(EXIT_BAD_INPUT, "--show: unpolarised light has a magnitude, but no real part");
    request->plan.magnitude = shown == 1 || request->scene.unpolarised;
    plan_maps(request);
    const scenery *raster = &request->plan.scene;
    const double bytes =
        request->map_bytes + request->picture_bytes + (double)(raster->width * raster->height);
    code = reserve_memory(bytes, "the field map");
    if (!code)
        heap_unreserve((size_t)bytes); /* the solve may need more for a while than it keeps */
    return code;
}

static int fill_grid(session *work, furrow_part part, const field_grid *grid,
                     furrow_complex *values)
{
    const size_t band = BAND_POINTS / (grid->nx + 1);
    furrow_status status = FURROW_OK;
    for (size_t row = 0; !status && row < grid->nz; row += band) {
        const size_t rows = grid->nz - row < band ? grid->nz - row : band;
        progress_show("field map %.0f%%", 100.0 * (double)row / (double)grid->nz);
        status = furrow_field_grid(work->solver, part, grid->nx, grid->x, rows, grid->z + row,
                                   values + row * grid->nx);
    }
    if (status == FURROW_NO_MEMORY && work->was_refused && work->memory_limit < SIZE_MAX)
        return fail(EXIT_RESOURCE, "out of memory for the field map; the memory limit is %.4g MB",
                    (double)work->memory_limit / MEGABYTE);
    return library_outcome(work->context, status);
}

/* The second panel, if there is one, is the defect's part. */
static int evaluate(field_request *request, session *work, double *places, furrow_complex *values)
{
    const window *edges = &request->frame.edges;
    const size_t nx = request->frame.nx, nz = request->frame.nz;
    picture *plan = &request->plan;
    fill_evenly(edges->x0, edges->x1, nx, places);
    fill_evenly(edges->z0, edges->z1, nz, places + nx);
    int code = EXIT_OK;
    for (size_t panel = 0; !code && panel < plan->panel_count; panel++, values += nx * nz) {
        const furrow_part part = panel == 0 ? request->part : FURROW_DEFECT;
        plan->grids[panel] = (field_grid){nx, nz, places, places + nx, values};
        plan->titles[panel] = part_titles[part];
        code = fill_grid(work, part, &plan->grids[panel], values);
    }
    return code;
}

static int write_file(const char *path, const picture *plan)
{
    const struct field_format *format = find_format(path);
    output out;
    int code = output_open(&out, path);
    if (code)
        return code;
    if (format->write)
        format->write(out.file, &plan->grids[0]);
    else if (!write_picture(out.file, plan))
        code = fail_memory();
    return output_close(&out, code);
}

static void warn_if_coarse(const view *frame, double wavelength)
{
    const double step = fmax((frame->edges.x1 - frame->edges.x0) / (double)(frame->nx - 1),
                             (frame->edges.z1 - frame->edges.z0) / (double)(frame->nz - 1));
    if (wavelength < 4 * step)
        note("the picture has only %.2g points a wavelength and may show false patterns; use a "
             "smaller --window or a higher --resolution",
             wavelength / step);
}

static int write_maps(field_request *request, session *work)
{
    const arguments *line = request->line;
    const view *frame = &request->frame;
    int code = reserve_memory(request->map_bytes, "the field map");
    if (code)
        return code;
    double *places = malloc((frame->nx + frame->nz) * sizeof *places);
    furrow_complex *values =
        malloc(request->plan.panel_count * frame->nx * frame->nz * sizeof *values);
    code = places && values ? evaluate(request, work, places, values) : fail_memory();
    if (!code && wants_picture(line)) {
        media_list media;
        warn_if_coarse(frame, request->scene.wavelength);
        code = scenery_make(&request->plan.scene, &media, work, &request->scene);
        code = code ? code : reserve_memory(request->picture_bytes, "the field map");
    }
    const char *path = NULL;
    for (int cursor = 0; !code && (path = next_argument(line, "--field", &cursor)) != NULL;)
        code = write_file(path, &request->plan);
    scenery_free(&request->plan.scene);
    free(places);
    free(values);
    heap_unreserve((size_t)request->map_bytes);
    return code;
}

static int write_mesh(const char *path, session *work)
{
    size_t vertex_count = 0, triangle_count = 0;
    const furrow_status status =
        furrow_mesh(work->solver, &vertex_count, NULL, &triangle_count, NULL);
    if (status)
        return library_outcome(work->context, status);
    const double bytes =
        (double)vertex_count * 2 * sizeof(double) + (double)triangle_count * 3 * sizeof(size_t);
    if (reserve_memory(bytes, "the mesh"))
        return EXIT_RESOURCE;
    double *vertices = calloc(vertex_count, 2 * sizeof *vertices);
    size_t *triangles = calloc(triangle_count, 3 * sizeof *triangles);
    output out;
    int code =
        vertices && triangles
            ? library_outcome(work->context, furrow_mesh(work->solver, &vertex_count, vertices,
                                                         &triangle_count, triangles))
            : fail_memory();
    if (!code)
        code = output_open(&out, path);
    if (!code) {
        write_mesh_vtu(out.file, vertex_count, vertices, triangle_count, triangles);
        code = output_close(&out, EXIT_OK);
    }
    free(vertices);
    free(triangles);
    return code;
}

int field_write(field_request *request, session *work)
{
    const char *mesh = argument(request->line, "--mesh");
    const int code = argument(request->line, "--field") ? write_maps(request, work) : EXIT_OK;
    return code || !mesh ? code : write_mesh(mesh, work);
}
