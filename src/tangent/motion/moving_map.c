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

fw_moving_triangle fw_moving_triangle_of(const fw_velocity *velocity, size_t triangle)
{
    const fw_triangle shape = fw_triangle_of(velocity->mesh, triangle);
    fw_moving_triangle moving = {.origin = shape.corner[0], .shape = shape};
    for (size_t i = 0; i < 3; i++) {
        moving.shape.corner[i].x -= moving.origin.x;
        moving.shape.corner[i].z -= moving.origin.z;
        moving.rate.corner[i] = velocity_of(velocity, 3 * triangle + i);
        moving.rate.offset[i] = offset_rate(velocity, 3 * triangle + i);
        moving.fades[i] = (shape.offset[i] || moving.rate.offset[i]) && fw_offset_fades(&shape, i);
    }
    return moving;
}

static fw_mapped affine_map(const fw_triangle *triangle, double xi, double eta)
{
    const fw_point a = triangle->corner[0], b = triangle->corner[1], c = triangle->corner[2];
    const fw_point d_xi = {b.x - a.x, b.z - a.z}, d_eta = {c.x - a.x, c.z - a.z};
    return (fw_mapped){
        {a.x + xi * d_xi.x + eta * d_eta.x, a.z + xi * d_xi.z + eta * d_eta.z}, d_xi, d_eta, 0};
}

/* How far an offset of one side moves a point, in lengths of that side, and the slopes of that. */
typedef struct blend {
    double value, d_xi, d_eta;
} blend;

static blend blend_by_shapes(size_t degree, const double *offset, const fw_edge_shapes *shapes)
{
    blend sum = {0, 0, 0};
    for (size_t n = 0; n + 2 <= degree; n++) {
        sum.value += offset[n] * shapes->value[n];
        sum.d_xi += offset[n] * shapes->d_xi[n];
        sum.d_eta += offset[n] * shapes->d_eta[n];
    }
    return sum;
}

static double share_of(fw_point to, fw_point from, fw_point left)
{
    return ((to.x - from.x) * left.x + (to.z - from.z) * left.z) /
           (left.x * left.x + left.z * left.z);
}

static blend blend_by_map(fw_triangle shape, size_t side, const double *offset, double xi,
                          double eta)
{
    const fw_point left = left_of(&shape, side);
    for (size_t i = 0; i < 3; i++)
        shape.offset[i] = i == side ? offset : NULL;
    const fw_mapped to = fw_triangle_map(&shape, xi, eta), from = affine_map(&shape, xi, eta);
    return (blend){share_of(to.point, from.point, left), share_of(to.d_xi, from.d_xi, left),
                   share_of(to.d_eta, from.d_eta, left)};
}

static void add_along(fw_mapped *map, blend by, fw_point left)
{
    map->point = (fw_point){map->point.x + by.value * left.x, map->point.z + by.value * left.z};
    map->d_xi = (fw_point){map->d_xi.x + by.d_xi * left.x, map->d_xi.z + by.d_xi * left.z};
    map->d_eta = (fw_point){map->d_eta.x + by.d_eta * left.x, map->d_eta.z + by.d_eta * left.z};
}

void fw_moving_map(const fw_moving_triangle *moving, double xi, double eta,
                   const fw_edge_shapes sides[3], fw_mapped *map, fw_mapped *rate)
{
    const fw_triangle *shape = &moving->shape;
    *map = affine_map(shape, xi, eta);
    *rate = affine_map(&moving->rate, xi, eta);
    for (size_t i = 0; i < 6; i++) {
        const size_t side = i / 2;
        const bool of_rate = i % 2;
        const double *offset = (of_rate ? &moving->rate : shape)->offset[side];
        if (!offset)
            continue;
        const blend by = sides && moving->fades[side]
                             ? blend_by_shapes(shape->degree, offset, sides + side)
                             : blend_by_map(*shape, side, offset, xi, eta);
        add_along(of_rate ? rate : map, by, left_of(shape, side));
        if (!of_rate)
            add_along(rate, by, left_of(&moving->rate, side));
    }
    map->point = (fw_point){moving->origin.x + map->point.x, moving->origin.z + map->point.z};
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
