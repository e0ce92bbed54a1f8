/* A boundary before any cut: one arc for each interface, and the frame. */
#include "base/sort.h"
#include "mesh/boundary/boundary.h"

static fw_status add_vertex(fw_boundary *boundary, fw_point point, size_t *index)
{
    FW_GROW(boundary->pool, boundary->vertices, boundary->vertex_capacity,
            boundary->vertex_count + 1);
    *index = boundary->vertex_count++;
    boundary->vertices[*index].point = point;
    return FURROW_OK;
}

static fw_status add_arc(fw_boundary *boundary, fw_arc arc)
{
    FW_GROW(boundary->pool, boundary->arcs, boundary->capacity, boundary->count + 1);
    arc.start = boundary->vertices[arc.first].point;
    arc.end = boundary->vertices[arc.last].point;
    arc.degree = boundary->fitter.degree;
    FW_TRY(fw_arc_fit(&boundary->fitter, &arc));
    arc.size = arc.path ? arc.length : HUGE_VAL;
    boundary->arcs[boundary->count++] = arc;
    return FURROW_OK;
}

/* A drawing, and which of it has been taken over. */
typedef struct tracing {
    fw_boundary *boundary;
    fw_drawing drawing;
    size_t *vertex_of;    /* each junction; FW_NONE if it lies outside the strip */
    size_t corners[2][2]; /* [right][top] */
} tracing;

/* Only strata lie on or beyond the strip's edges, so one point tells. */
static bool is_inside(const tracing *job, const fw_interface *interface)
{
    const fw_sizing *sizing = job->boundary->sizing;
    const fw_point start = job->drawing.junctions[interface->start];
    const fw_point end = job->drawing.junctions[interface->end];
    const double above_bottom = start.z - sizing->strip->bottom;
    if (fabs(above_bottom) <= FW_CONTACT && !sizing->strip->open_below)
        return fw_is_meshed(sizing, end.x < start.x ? interface->right : interface->left) ||
               fabs(end.x - start.x) < 0.999 * (double)job->boundary->periods;
    return above_bottom > FW_CONTACT && start.z < sizing->strip->top - FW_CONTACT;
}

static fw_status add_junctions(tracing *job)
{
    const fw_drawing *drawing = &job->drawing;
    FW_NEW_RAW(job->boundary->pool, job->vertex_of, drawing->junction_count + 1);
    for (size_t i = 0; i < drawing->junction_count; i++)
        job->vertex_of[i] = FW_NONE;
    for (size_t i = 0; i < 2 * drawing->count; i++) {
        const fw_interface *interface = drawing->interfaces + i / 2;
        const size_t junction = i % 2 ? interface->end : interface->start;
        if (job->vertex_of[junction] == FW_NONE && is_inside(job, interface))
            FW_TRY(
                add_vertex(job->boundary, drawing->junctions[junction], job->vertex_of + junction));
    }
    return FURROW_OK;
}

/* The vertices on an upright line, from the bottom up. */
static fw_status crossings_of(const fw_boundary *boundary, double x, size_t *count,
                              fw_keyed **crossings)
{
    FW_NEW_RAW(boundary->pool, *crossings, boundary->vertex_count);
    *count = 0;
    for (size_t i = 0; i < boundary->vertex_count; i++)
        if (boundary->vertices[i].point.x == x)
            (*crossings)[(*count)++] = (fw_keyed){boundary->vertices[i].point.z, i};
    fw_sort(*crossings, *count);
    return FURROW_OK;
}

/* The grating's left side, between two crossings: the rows of that region's lattice. */
static fw_status add_rows(fw_boundary *boundary, size_t low, size_t high)
{
    const fw_point from = boundary->vertices[low].point;
    const fw_point to = boundary->vertices[high].point;
    const size_t region =
        fw_region_at(boundary->sizing->survey, false, fw_between(from, to, 0.5), NULL);
    const bool closed = from.z == boundary->bottom && !boundary->sizing->strip->open_below;
    fw_arc arc = {.side = FW_LEFT, .left = FW_NONE, .right = closed ? FW_NONE : region};
    arc.first = low;
    const fw_region_size *size = boundary->sizing->regions + region;
    const double spacing = 1 / (double)size->columns;
    const double first = ceil((from.z - size->origin) / spacing + FW_CLEARANCE);
    const double last = floor((to.z - size->origin) / spacing - FW_CLEARANCE);
    const double rows = fw_is_meshed(boundary->sizing, arc.right) ? fw_max(last - first + 1, 0) : 0;
    FW_TRY(fw_mesh_admit(boundary->pool->context, 2 * rows));
    for (size_t row = 0; row < (size_t)rows; row++) {
        const fw_point point = {from.x, size->origin + (first + (double)row) * spacing};
        FW_TRY(add_vertex(boundary, point, &arc.last));
        FW_TRY(add_arc(boundary, arc));
        arc.first = arc.last;
    }
    arc.last = high;
    return add_arc(boundary, arc);
}

static fw_status add_first_side(fw_boundary *boundary)
{
    size_t count = 0;
    fw_keyed *crossings = NULL;
    FW_TRY(crossings_of(boundary, boundary->left, &count, &crossings));
    for (size_t i = 0; i + 1 < count; i++)
        FW_TRY(add_rows(boundary, crossings[i].index, crossings[i + 1].index));
    boundary->side_count = boundary->count;
    return FURROW_OK;
}

/* Any other side has the same heights, and its crossings move by rounding to meet them. */
static fw_status copy_side(fw_boundary *boundary, const fw_boundary *model, fw_side side)
{
    const double x = side == FW_LEFT ? boundary->left : boundary->right;
    size_t count = 0;
    fw_keyed *crossings = NULL;
    FW_TRY(crossings_of(boundary, x, &count, &crossings));
    size_t next = 1;
    fw_arc arc = {.side = side, .left = FW_NONE, .right = FW_NONE, .last = crossings[0].index};
    for (size_t i = 0; i < model->side_count; i++) {
        const double z = model->arcs[i].end.z;
        *(side == FW_LEFT ? &arc.right : &arc.left) = model->arcs[i].right;
        arc.first = arc.last;
        if (next < count && fabs(crossings[next].key - z) <= 100 * FW_CONTACT) {
            arc.last = crossings[next++].index;
            boundary->vertices[arc.last].point.z = z;
        } else {
            FW_TRY(add_vertex(boundary, (fw_point){x, z}, &arc.last));
        }
        FW_TRY(add_arc(boundary, arc));
    }
    boundary->side_count = model->side_count;
    if (next == count)
        return FURROW_OK;
    return fw_fail(boundary->pool->context, FURROW_NOT_CONVERGED,
                   "the cells' sides cannot be matched at x = %g, z = %g (in periods)", x,
                   crossings[next].key);
}

/* The top or the bottom, from left to right. */
static fw_status add_level(const tracing *job, bool top, size_t columns)
{
    fw_boundary *boundary = job->boundary;
    const size_t parts = fw_larger(boundary->periods * columns, 1);
    const size_t region = boundary->arcs[top ? boundary->side_count - 1 : 0].right;
    fw_arc arc = {.side = top ? FW_TOP : FW_BOTTOM, .last = job->corners[0][top]};
    arc.left = top ? FW_NONE : region;
    arc.right = top ? region : FW_NONE;
    const double z = boundary->vertices[arc.last].point.z;
    FW_TRY(fw_mesh_admit(boundary->pool->context, (double)parts));
    for (size_t i = 1; i <= parts; i++) {
        arc.first = arc.last;
        arc.last = job->corners[1][top];
        if (i < parts)
            FW_TRY(add_vertex(boundary,
                              (fw_point){boundary->left + (double)i * (1 / (double)columns), z},
                              &arc.last));
        FW_TRY(add_arc(boundary, arc));
    }
    return FURROW_OK;
}

static fw_status add_interface(const tracing *job, const fw_interface *interface)
{
    fw_boundary *boundary = job->boundary;
    const fw_sizing *sizing = boundary->sizing;
    fw_path *path = NULL;
    FW_NEW(boundary->pool, path, 1);
    FW_TRY(fw_path_new(boundary->pool, interface, sizing->resolution->details, path));
    path->columns = fw_interface_columns(sizing, interface->left, interface->right);
    path->contrast = fw_interface_contrast(sizing, interface->left, interface->right);
    FW_TRY(fw_mesh_admit(boundary->pool->context, path->width * (double)path->columns));
    const bool wall =
        !fw_is_meshed(sizing, interface->left) || !fw_is_meshed(sizing, interface->right);
    const fw_arc arc = {.path = path,
                        .side = wall ? FW_SURFACE : FW_INSIDE,
                        .left = interface->left,
                        .right = interface->right,
                        .first = job->vertex_of[interface->start],
                        .last = job->vertex_of[interface->end],
                        .to = (double)interface->count};
    return add_arc(boundary, arc);
}

/* The points of a list as this mesh sees them. The grating's stands for every cell but the
 * defect's, so points in those or near them are moved into cell 0 and its two neighbours. */
static fw_status spots_of(const fw_boundary *boundary, bool with_defect, size_t count,
                          const fw_point *points, size_t *kept, fw_spot **spots)
{
    const fw_sizing *sizing = boundary->sizing;
    const fw_strip *strip = sizing->strip;
    FW_NEW(boundary->pool, *spots, 3 * count + 1);
    for (const fw_point *point = points; count && point < points + count; point++) {
        const size_t region = fw_region_at(sizing->survey, true, *point, NULL);
        const double size =
            sizing->resolution->watched_size / (double)sizing->regions[region].columns;
        const double room =
            fw_interface_distance(sizing->survey, *point, sizing->resolution->length);
        const double inside =
            fw_min(point->x - strip->left, strip->left + (double)strip->periods - point->x);
        if (with_defect)
            (*spots)[(*kept)++] = (fw_spot){*point, size, room};
        else if (inside * (double)sizing->resolution->columns < 0.5)
            for (int image = -1; image <= 1; image++)
                (*spots)[(*kept)++] = (fw_spot){
                    {point->x - floor(point->x - strip->left) + image, point->z}, size, room};
    }
    return FURROW_OK;
}

static fw_status trace(fw_pool *pool, const fw_sizing *sizing, const fw_boundary *grating,
                       fw_boundary *boundary)
{
    const fw_strip *strip = sizing->strip;
    const fw_resolution *resolution = sizing->resolution;
    const bool with_defect = grating != NULL;
    *boundary = (fw_boundary){.pool = pool, .sizing = sizing, .left = strip->left, .slack = 1};
    boundary->with_defect = with_defect;
    boundary->periods = with_defect ? strip->periods : 1;
    boundary->right = strip->left + (double)boundary->periods;
    boundary->bottom = strip->bottom - (strip->open_below ? 0 : 1 / (double)resolution->columns);
    boundary->roughness = resolution->roughness[with_defect];
    boundary->fitter.pool = pool;
    boundary->fitter.degree = sizing->edge_degree;
    boundary->fitter.wavenumber = resolution->phase * (double)resolution->columns;
    const double admittance = fw_cabs(sizing->scene->wall.admittance);
    boundary->fitter.wall_depth =
        (admittance > 1 ? 1 / admittance : admittance) / fw_wavenumber(sizing->scene, 0).re;
    FW_TRY(spots_of(boundary, with_defect, resolution->watched_count, resolution->watched,
                    &boundary->watched_count, &boundary->watched));
    FW_TRY(spots_of(boundary, with_defect, resolution->source != NULL, resolution->source,
                    &boundary->source_count, &boundary->sources));

    tracing job = {.boundary = boundary};
    FW_TRY(
        fw_draw(pool, sizing->scene, with_defect, boundary->left, boundary->right, &job.drawing));
    FW_TRY(add_junctions(&job));
    for (size_t i = 0; i < 4; i++) {
        const fw_point corner = {i / 2 ? boundary->right : boundary->left,
                                 i % 2 ? strip->top : boundary->bottom};
        FW_TRY(add_vertex(boundary, corner, &job.corners[i / 2][i % 2]));
    }
    FW_TRY(with_defect ? copy_side(boundary, grating, FW_LEFT) : add_first_side(boundary));
    FW_TRY(copy_side(boundary, with_defect ? grating : boundary, FW_RIGHT));
    FW_TRY(add_level(&job, true, resolution->columns));
    FW_TRY(add_level(&job, false, strip->open_below ? resolution->bottom_columns : 0));
    for (size_t i = 0; i < job.drawing.count; i++)
        if (is_inside(&job, job.drawing.interfaces + i))
            FW_TRY(add_interface(&job, job.drawing.interfaces + i));
    FW_GROW(pool, boundary->marks, boundary->mark_capacity, boundary->count);
    return FURROW_OK;
}

fw_status fw_boundary_of_grating(fw_pool *pool, const fw_sizing *sizing, fw_boundary *boundary)
{
    return trace(pool, sizing, NULL, boundary);
}

fw_status fw_boundary_of_defect(const fw_boundary *grating, fw_boundary *boundary)
{
    return trace(grating->pool, grating->sizing, grating, boundary);
}
