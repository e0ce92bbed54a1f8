/* Whether two meshes are the same to the last bit. */
#include "mesh/equal.h"

#include <string.h>

static bool same_bytes(const void *one, const void *other, size_t size)
{
    return size == 0 || memcmp(one, other, size) == 0;
}

static bool same_edge(const fw_half_edge *one, const fw_half_edge *other, size_t degree)
{
    return one->vertex == other->vertex && one->twin == other->twin && one->side == other->side &&
           !one->offset == !other->offset &&
           (!one->offset || same_bytes(one->offset, other->offset, (degree - 1) * sizeof(double)));
}

bool fw_mesh_equal(const fw_mesh *one, const fw_mesh *other)
{
    const size_t count = one->triangle_count;
    bool same = count == other->triangle_count && one->vertex_count == other->vertex_count &&
                one->edge_degree == other->edge_degree &&
                same_bytes(one->vertices, other->vertices, one->vertex_count * sizeof(fw_point)) &&
                same_bytes(one->region, other->region, count * sizeof *one->region) &&
                same_bytes(one->roughness, other->roughness, count * sizeof *one->roughness);
    for (size_t edge = 0; same && edge < 3 * count; edge++)
        same = same_edge(one->edges + edge, other->edges + edge, one->edge_degree);
    return same;
}
