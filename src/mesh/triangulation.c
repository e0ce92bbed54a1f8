#include "mesh/triangulation.h"

#include "base/elementary.h"

fw_status fw_triangulation_vertex(fw_triangulation *work, fw_point point)
{
    FW_GROW(work->pool, work->mesh.vertices, work->vertex_capacity, work->mesh.vertex_count + 1);
    work->mesh.vertices[work->mesh.vertex_count++] = point;
    return FURROW_OK;
}

static fw_status add_triangle(fw_triangulation *work, size_t a, size_t b, size_t c, size_t *first)
{
    fw_mesh *mesh = &work->mesh;
    *first = 3 * mesh->triangle_count;
    FW_GROW(work->pool, mesh->edges, work->edge_capacity, *first + 3);
    mesh->edges[*first] = (fw_half_edge){a, FW_NONE, FW_INSIDE, NULL};
    mesh->edges[*first + 1] = (fw_half_edge){b, FW_NONE, FW_INSIDE, NULL};
    mesh->edges[*first + 2] = (fw_half_edge){c, FW_NONE, FW_INSIDE, NULL};
    mesh->triangle_count++;
    return FURROW_OK;
}

/* Put a half-edge at an index, and tell whatever refers to it. */
static void place(fw_mesh *mesh, size_t edge, fw_half_edge value)
{
    mesh->edges[edge] = value;
    if (value.twin != FW_NONE)
        mesh->edges[value.twin].twin = edge;
    else if (value.side == FW_TOP)
        mesh->top[value.vertex - 1] = edge;
}

static fw_status suspect(fw_triangulation *work, size_t edge)
{
    FW_GROW(work->pool, work->suspects, work->suspect_capacity, work->suspect_count + 1);
    work->suspects[work->suspect_count++] = edge;
    return FURROW_OK;
}

static double dot(fw_point apex, fw_point a, fw_point b)
{
    return (a.x - apex.x) * (b.x - apex.x) + (a.z - apex.z) * (b.z - apex.z);
}

/* Whether the two angles that face an edge add up to clearly more than a straight one. The margin
 * leaves the lattice's squares alone. */
static bool wants_swap(const fw_mesh *mesh, size_t edge)
{
    const size_t twin = mesh->edges[edge].twin;
    if (twin == FW_NONE)
        return false;
    const fw_point a = fw_edge_start(mesh, edge);
    const fw_point b = fw_edge_end(mesh, edge);
    const fw_point c = fw_edge_start(mesh, fw_previous_edge(edge));
    const fw_point d = fw_edge_start(mesh, fw_previous_edge(twin));
    const double sine = fw_turn(c, a, b) * dot(d, a, b) + fw_turn(d, b, a) * dot(c, a, b);
    const double scale = sqrt(dot(c, a, a) * dot(c, b, b) * dot(d, a, a) * dot(d, b, b));
    const bool both_flat = dot(c, a, b) < 0 && dot(d, a, b) < 0;
    return (both_flat || sine < -1e-7 * scale) && fw_turn(c, a, d) > 0 && fw_turn(d, b, c) > 0;
}

static fw_status swap_suspects(fw_triangulation *work)
{
    fw_mesh *mesh = &work->mesh;
    while (work->suspect_count) {
        const size_t edge = work->suspects[--work->suspect_count];
        if (!wants_swap(mesh, edge))
            continue;
        const size_t twin = mesh->edges[edge].twin;
        const size_t before = fw_previous_edge(edge);
        const size_t twin_before = fw_previous_edge(twin);
        place(mesh, edge, mesh->edges[twin_before]);
        place(mesh, twin, mesh->edges[before]);
        fw_mesh_join(mesh, before, twin_before);
        FW_TRY(suspect(work, edge));
        FW_TRY(suspect(work, twin));
        FW_TRY(suspect(work, fw_next_edge(edge)));
        FW_TRY(suspect(work, fw_next_edge(twin)));
    }
    return FURROW_OK;
}

/* A vertex of the front, and the edge by which the front arrives there from the left. */
typedef struct front_point {
    size_t vertex;
    fw_half_edge arrival;
} front_point;

static fw_half_edge facing(size_t vertex, size_t twin)
{
    return (fw_half_edge){vertex, twin, FW_INSIDE, NULL};
}

static bool is_valley(fw_point a, fw_point b, fw_point c)
{
    return fw_turn(a, b, c) > 1e-9 * sqrt(dot(b, a, a) * dot(b, c, c)) ||
           (fw_turn(a, b, c) > 0 && dot(b, a, c) > 0);
}

/* Fill every valley of the lower boundary, which leaves its upper hull as the front. */
static fw_status fill_valleys(fw_triangulation *work, size_t side, front_point *front,
                              size_t *count)
{
    fw_mesh *mesh = &work->mesh;
    const size_t first = mesh->top_count + 1;
    size_t n = 0;
    for (size_t v = first; v < mesh->vertex_count; v++) {
        const fw_side kind = v <= first + side                ? FW_LEFT
                             : v + side >= mesh->vertex_count ? FW_RIGHT
                                                              : FW_SURFACE;
        fw_half_edge arrival = {v - 1, FW_NONE, kind, NULL};
        while (n >= 2 && is_valley(mesh->vertices[front[n - 2].vertex],
                                   mesh->vertices[front[n - 1].vertex], mesh->vertices[v])) {
            size_t edge = 0;
            FW_TRY(add_triangle(work, front[n - 2].vertex, front[n - 1].vertex, v, &edge));
            place(mesh, edge, front[n - 1].arrival);
            place(mesh, edge + 1, arrival);
            arrival = facing(front[n - 2].vertex, edge + 2);
            n--;
        }
        front[n++] = (front_point){v, arrival};
    }
    *count = n;
    return FURROW_OK;
}

/* Join the hull to the top. A rising edge must take its apex from behind its end and a falling
 * edge from beyond its start; then every triangle is upright. */
static fw_status close_top(fw_triangulation *work, const front_point *front, size_t count)
{
    fw_mesh *mesh = &work->mesh;
    fw_half_edge rung = {0, FW_NONE, FW_LEFT, NULL};
    size_t edge = 0;
    size_t exit = 0;
    for (size_t top = 0, i = 0; top < mesh->top_count || i + 1 < count;) {
        const bool along_top =
            i + 1 == count ||
            (top < mesh->top_count && mesh->vertices[top].x < mesh->vertices[front[i].vertex].x &&
             (mesh->vertices[top + 1].x <= mesh->vertices[front[i + 1].vertex].x ||
              mesh->vertices[front[i + 1].vertex].z <= mesh->vertices[front[i].vertex].z));
        if (along_top) {
            FW_TRY(add_triangle(work, top, front[i].vertex, top + 1, &edge));
            place(mesh, edge + 2, (fw_half_edge){top + 1, FW_NONE, FW_TOP, NULL});
            exit = edge + 1;
            top++;
        } else {
            FW_TRY(add_triangle(work, top, front[i].vertex, front[i + 1].vertex, &edge));
            place(mesh, edge + 1, front[i + 1].arrival);
            exit = edge + 2;
            i++;
        }
        place(mesh, edge, rung);
        rung = facing(top, exit);
    }
    mesh->edges[exit].side = FW_RIGHT;
    return FURROW_OK;
}

fw_status fw_triangulation_fill(fw_triangulation *work, size_t parts, size_t side)
{
    fw_mesh *mesh = &work->mesh;
    front_point *front = NULL;
    size_t count = 0;
    mesh->top_count = parts;
    FW_NEW(work->pool, mesh->top, parts);
    FW_NEW(work->pool, front, mesh->vertex_count);
    FW_TRY(fill_valleys(work, side, front, &count));
    FW_TRY(close_top(work, front, count));
    fw_free(front);
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (edge < mesh->edges[edge].twin)
            FW_TRY(suspect(work, edge));
    return swap_suspects(work);
}

fw_status fw_triangulation_insert(fw_triangulation *work, fw_point point)
{
    fw_mesh *mesh = &work->mesh;
    const size_t centre = mesh->vertex_count;
    size_t first[3] = {3 * fw_mesh_find(mesh, point), 0, 0};
    for (size_t edge = first[0]; edge < first[0] + 3; edge++)
        if (fw_edge_start(mesh, edge).x == point.x && fw_edge_start(mesh, edge).z == point.z)
            return FURROW_OK;
    FW_TRY(fw_triangulation_vertex(work, point));
    for (size_t i = 1; i < 3; i++) {
        const size_t old = first[0] + i;
        FW_TRY(add_triangle(work, 0, mesh->edges[fw_next_edge(old)].vertex, centre, first + i));
        place(mesh, first[i], mesh->edges[old]);
    }
    mesh->edges[first[0] + 2].vertex = centre;
    for (size_t i = 0; i < 3; i++) {
        fw_mesh_join(mesh, first[i] + 1, first[(i + 1) % 3] + 2);
        FW_TRY(suspect(work, first[i]));
    }
    return swap_suspects(work);
}

fw_status fw_triangulation_split(fw_triangulation *work, size_t edge, fw_point point)
{
    fw_mesh *mesh = &work->mesh;
    const size_t middle = mesh->vertex_count;
    const size_t end = mesh->edges[fw_next_edge(edge)].vertex;
    const size_t twin = mesh->edges[edge].twin;
    FW_TRY(fw_triangulation_vertex(work, point));
    const size_t after = fw_next_edge(edge);
    size_t outer = 0;
    FW_TRY(add_triangle(work, middle, end, mesh->edges[fw_previous_edge(edge)].vertex, &outer));
    mesh->edges[outer].side = mesh->edges[edge].side;
    place(mesh, outer + 1, mesh->edges[after]);
    mesh->edges[after].vertex = middle;
    fw_mesh_join(mesh, after, outer + 2);
    if (twin == FW_NONE)
        return FURROW_OK;
    const size_t before = fw_previous_edge(twin);
    size_t other = 0;
    FW_TRY(add_triangle(work, end, middle, mesh->edges[before].vertex, &other));
    place(mesh, other + 2, mesh->edges[before]);
    mesh->edges[twin].vertex = middle;
    fw_mesh_join(mesh, before, other + 1);
    fw_mesh_join(mesh, outer, other);
    return FURROW_OK;
}
