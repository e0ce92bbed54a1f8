#include "cli/solve/field.h"

#include "cli/base/arithmetic.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/formats/vtu.h"
#include "cli/picture/picture.h"
#include "cli/solve/results.h"

#include <math.h>
#include <stdlib.h>

#define OUTLINE_POINTS 8193

static const struct field_format {
    const char *extension;
    void (*write)(FILE *file, const field_grid *grid); /* NULL for the picture */
} formats[] = {
    {".png", NULL}, {".npy", write_grid_npy}, {".vtu", write_grid_vtu}, {".csv", write_grid_csv}};

static const char *const part_names[] = {"total", "scattered", "defect", NULL};
static const char *const part_titles[] = {"Total field", "Scattered field",
                                          "Field due to the defect"};

/* The field on the view's grid, and the surface across it. */
typedef struct field_map {
    picture scene;
    double *reals;
    furrow_complex *values;
} field_map;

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

static int check_files(const arguments *line)
{
    static const char *const dependent[] = {"--window", "--resolution", "--part"};
    for (size_t i = 0; i < COUNT_OF(dependent); i++)
        if (argument(line, dependent[i]) && !argument(line, "--field"))
            return fail(EXIT_BAD_INPUT, "%s needs --field", dependent[i]);
    if (argument(line, "--show") && !wants_picture(line))
        return fail(EXIT_BAD_INPUT, "--show needs --field FILE.png");
    const char *path = NULL, *mesh = argument(line, "--mesh");
    int code = output_check_as("--mesh", mesh, ".vtu");
    for (int cursor = 0; !code && (path = next_argument(line, "--field", &cursor)) != NULL;) {
        if (!find_format(path))
            return fail(EXIT_BAD_INPUT, "--field: '%s' does not end in .png, .npy, .vtu or .csv",
                        path);
        if (mesh && is_same_file(mesh, path))
            return fail(EXIT_BAD_INPUT, "--field and --mesh both name %s", path);
        code = output_check(path);
    }
    return code;
}

static int reserve_memory(const field_request *request, session *work, size_t panels,
                          double besides)
{
    const double points = (double)request->frame.nx * (double)request->frame.nz;
    const double values = points * (double)(panels * sizeof(furrow_complex));
    return session_reserve(work, values + besides, "the field map");
}

int field_prepare(field_request *request, session *work, const arguments *line)
{
    static const char *const shown_names[] = {"real", "magnitude", NULL};
    size_t part = FURROW_TOTAL, shown = 0;
    int code = choice_argument(line, "--part", part_names, &part);
    if (!code)
        code = choice_argument(line, "--show", shown_names, &shown);
    *request = (field_request){.line = line, .part = (furrow_part)part, .magnitude = shown == 1};
    if (!code)
        code = check_files(line);
    if (!code)
        code = view_read(&request->frame, work, line);
    return code ? code : reserve_memory(request, work, 1, 0);
}

static furrow_status trace_surface(field_map *map, session *work, const view *frame)
{
    double *x = map->reals + frame->nx + frame->nz;
    double *surface = x + OUTLINE_POINTS, *plain = surface + OUTLINE_POINTS;
    fill_evenly(frame->x0, frame->x1, OUTLINE_POINTS, x);
    map->scene.outline_count = OUTLINE_POINTS;
    map->scene.surface = surface;
    map->scene.plain_surface = plain;
    const furrow_status status = furrow_surface(work->solver, 1, OUTLINE_POINTS, x, surface);
    return status ? status : furrow_surface(work->solver, 0, OUTLINE_POINTS, x, plain);
}

/* The second panel, if there is one, is the defect's part. */
static int evaluate(field_map *map, const field_request *request, session *work)
{
    const view *frame = &request->frame;
    const size_t nx = frame->nx, nz = frame->nz;
    map->reals = malloc((nx + nz + 3 * (size_t)OUTLINE_POINTS) * sizeof *map->reals);
    map->values = malloc(map->scene.panel_count * nx * nz * sizeof *map->values);
    if (!map->reals || !map->values)
        return fail_memory();
    double *x = map->reals, *z = x + nx;
    fill_evenly(frame->x0, frame->x1, nx, x);
    fill_evenly(frame->z0, frame->z1, nz, z);
    furrow_status status = FURROW_OK;
    for (size_t panel = 0; !status && panel < map->scene.panel_count; panel++) {
        const furrow_part part = panel == 0 ? request->part : FURROW_DEFECT;
        furrow_complex *values = map->values + panel * nx * nz;
        map->scene.grids[panel] = (field_grid){nx, nz, x, z, values};
        map->scene.titles[panel] = part_titles[part];
        status = furrow_field_grid(work->solver, part, nx, x, nz, z, values);
    }
    if (!status && wants_picture(request->line))
        status = trace_surface(map, work, frame);
    return library_outcome(work->context, status);
}

static int write_file(const char *path, const picture *scene)
{
    const struct field_format *format = find_format(path);
    output out;
    int code = output_open(&out, path);
    if (code)
        return code;
    if (format->write)
        format->write(out.file, &scene->grids[0]);
    else if (!write_picture(out.file, scene))
        code = fail_memory();
    return output_close(&out, code);
}

static void warn_if_coarse(const view *frame, double wavelength)
{
    const double step = fmax((frame->x1 - frame->x0) / (double)(frame->nx - 1),
                             (frame->z1 - frame->z0) / (double)(frame->nz - 1));
    if (wavelength < 4 * step)
        note("the picture has only %.2g points a wavelength and may show false patterns; use a "
             "smaller --window or a higher --resolution",
             wavelength / step);
}

static int write_maps(field_request *request, session *work)
{
    const arguments *line = request->line;
    const furrow_summary summary = result_summary(work->solver);
    const int two_panels = wants_picture(line) && !argument(line, "--part") && summary.has_defect;
    field_map map = {.scene = {.panel_count = two_panels ? 2 : 1, .magnitude = request->magnitude}};
    int code = view_complete(&request->frame, &summary);
    if (!code)
        code = reserve_memory(request, work, map.scene.panel_count, 0);
    if (!code)
        code = evaluate(&map, request, work);
    if (!code && wants_picture(line)) {
        warn_if_coarse(&request->frame, summary.wavelength);
        code = reserve_memory(request, work, map.scene.panel_count, picture_memory(&map.scene));
    }
    const char *path = NULL;
    for (int cursor = 0; !code && (path = next_argument(line, "--field", &cursor)) != NULL;)
        code = write_file(path, &map.scene);
    free(map.reals);
    free(map.values);
    return code;
}

static int write_mesh(const char *path, session *work)
{
    size_t vertex_count = 0, triangle_count = 0;
    const furrow_status status =
        furrow_mesh(work->solver, &vertex_count, NULL, &triangle_count, NULL);
    if (status)
        return library_outcome(work->context, status);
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
