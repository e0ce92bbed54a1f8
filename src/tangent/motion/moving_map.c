/* The triangles of a moving mesh. A triangle's map is linear in its corners and in each side's
 * offset, so its rate is a map of the same kind. */
#include "tangent/motion/velocity.h"

static fw_point velocity_of(const fw_velocity *velocity, size_t edge)
{
    return velocity->vertices ? velocity->vertices[velocity->mesh->edges[edge].vertex]
                              : (fw_point){0, 0};
}

static const double *offset_rate(const fw_velocity *velocity, size_t edge)
{
    return velocity->offsets ? velocity->offsets[edge] : NULL;
}

bool fw_is_deformed(const fw_velocity *velocity, size_t triangle)
{
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const fw_point a = velocity_of(velocity, edge),
                       b = velocity_of(velocity, fw_next_edge(edge));
        if (a.x != b.x || a.z != b.z || offset_rate(velocity, edge))
            return true;
    }
    return false;
}

bool fw_is_curving(const fw_velocity *velocity, size_t triangle)
{
    return fw_is_curved(velocity->mesh, triangle) || offset_rate(velocity, 3 * triangle) ||
           offset_rate(velocity, 3 * triangle + 1) || offset_rate(velocity, 3 * triangle + 2);
}

static fw_point left_of(const fw_triangle *triangle, size_t side)
{
    const fw_point a = triangle->corner[side], b = triangle->corner[(side + 1) % 3];
    return (fw_point){a.z - b.z, b.x - a.x};
}

static void add_along(fw_mapped *map, const double blend[3], fw_point left)
{
    fw_point *parts[3] = {&map->point, &map->d_xi, &map->d_eta};
    for (size_t i = 0; i < 3; i++)
        *parts[i] = (fw_point){parts[i]->x + blend[i] * left.x, parts[i]->z + blend[i] * left.z};
}

/* How far one side's offset moves a place, in lengths of that side, and the slopes of that. */
static void blend_of(fw_triangle straight, const fw_mapped *affine, size_t side,
                     const double *offset, fw_place place, double blend[3])
{
    const fw_point left = left_of(&straight, side);
    const double scale = 1 / (left.x * left.x + left.z * left.z);
    straight.offset[side] = offset;
    const fw_mapped bent = fw_triangle_map(&straight, place.xi, place.eta);
    const fw_point to[3] = {bent.point, bent.d_xi, bent.d_eta};
    const fw_point from[3] = {affine->point, affine->d_xi, affine->d_eta};
    for (size_t i = 0; i < 3; i++)
        blend[i] = ((to[i].x - from[i].x) * left.x + (to[i].z - from[i].z) * left.z) * scale;
}

void fw_moving_map(const fw_velocity *velocity, fw_place place, fw_mapped *map, fw_mapped *rate)
{
    const fw_mesh *mesh = velocity->mesh;
    const size_t first = 3 * place.triangle;
    const fw_point origin = fw_edge_start(mesh, first);
    fw_triangle straight = {.degree = mesh->edge_degree}, motion = straight;
    for (size_t i = 0; i < 3; i++) {
        const fw_point corner = fw_edge_start(mesh, first + i);
        straight.corner[i] = (fw_point){corner.x - origin.x, corner.z - origin.z};
        motion.corner[i] = velocity_of(velocity, first + i);
    }
    const fw_mapped affine = *map = fw_triangle_map(&straight, place.xi, place.eta);
    *rate = fw_triangle_map(&motion, place.xi, place.eta);
    for (size_t side = 0; side < 3; side++) {
        double blend[3];
        if (mesh->edges[first + side].offset) {
            blend_of(straight, &affine, side, mesh->edges[first + side].offset, place, blend);
            add_along(map, blend, left_of(&straight, side));
            add_along(rate, blend, left_of(&motion, side));
        }
        if (offset_rate(velocity, first + side)) {
            blend_of(straight, &affine, side, offset_rate(velocity, first + side), place, blend);
            add_along(rate, blend, left_of(&straight, side));
        }
    }
    map->point = (fw_point){origin.x + map->point.x, origin.z + map->point.z};
    map->determinant = map->d_xi.x * map->d_eta.z - map->d_xi.z * map->d_eta.x;
    rate->determinant = rate->d_xi.x * map->d_eta.z + map->d_xi.x * rate->d_eta.z -
                        rate->d_xi.z * map->d_eta.x - map->d_xi.z * rate->d_eta.x;
}

fw_status fw_moved_mesh(fw_pool *pool, const fw_velocity *velocity, double step, fw_mesh *moved)
{
    const fw_mesh *mesh = velocity->mesh;
    *moved = *mesh;
    if (!velocity->vertices)
        return FURROW_OK;
    FW_NEW_RAW(pool, moved->vertices, mesh->vertex_count);
    FW_NEW_RAW(pool, moved->edges, 3 * mesh->triangle_count);
    for (size_t v = 0; v < mesh->vertex_count; v++)
        moved->vertices[v] = (fw_point){mesh->vertices[v].x + step * velocity->vertices[v].x,
                                        mesh->vertices[v].z + step * velocity->vertices[v].z};
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const double *offset = mesh->edges[edge].offset;
        double *own = NULL;
        moved->edges[edge] = mesh->edges[edge];
        if (!velocity->offsets[edge])
            continue;
        FW_NEW_RAW(pool, own, mesh->edge_degree);
        for (size_t n = 0; n + 2 <= mesh->edge_degree; n++)
            own[n] = (offset ? offset[n] : 0) + step * velocity->offsets[edge][n];
        moved->edges[edge].offset = own;
    }
    return FURROW_OK;
}
