/* A mesh in the making. It covers a box around the frame, solids too, so every vertex but the box's
 * four has triangles all round it. Half-edges are numbered as in mesh.h. */
#ifndef FW_DRAFT_H
#define FW_DRAFT_H

#include "mesh/boundary/boundary.h"
#include "mesh/mapping.h"

typedef struct fw_draft_edge {
    size_t vertex, twin;
    const fw_arc *arc; /* NULL unless it is constrained */
    const double *offset;
} fw_draft_edge;

typedef struct fw_draft_vertex {
    fw_point point;
    size_t edge; /* one that leaves it */
} fw_draft_vertex;

typedef struct fw_draft {
    fw_pool *pool;
    fw_boundary *boundary;
    size_t degree; /* of curved edges */
    /* The boundary's vertices come first, and then the box's. */
    size_t vertex_count, vertex_capacity;
    fw_draft_vertex *vertices;
    size_t triangle_count, edge_capacity, region_capacity;
    fw_draft_edge *edges;
    size_t *region;                             /* of each triangle; FW_NONE outside the frame */
    size_t spare_offset_count, spare_arc_count; /* left in the blocks that are being handed out */
    double *spare_offsets;
    fw_arc *spare_arcs;
    size_t suspect_count, suspect_capacity;
    size_t *suspects; /* half-edges that may have to be flipped */
    double nodes[FW_MAX_DEGREE + 2], weights[FW_MAX_DEGREE + 2]; /* degree + 2 of Gauss */
    /* A step that fails notes the place, and asks the boundary for what may cure it. */
    size_t attempt, faults;
    fw_point fault;
} fw_draft;

/* The box as two triangles. The boundary's vertices are in none yet. */
fw_status fw_draft_new(fw_pool *pool, fw_boundary *boundary, size_t attempt, fw_draft *draft);

fw_status fw_draft_add_vertex(fw_draft *draft, fw_point point, size_t *vertex);

static inline size_t fw_draft_tip(const fw_draft *draft, size_t edge)
{
    return draft->edges[fw_next_edge(edge)].vertex;
}

static inline fw_point fw_draft_start(const fw_draft *draft, size_t edge)
{
    return draft->vertices[draft->edges[edge].vertex].point;
}

static inline fw_point fw_draft_end(const fw_draft *draft, size_t edge)
{
    return fw_draft_start(draft, fw_next_edge(edge));
}

/* The corner that faces a half-edge. */
static inline fw_point fw_draft_apex(const fw_draft *draft, size_t edge)
{
    return fw_draft_start(draft, fw_previous_edge(edge));
}

/* The next half-edge from the same vertex, counterclockwise. */
static inline size_t fw_draft_turn(const fw_draft *draft, size_t edge)
{
    return draft->edges[fw_previous_edge(edge)].twin;
}

/* Whether a half-edge's triangle belongs to the mesh. */
static inline bool fw_draft_is_meshed(const fw_draft *draft, size_t edge)
{
    return fw_is_meshed(draft->boundary->sizing, draft->region[edge / 3]);
}

static inline fw_edge fw_draft_curve(const fw_draft *draft, size_t edge)
{
    return (fw_edge){fw_draft_start(draft, edge), fw_draft_end(draft, edge),
                     draft->edges[edge].offset, draft->degree};
}

/* A half-edge's triangle, with that as side 0. */
fw_triangle fw_draft_triangle(const fw_draft *draft, size_t edge);

/* The half-edge between two vertices, not both the box's, or FW_NONE. */
size_t fw_draft_find(const fw_draft *draft, size_t from, size_t to);

/* Give an edge and its twin an arc and a copy of an offset. Either may be NULL. */
fw_status fw_draft_set_curve(fw_draft *draft, size_t edge, const fw_arc *arc, const double *offset);

/* Room for two arcs, which lasts as long as the draft. */
fw_status fw_draft_new_arcs(fw_draft *draft, fw_arc **pair);

/* Turn an edge into the other diagonal of its two triangles, which becomes its predecessor. */
void fw_draft_flip(fw_draft *draft, size_t edge);

/* Cut a triangle in three at a vertex. */
fw_status fw_draft_split_triangle(fw_draft *draft, size_t triangle, size_t vertex);

/* Cut an edge and its two triangles at a vertex. The four edges at that are straight and free. The
 * half-edge and its twin keep their starts. */
fw_status fw_draft_split_edge(fw_draft *draft, size_t edge, size_t vertex);

#endif
