/* The structure of a mesh: in each region a square lattice of columns and rows. */
#include "mesh/interior/delaunay.h"
#include "mesh/interior/stages.h"

/* Nodes are taken RADIUS of their spacings around a spot, down to a spacing of FINEST times its
 * size. A watched point needs a value, and not a mean. A cut side tells of something small beyond
 * it, but some way off. The figures gave the least work on random scenes. */
#define RADIUS 1.7
#define FINEST_BY_ARC 1.0
#define FINEST_BY_WATCHED 0.85
#define FINEST_BY_SIDE 1.5
#define RECENT 16 /* proposals that are remembered; neighbouring arcs make the same ones */

/* The lattice that some regions share. */
typedef struct lattice {
    fw_draft *draft;
    size_t columns;
    double origin;
    fw_box box;     /* around those regions */
    double spacing; /* of the nodes being inserted */
    size_t near;    /* a triangle to walk from */
    size_t proposals;
    fw_point recent[RECENT];
} lattice;

static bool serves(const lattice *grid, const fw_region_size *size)
{
    return !size->solid && size->columns == grid->columns && size->origin == grid->origin;
}

/* Whether a node would make a poor triangle with an arc. */
static bool is_crowded(const fw_boundary *boundary, fw_point node, double spacing)
{
    fw_box_search search;
    fw_box_search_start(&search, &boundary->tree, fw_box_around(node, FW_CLEARANCE * spacing), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_arc *arc = boundary->arcs + i;
        if (!arc->path && !fw_is_meshed(boundary->sizing, fw_smaller(arc->left, arc->right)))
            continue;
        const double clearance = FW_CLEARANCE * fw_max(arc->length, spacing);
        if (fw_segment_distance(node, arc->start, arc->end) < clearance)
            return true;
        const fw_edge edge = fw_boundary_edge(boundary, i);
        if (arc->curved && fw_distance(node, fw_edge_point(&edge, 0, NULL)) < 0.9 * clearance)
            return true;
    }
    return false;
}

/* At a depth d in a lossy medium the field has fallen by exp(-decay d), and the error of degree p
 * grows as the spacing to the power p + 1. Whether twice a spacing would do at a node. */
static bool has_faded(const lattice *grid, const fw_region_size *size, fw_point node,
                      double spacing)
{
    const fw_boundary *boundary = grid->draft->boundary;
    const fw_resolution *resolution = boundary->sizing->resolution;
    if (size->decay == 0 || size->has_skin || 2 * spacing * (double)resolution->columns > 1)
        return false;
    const double depth = 2 * spacing + (double)(resolution->degree + 1) / size->decay *
                                           fw_log(2 * spacing * (double)grid->columns);
    return node.z - boundary->bottom > 3 * spacing && depth < 1e3 &&
           fw_boundary_depth(boundary, node, depth) >= depth;
}

/* `stride` is that of the coarsest lattice that has the node, or 0 if it belongs to a spot. */
static fw_status propose(lattice *grid, double column, double row, double stride)
{
    fw_draft *draft = grid->draft;
    const fw_boundary *boundary = draft->boundary;
    const fw_point node = {boundary->left + column * grid->spacing,
                           grid->origin + row * grid->spacing};
    if (!fw_boxes_meet(grid->box, (fw_box){node, node}))
        return FURROW_OK;
    for (size_t i = 0; stride == 0 && i < fw_smaller(grid->proposals, RECENT); i++)
        if (grid->recent[i].x == node.x && grid->recent[i].z == node.z)
            return FURROW_OK;
    grid->recent[grid->proposals++ % RECENT] = node;
    const size_t t = grid->near = fw_delaunay_find(draft, node, grid->near);
    if (draft->region[t] == FW_NONE || !serves(grid, boundary->sizing->regions + draft->region[t]))
        return FURROW_OK;
    for (size_t edge = 3 * t; edge < 3 * t + 3; edge++)
        if (fw_distance(fw_draft_start(draft, edge), node) < 0.1 * grid->spacing)
            return FURROW_OK;
    if (is_crowded(boundary, node, grid->spacing) ||
        (stride > 0 && has_faded(grid, boundary->sizing->regions + draft->region[t], node,
                                 stride * grid->spacing)))
        return FURROW_OK;
    size_t vertex = 0;
    FW_TRY(fw_mesh_admit(draft->pool->context, (double)draft->triangle_count));
    FW_TRY(fw_draft_add_vertex(draft, node, &vertex));
    return fw_delaunay_insert(draft, vertex, t);
}

static bool is_odd(double number)
{
    return floor(number / 2) != number / 2;
}

/* Every other node of every other row first, and so on, which keeps the flips few. */
static fw_status propose_all(lattice *grid)
{
    const double left = grid->draft->boundary->left;
    const fw_point low = {(grid->box.low.x - left) / grid->spacing,
                          (grid->box.low.z - grid->origin) / grid->spacing};
    const fw_point high = {(grid->box.high.x - left) / grid->spacing,
                           (grid->box.high.z - grid->origin) / grid->spacing};
    /* Far more nodes than the limit are looked at only if most of them have faded. */
    FW_TRY(fw_mesh_admit(grid->draft->pool->context, (high.x - low.x) * (high.z - low.z) / 20));
    for (int level = 6; level >= 0; level--) {
        const double stride = ldexp(1, level);
        const fw_point first = {ceil(low.x / stride), ceil(low.z / stride)};
        for (size_t j = 0; (first.z + (double)j) * stride < high.z; j++)
            for (size_t i = 0; (first.x + (double)i) * stride < high.x; i++) {
                const fw_point node = {first.x + (double)i, first.z + (double)j};
                if (level == 6 || is_odd(node.x) || is_odd(node.z))
                    FW_TRY(propose(grid, node.x * stride, node.z * stride, stride));
            }
    }
    return FURROW_OK;
}

/* The nodes near a spot that no coarser lattice has. */
static fw_status propose_around(lattice *grid, fw_spot spot, double finest, bool *finer)
{
    if (grid->spacing < finest * spot.size ||
        !fw_boxes_meet(grid->box, fw_box_around(spot.point, RADIUS * grid->spacing)))
        return FURROW_OK;
    *finer = true;
    const double column = (spot.point.x - grid->draft->boundary->left) / grid->spacing;
    const double row = (spot.point.z - grid->origin) / grid->spacing;
    for (int i = -1; i <= 2; i++)
        for (int j = -1; j <= 2; j++) {
            const double c = floor(column) + i;
            const double r = floor(row) + j;
            if ((c - column) * (c - column) + (r - row) * (r - row) <= RADIUS * RADIUS &&
                (is_odd(c) || is_odd(r)))
                FW_TRY(propose(grid, c, r, 0));
        }
    return FURROW_OK;
}

static fw_status insert_lattice(lattice *grid)
{
    const fw_draft *draft = grid->draft;
    const fw_boundary *boundary = draft->boundary;
    grid->spacing = 1 / (double)grid->columns;
    FW_TRY(propose_all(grid));
    for (bool finer = true; finer && grid->spacing > FW_SHORTEST_ARC;) {
        finer = false;
        grid->spacing /= 2;
        for (size_t i = 0; i < boundary->watched_count; i++)
            FW_TRY(propose_around(grid, boundary->watched[i], FINEST_BY_WATCHED, &finer));
        for (const fw_arc *arc = boundary->arcs; arc < boundary->arcs + boundary->count; arc++) {
            grid->near = draft->vertices[arc->first].edge / 3;
            FW_TRY(propose_around(grid, fw_arc_spot(arc),
                                  arc->path ? FINEST_BY_ARC : FINEST_BY_SIDE, &finer));
        }
    }
    return FURROW_OK;
}

/* The box around each region. A mesh that must pass the limit is refused here. */
static fw_status measure_regions(const fw_draft *draft, fw_box *boxes)
{
    const fw_sizing *sizing = draft->boundary->sizing;
    double triangles = 0;
    for (size_t region = 0; region < fw_region_count(sizing->scene); region++)
        boxes[region] = fw_no_box();
    for (size_t edge = 0; edge < 3 * draft->triangle_count; edge += 3) {
        if (!fw_draft_is_meshed(draft, edge))
            continue;
        const size_t region = draft->region[edge / 3];
        const fw_triangle triangle = fw_draft_triangle(draft, edge);
        const fw_region_size *size = sizing->regions + region;
        const double columns =
            (double)(size->decay > 0 ? sizing->resolution->columns : size->columns);
        triangles +=
            fw_turn(triangle.corner[0], triangle.corner[1], triangle.corner[2]) * columns * columns;
        for (size_t i = 0; i < 3; i++)
            boxes[region] = fw_box_with(boxes[region], triangle.corner[i]);
    }
    return fw_mesh_admit(draft->pool->context, triangles);
}

fw_status fw_draft_lattice(fw_draft *draft)
{
    const fw_region_size *sizes = draft->boundary->sizing->regions;
    const size_t count = fw_region_count(draft->boundary->sizing->scene);
    fw_box *boxes = NULL;
    FW_NEW_RAW(draft->pool, boxes, count);
    FW_TRY(measure_regions(draft, boxes));
    for (size_t first = 0; first < count; first++) {
        if (boxes[first].low.x > boxes[first].high.x)
            continue;
        lattice grid = {.draft = draft, .box = fw_no_box()};
        grid.columns = sizes[first].columns;
        grid.origin = sizes[first].origin;
        for (size_t region = first; region < count; region++)
            if (serves(&grid, sizes + region)) {
                grid.box = fw_box_union(grid.box, boxes[region]);
                boxes[region] = fw_no_box();
            }
        FW_TRY(insert_lattice(&grid));
    }
    fw_delaunay_align(draft);
    return FURROW_OK;
}
