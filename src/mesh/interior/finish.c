/* From a draft to a mesh. */
#include "base/sort.h"
#include "mesh/interior/stages.h"

#include <stdint.h>
#include <string.h>

/* Interleave the bits of two shares of 1, so that close keys mean close points. */
static double morton_key(double x, double z)
{
    const uint64_t column = (uint64_t)(fw_min(fw_max(x, 0), 0.999) * 0x1p26);
    const uint64_t row = (uint64_t)(fw_min(fw_max(z, 0), 0.999) * 0x1p26);
    uint64_t key = 0;
    for (unsigned bit = 26; bit-- > 0;)
        key = key << 2 | (column >> bit & 1) << 1 | (row >> bit & 1);
    return (double)key;
}

/* The meshed triangles in the order of their centres. Each is given by the half-edge from its
 * leftmost corner, so that shifted copies have their corners in the same order. */
static size_t sort_triangles(const fw_draft *draft, fw_keyed *order)
{
    const fw_boundary *boundary = draft->boundary;
    const double size =
        fw_max(boundary->right - boundary->left, boundary->sizing->strip->top - boundary->bottom);
    size_t count = 0;
    for (size_t first = 0; first < 3 * draft->triangle_count; first += 3) {
        if (!fw_draft_is_meshed(draft, first))
            continue;
        size_t best = first;
        fw_point centre = {-boundary->left, -boundary->bottom};
        for (size_t edge = first; edge < first + 3; edge++) {
            const fw_point a = fw_draft_start(draft, edge);
            const fw_point b = fw_draft_start(draft, best);
            best = a.x < b.x || (a.x == b.x && a.z < b.z) ? edge : best;
            centre = (fw_point){centre.x + a.x / 3, centre.z + a.z / 3};
        }
        order[count++] = (fw_keyed){morton_key(centre.x / size, centre.z / size), best};
    }
    fw_sort(order, count);
    return count;
}

/* One vertex for each fan of triangles, so that parts which only touch share none. */
static void number_vertices(const fw_draft *draft, const size_t *source, fw_mesh *mesh)
{
    for (size_t pass = 0; pass < 2; pass++)
        for (size_t first = 0; first < 3 * mesh->triangle_count; first++) {
            const fw_half_edge *half = mesh->edges + first;
            if (half->vertex != FW_NONE || (pass == 0 && half->twin != FW_NONE))
                continue;
            for (size_t edge = first; edge != FW_NONE && mesh->edges[edge].vertex == FW_NONE;
                 edge = mesh->edges[fw_previous_edge(edge)].twin)
                mesh->edges[edge].vertex = mesh->vertex_count;
            mesh->vertices[mesh->vertex_count++] = fw_draft_start(draft, source[first]);
        }
}

static fw_status list_level(fw_pool *pool, const fw_boundary *boundary, const fw_mesh *mesh,
                            fw_side side, size_t *count, size_t **list)
{
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        *count += mesh->edges[edge].side == side;
    FW_NEW_RAW(pool, *list, *count + 1);
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (mesh->edges[edge].side == side) {
            const double x = (fw_edge_start(mesh, edge).x + fw_edge_end(mesh, edge).x) / 2;
            (*list)[(size_t)((x - boundary->left) / (double)boundary->periods * (double)*count)] =
                edge;
        }
    return FURROW_OK;
}

static fw_box box_of(const void *mesh, size_t index)
{
    const fw_triangle triangle = fw_triangle_of(mesh, index);
    fw_box box = fw_no_box();
    for (size_t side = 0; side < 3; side++) {
        const fw_edge edge = fw_triangle_side(&triangle, side);
        box = fw_box_union(box, fw_edge_box(&edge));
    }
    return box;
}

/* `source` is the draft's half-edge for each of the mesh's, and `target` the reverse. */
static fw_status copy_edges(const fw_draft *draft, const size_t *source, const size_t *target,
                            fw_pool *pool, fw_mesh *mesh)
{
    const size_t terms = draft->degree - 1;
    size_t curved = 0;
    size_t open = 0;
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        curved += draft->edges[source[edge]].offset != NULL;
        open += target[draft->edges[source[edge]].twin] == FW_NONE;
    }
    double *offsets = NULL;
    FW_NEW_RAW(pool, offsets, curved * terms + 1);
    FW_NEW_RAW(pool, mesh->vertices, draft->vertex_count + open);
    FW_NEW_RAW(pool, mesh->edges, 3 * mesh->triangle_count);
    FW_NEW_RAW(pool, mesh->region, mesh->triangle_count);
    FW_NEW(pool, mesh->roughness, mesh->triangle_count);
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const fw_draft_edge *half = draft->edges + source[edge];
        mesh->edges[edge] = (fw_half_edge){FW_NONE, target[half->twin],
                                           half->arc ? half->arc->side : FW_INSIDE, NULL};
        mesh->region[edge / 3] = draft->region[source[edge] / 3];
        mesh->roughness[edge / 3] += half->arc ? half->arc->roughness : 0;
        if (half->offset) {
            mesh->edges[edge].offset = memcpy(offsets, half->offset, terms * sizeof *offsets);
            offsets += terms;
        }
    }
    return FURROW_OK;
}

fw_status fw_draft_finish(const fw_draft *draft, fw_pool *pool, fw_mesh *mesh)
{
    fw_keyed *order = NULL;
    size_t *source = NULL;
    size_t *target = NULL;
    FW_NEW_RAW(draft->pool, order, draft->triangle_count);
    FW_NEW_RAW(draft->pool, source, 3 * draft->triangle_count);
    FW_NEW_RAW(draft->pool, target, 3 * draft->triangle_count);
    *mesh = (fw_mesh){.triangle_count = sort_triangles(draft, order), .edge_degree = draft->degree};
    for (size_t edge = 0; edge < 3 * draft->triangle_count; edge++)
        target[edge] = FW_NONE;
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        source[edge] = edge % 3 ? fw_next_edge(source[edge - 1]) : order[edge / 3].index;
        target[source[edge]] = edge;
    }
    FW_TRY(copy_edges(draft, source, target, pool, mesh));
    number_vertices(draft, source, mesh);
    FW_TRY(list_level(pool, draft->boundary, mesh, FW_TOP, &mesh->top_count, &mesh->top));
    FW_TRY(list_level(pool, draft->boundary, mesh, FW_BOTTOM, &mesh->bottom_count, &mesh->bottom));
    return fw_box_tree_new(pool, mesh, mesh->triangle_count, box_of, &mesh->tree);
}
