#include "mesh/lattice.h"

#include "base/elementary.h"

#define RADIUS 1.8  /* nodes are taken this many of their spacings around a spot, */
#define FINEST 0.85 /* down to a spacing of this share of its size */
#define RECENT 12   /* proposals that are remembered; neighbouring arcs make the same ones */

/* The nodes of one spacing. */
typedef struct layer {
    fw_pool *pool;
    const fw_border *border;
    fw_lattice *lattice;
    double left, right, columns, spacing;
    size_t proposals;
    fw_point recent[RECENT];
} layer;

bool fw_lattice_crowds(fw_spot node, fw_point start, fw_point end)
{
    const double length = fw_segment_distance(start, end, end);
    const double distance = fw_segment_distance(node.point, start, end);
    return distance < 0.41 * length || distance < 0.41 * node.size;
}

static bool is_clear(const fw_border *border, fw_spot node)
{
    const double coarsest = 1 / (double)border->fineness->columns;
    const double reach = 0.6 * coarsest;
    if (border->fineness->top - node.point.z < 0.41 * coarsest ||
        node.point.z <= fw_curve_value(&border->path.curve, node.point.x, NULL))
        return false;
    if (node.point.z > border->highest + reach)
        return true;
    for (size_t i = fw_border_find(border, node.point.x - reach);
         i < border->count && border->arcs[i].start.x <= node.point.x + reach; i++)
        if (fw_lattice_crowds(node, border->arcs[i].start, border->arcs[i].end))
            return false;
    return true;
}

static fw_status propose(layer *work, double column, double row)
{
    const fw_point point = {column < work->columns ? work->left + column * work->spacing
                                                   : work->right,
                            work->border->fineness->top - row * work->spacing};
    for (size_t i = 0; i < fw_smaller(work->proposals, RECENT); i++)
        if (work->recent[i].x == point.x && work->recent[i].z == point.z)
            return FURROW_OK;
    work->recent[work->proposals++ % RECENT] = point;
    const fw_spot node = {point, work->spacing};
    fw_lattice *lattice = work->lattice;
    if (is_clear(work->border, node)) {
        FW_GROW(work->pool, lattice->nodes, lattice->capacity, lattice->count + 1);
        lattice->nodes[lattice->count++] = node;
    }
    return FURROW_OK;
}

/* The nodes near a spot that no coarser lattice has. */
static fw_status propose_around(layer *work, fw_spot spot, bool *finer)
{
    if (work->spacing < FINEST * spot.size)
        return FURROW_OK;
    *finer = true;
    const double column = (spot.point.x - work->left) / work->spacing;
    const double row = (work->border->fineness->top - spot.point.z) / work->spacing;
    for (int i = -1; i <= 2; i++)
        for (int j = -1; j <= 2; j++) {
            const double c = floor(column) + i;
            const double r = floor(row) + j;
            if ((c - column) * (c - column) + (r - row) * (r - row) <= RADIUS * RADIUS && c >= 0 &&
                c <= work->columns && (floor(c / 2) != c / 2 || floor(r / 2) != r / 2))
                FW_TRY(propose(work, c, r));
        }
    return FURROW_OK;
}

static fw_status propose_all(layer *work)
{
    const fw_border *border = work->border;
    for (size_t column = 0; column <= (size_t)work->columns; column++) {
        const double x = work->left + (double)column * work->spacing;
        const double depth = border->fineness->top - fw_curve_value(&border->path.curve, x, NULL);
        for (size_t row = 1; (double)row * work->spacing < depth; row++)
            FW_TRY(propose(work, (double)column, (double)row));
        FW_TRY(fw_mesh_admit(work->pool->context, 2 * (double)work->lattice->count));
    }
    return FURROW_OK;
}

fw_status fw_lattice_new(fw_pool *pool, const fw_border *border, fw_lattice *lattice)
{
    const fw_fineness *fineness = border->fineness;
    *lattice = (fw_lattice){0};
    layer work = {pool, border, lattice, 0, 0, 0, 0, 0, {{0, 0}}};
    work.left = border->arcs[0].start.x;
    work.right = border->arcs[border->count - 1].end.x;
    work.columns = (double)(border->periods * fineness->columns);
    work.spacing = 1 / (double)fineness->columns;
    FW_TRY(propose_all(&work));
    for (bool finer = true; finer;) {
        finer = false;
        work.columns *= 2;
        work.spacing /= 2;
        for (size_t i = 0; i < fineness->watched_count; i++)
            FW_TRY(propose_around(&work, (fw_spot){fineness->watched[i], fineness->watched_size},
                                  &finer));
        for (size_t i = 0; i < border->count; i++)
            FW_TRY(propose_around(&work, fw_arc_spot(border->arcs + i), &finer));
    }
    return FURROW_OK;
}
