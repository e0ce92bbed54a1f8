#include "mesh/border.h"

#include "base/elementary.h"

#define SHORTEST_ARC 1e-8
#define LONGEST_ARC 1.25 /* in lattice spacings */
#define MOST_PASSES 400
#define FEW_KINKS                                                                                  \
    100 /* in a period; a surface with more is taken for samples, which may be noisy */

size_t fw_bend_degree(const fw_fineness *fineness)
{
    return fineness->degree + 2;
}

double fw_graded_size(double size, double distance)
{
    return 2.1 * size + 1.3 * distance;
}

fw_spot fw_arc_spot(const fw_arc *arc)
{
    const fw_point middle = {(arc->start.x + arc->end.x) / 2, (arc->start.z + arc->end.z) / 2};
    return (fw_spot){middle, arc->length};
}

size_t fw_border_find(const fw_border *border, double x)
{
    size_t low = 0;
    size_t high = border->count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (border->arcs[middle].end.x < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The turn where an arc starts, or 0 if that is one kink among like ones which the arcs on either
 * side smooth over. */
static double corner_turn(const fw_border *border, size_t arc)
{
    const double at = border->arcs[arc].from;
    const double turn = fw_path_turn(&border->path, at);
    double others = 0;
    for (int step = -6; step <= 6; step++)
        if (step != 0 && at + step > border->arcs[arc - 1].from && at + step < border->arcs[arc].to)
            others = fw_max(others, fabs(fw_path_turn(&border->path, at + step)));
    return fabs(turn) > fw_min(4 * others, 0.5) ? turn : 0;
}

/* In a wedge of angle w the field goes as r^v with v = pi / w, for either boundary condition.
 * Triangles of degree p and size r at the tip leave a share (r / p^2)^(2 v) of its energy. A jump
 * in curvature acts like v = 2. Returns the error without layers, over what is allowed. */
static double corner_excess(const fw_border *border, size_t arc, double *power)
{
    const fw_fineness *fineness = border->fineness;
    const double turn = corner_turn(border, arc);
    const double degree = (double)fineness->degree;
    if (fabs(turn) < 1e-3) {
        const double length = fw_max(border->arcs[arc].length, border->arcs[arc - 1].length);
        const double sag =
            fw_path_curvature_jump(&border->path, border->arcs[arc].from, length) * length * length;
        const double excess = 10 * sag * sag / (fw_pow(degree, 8) * fineness->roughness);
        *power = 2;
        if (excess > 1 || turn == 0)
            return excess;
    }
    *power = FW_PI / (FW_PI - fw_min(turn, 0.9 * FW_PI));
    const double strength = fw_sin(FW_PI * *power);
    return 0.3 * strength * strength * fw_pow(degree * degree, -2 * *power) / fineness->accuracy;
}

size_t fw_border_layers(const fw_border *border, size_t arc)
{
    if (arc == 0)
        return 0;
    const double smallest = 1e-11 * fw_max(100, fabs(border->arcs[arc].start.x));
    double size = FW_LAYER_RATIO * fw_min(border->arcs[arc].length, border->arcs[arc - 1].length);
    double power = 0;
    double excess = corner_excess(border, arc, &power);
    size_t layers = 0;
    while (excess > border->slack && size > smallest) {
        excess *= fw_pow(FW_LAYER_RATIO, 2 * power);
        size *= FW_LAYER_RATIO;
        layers++;
    }
    return layers;
}

static fw_status fit(fw_border *border, double from, double to, fw_arc *arc)
{
    return fw_arc_fit(&border->path, from, to, fw_bend_degree(border->fineness), arc);
}

/* Cut marked arcs in place, from the right. A long smooth arc is cut so as to end in even parts. */
static fw_status cut_marked(fw_border *border, const bool *marked, size_t *cuts)
{
    *cuts = 0;
    for (size_t i = 0; i < border->count; i++)
        *cuts += marked[i] && border->arcs[i].length > SHORTEST_ARC;
    FW_GROW(border->path.pool, border->arcs, border->capacity, border->count + *cuts);
    size_t to = border->count + *cuts;
    for (size_t i = border->count; i-- > 0;) {
        const fw_arc arc = border->arcs[i];
        if (!marked[i] || arc.length <= SHORTEST_ARC) {
            border->arcs[--to] = arc;
            continue;
        }
        const double parts = ceil(arc.length * (double)border->fineness->columns / 1.1);
        const double share = parts > 2 ? floor(parts / 2) / parts : 0.5;
        const double cut = fw_arc_cut(&border->path, &arc, share);
        FW_TRY(fit(border, cut, arc.to, border->arcs + --to));
        FW_TRY(fit(border, arc.from, cut, border->arcs + --to));
    }
    border->count += *cuts;
    return FURROW_OK;
}

static bool is_watched(const fw_fineness *fineness, const fw_arc *arc)
{
    for (size_t i = 0; i < fineness->watched_count; i++)
        if (fw_segment_distance(fineness->watched[i], arc->start, arc->end) < arc->length)
            return true;
    return false;
}

/* By how many times an arc misses the surface more than it may. */
static double misfit(const fw_fineness *fineness, const fw_arc *arc)
{
    if (arc->length <= SHORTEST_ARC)
        return 0;
    const double rough = arc->roughness / fineness->roughness;
    const double off = arc->deviation / fineness->deviation;
    return off > 1 && off > rough && is_watched(fineness, arc) ? off : rough;
}

/* While cuts are plenty mark every misfit; when they run short, only the worst. */
static void mark_misfits(fw_border *border, bool *marked)
{
    const fw_fineness *fineness = border->fineness;
    double worst = 0;
    size_t misfits = 0;
    for (size_t i = 0; i < border->count; i++) {
        const double miss = misfit(fineness, border->arcs + i);
        worst = fw_max(worst, miss);
        misfits += miss > 1;
    }
    const double bar = 8 * misfits > border->details_left ? fw_max(1, worst / 3) : 1;
    for (size_t i = 0; i < border->count && border->details_left; i++)
        if (!marked[i] && misfit(fineness, border->arcs + i) > bar) {
            marked[i] = true;
            border->details_left--;
        }
}

static void mark_around(const fw_border *border, fw_spot spot, bool *marked)
{
    const double reach = LONGEST_ARC / (double)border->fineness->columns;
    for (size_t i = fw_border_find(border, spot.point.x - reach);
         i < border->count && border->arcs[i].start.x <= spot.point.x + reach; i++) {
        const fw_arc *arc = border->arcs + i;
        if (arc->length > fw_graded_size(spot.size, 0) &&
            arc->length >
                fw_graded_size(spot.size, fw_segment_distance(spot.point, arc->start, arc->end)))
            marked[i] = true;
    }
}

/* The triangles at a corner must be small beside its distance to any other part of the surface, or
 * a watched point. */
static void mark_at_corner(const fw_border *border, size_t corner, bool *marked)
{
    const fw_arc *arcs = border->arcs;
    const fw_point tip = arcs[corner].start;
    const double reach = fw_max(arcs[corner].length, arcs[corner - 1].length);
    double clearance = reach;
    for (size_t i = fw_border_find(border, tip.x - reach);
         i < border->count && arcs[i].start.x <= tip.x + reach; i++)
        if (i != corner && i != corner - 1)
            clearance = fw_min(clearance, fw_segment_distance(tip, arcs[i].start, arcs[i].end));
    for (size_t i = 0; i < border->fineness->watched_count; i++) {
        const double distance = fw_segment_distance(border->fineness->watched[i], tip, tip);
        clearance = fw_min(clearance, fw_max(distance / 4, 1e-6));
    }
    for (size_t i = corner - 1; i <= corner; i++)
        marked[i] = marked[i] || arcs[i].length > 2.2 * clearance;
}

static void mark_ungraded(const fw_border *border, bool *marked)
{
    const fw_fineness *fineness = border->fineness;
    for (size_t i = 0; i < fineness->watched_count; i++)
        mark_around(border, (fw_spot){fineness->watched[i], 0.4 * fineness->watched_size}, marked);
    for (size_t i = 0; i < fineness->source_count; i++)
        mark_around(border, (fw_spot){fineness->sources[i], 0}, marked);
    for (size_t i = 0; i < border->count; i++) {
        mark_around(border, fw_arc_spot(border->arcs + i), marked);
        if (fw_border_layers(border, i) > 0)
            mark_at_corner(border, i, marked);
    }
}

/* One pass: first for length and fit, and for grading once those are met. */
static fw_status cut_once(fw_pool *scratch, fw_border *border, size_t *cuts)
{
    bool *marked = NULL;
    FW_NEW(scratch, marked, border->count);
    for (size_t i = 0; i < border->count; i++)
        marked[i] = border->arcs[i].length * (double)border->fineness->columns > LONGEST_ARC;
    mark_misfits(border, marked);
    FW_TRY(cut_marked(border, marked, cuts));
    if (*cuts)
        return FURROW_OK;
    for (size_t i = 0; i < border->count && !border->details_left; i++)
        border->slack =
            fw_max(border->slack, 30 * border->arcs[i].roughness / border->fineness->roughness);
    mark_ungraded(border, marked);
    return cut_marked(border, marked, cuts);
}

static fw_status settle(fw_border *border)
{
    size_t cuts = 1;
    for (size_t pass = 0; cuts && pass < MOST_PASSES; pass++) {
        fw_pool scratch = {border->path.pool->context, NULL};
        FW_TRY(fw_pool_end(&scratch, cut_once(&scratch, border, &cuts)));
        FW_TRY(fw_mesh_admit(scratch.context, (double)border->count));
    }
    border->highest = border->arcs[0].start.z;
    for (size_t i = 0; i < border->count; i++)
        border->highest = fw_max(border->highest, border->arcs[i].end.z);
    return FURROW_OK;
}

fw_status fw_border_new(fw_pool *pool, const fw_curve *curve, const fw_fineness *fineness,
                        fw_border *border)
{
    *border = (fw_border){0};
    border->fineness = fineness;
    border->slack = 1;
    border->periods = (size_t)(curve->breaks[curve->count] - curve->breaks[0] + 0.5);
    FW_TRY(fw_path_new(pool, curve, &border->path));
    size_t kinks = 0;
    for (size_t joint = 0; joint < border->path.end; joint++)
        kinks += fabs(border->path.turn[joint]) > 1e-6;
    border->details_left =
        kinks > FEW_KINKS * border->periods ? fineness->details * border->periods : FW_NONE;
    FW_GROW(pool, border->arcs, border->capacity, 64);
    border->count = 1;
    FW_TRY(fit(border, 0, (double)border->path.end, border->arcs));
    return settle(border);
}

fw_status fw_border_refine(fw_border *border, const bool *marked)
{
    size_t cuts = 0;
    FW_TRY(cut_marked(border, marked, &cuts));
    return settle(border);
}
