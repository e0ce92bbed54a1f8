#include "plane/figure.h"

#include <string.h>

/* The first Chebyshev term left out of a quarter circle is 2 J_15(pi / 4) = 1e-18 radii. */
#define ARC_TERMS 15

fw_status fw_figure_node(fw_figure *figure, fw_point point, size_t *node)
{
    FW_GROW(figure->pool, figure->nodes, figure->node_room, figure->node_count + 1);
    *node = figure->node_count++;
    figure->nodes[*node] = point;
    return FURROW_OK;
}

fw_status fw_figure_add(fw_figure *figure, const fw_stroke *stroke)
{
    FW_GROW(figure->pool, figure->strokes, figure->room, figure->count + 1);
    figure->strokes[figure->count++] = *stroke;
    return FURROW_OK;
}

fw_status fw_figure_terms(fw_figure *figure, size_t count, double **terms)
{
    if (figure->spare_count < count) {
        const size_t more = count + 128 + figure->count / 2;
        FW_NEW_RAW(figure->pool, figure->spare, more);
        figure->spare_count = more;
    }
    *terms = figure->spare;
    figure->spare += count;
    figure->spare_count -= count;
    return FURROW_OK;
}

fw_status fw_figure_line(fw_figure *figure, fw_stroke like)
{
    const fw_point a = figure->nodes[like.start], b = figure->nodes[like.end];
    double *c = NULL;
    FW_TRY(fw_figure_terms(figure, 4, &c));
    c[0] = (b.x + a.x) / 2;
    c[1] = (b.x - a.x) / 2;
    c[2] = (b.z + a.z) / 2;
    c[3] = (b.z - a.z) / 2;
    like.segment = (fw_segment){2, 2, c, c + 2, -1, 1};
    like.ellipse = NULL;
    return fw_figure_add(figure, &like);
}

/* The Jacobi-Anger expansion: exp(i h t) = J_0(h) + 2 sum of i^n J_n(h) T_n(t). */
fw_status fw_figure_arc(fw_figure *figure, fw_stroke like, const fw_ellipse *ellipse, double from,
                        double to)
{
    const double half = (to - from) / 2;
    double *x = NULL, sine = 0, cosine = 0, leading = 1;
    FW_TRY(fw_figure_terms(figure, (size_t)2 * ARC_TERMS, &x));
    double *z = x + ARC_TERMS;
    fw_sincos(from + half, &sine, &cosine);
    for (int n = 0; n < ARC_TERMS; n++) {
        double bessel = 0, term = leading;
        for (int m = 1; fabs(term) > 1e-19; m++) {
            bessel += term;
            term *= -half * half / (4 * m * (m + n));
        }
        x[n] = (n ? 2 : 1) * bessel * cosine * ellipse->radii.x;
        z[n] = (n ? 2 : 1) * bessel * sine * ellipse->radii.z;
        leading *= half / (2 * (n + 1));
        const double turned = -sine;
        sine = cosine;
        cosine = turned;
    }
    x[0] += ellipse->centre.x;
    z[0] += ellipse->centre.z;
    like.segment = (fw_segment){ARC_TERMS, ARC_TERMS, x, z, -1, 1};
    like.ellipse = ellipse;
    return fw_figure_add(figure, &like);
}

fw_status fw_figure_append(fw_figure *figure, const fw_figure *other, size_t sheet)
{
    const size_t first = figure->node_count;
    FW_GROW(figure->pool, figure->nodes, figure->node_room, first + other->node_count + 16);
    FW_GROW(figure->pool, figure->strokes, figure->room, figure->count + other->count + 2);
    for (size_t i = 0; i < other->node_count; i++)
        figure->nodes[figure->node_count++] = other->nodes[i];
    for (size_t i = 0; i < other->count; i++) {
        fw_stroke *stroke = &figure->strokes[figure->count++];
        *stroke = other->strokes[i];
        stroke->start += first;
        stroke->end += first;
        stroke->sheet = sheet;
    }
    return FURROW_OK;
}

fw_status fw_figure_detach(fw_pool *pool, fw_figure *figure)
{
    size_t term_count = 0, arc_count = 0;
    for (size_t i = 0; i < figure->count; i++) {
        term_count += figure->strokes[i].segment.x_terms + figure->strokes[i].segment.z_terms;
        arc_count += figure->strokes[i].ellipse != NULL;
    }
    double *terms = NULL;
    fw_ellipse *ellipses = NULL;
    FW_NEW_RAW(pool, terms, term_count);
    FW_NEW_RAW(pool, ellipses, arc_count);
    FW_DETACH(pool, figure->strokes, figure->count);
    FW_DETACH(pool, figure->nodes, figure->node_count);
    for (size_t i = 0; i < figure->count; i++) {
        fw_stroke *stroke = &figure->strokes[i];
        fw_segment *segment = &stroke->segment;
        segment->x = memcpy(terms, segment->x, segment->x_terms * sizeof *terms);
        terms += segment->x_terms;
        segment->z = memcpy(terms, segment->z, segment->z_terms * sizeof *terms);
        terms += segment->z_terms;
        if (stroke->ellipse) {
            *ellipses = *stroke->ellipse;
            stroke->ellipse = ellipses++;
        }
    }
    figure->pool = pool;
    figure->room = figure->count;
    figure->node_room = figure->node_count;
    figure->spare_count = 0;
    return FURROW_OK;
}

void fw_figure_release(fw_figure *figure)
{
    fw_free(figure->strokes);
    fw_free(figure->nodes);
    *figure = (fw_figure){.pool = figure->pool};
}

fw_box fw_stroke_box(const fw_figure *figure, size_t stroke)
{
    const fw_stroke *s = &figure->strokes[stroke];
    const fw_point start = figure->nodes[s->start];
    fw_box box = fw_box_with((fw_box){start, start}, figure->nodes[s->end]);
    box = fw_box_with(box, fw_segment_at(&s->segment, s->segment.from, NULL));
    box = fw_box_with(box, fw_segment_at(&s->segment, s->segment.to, NULL));
    if (s->ellipse || fw_is_straight(&s->segment))
        return box;
    /* A graph leaves its chord by at most twice the terms after the linear one. */
    double bulge = 0;
    for (size_t n = 2; n < s->segment.z_terms; n++)
        bulge += 2 * fabs(s->segment.z[n]);
    box.low.z -= bulge;
    box.high.z += bulge;
    return box;
}

static fw_box box_of(const void *figure, size_t stroke)
{
    return fw_stroke_box(figure, stroke);
}

fw_status fw_figure_tree(fw_pool *pool, const fw_figure *figure, fw_box_tree *tree)
{
    return fw_box_tree_new(pool, figure, figure->count, box_of, tree);
}

void fw_plumb_line(fw_box_search *search, const fw_box_tree *tree, fw_point point)
{
    fw_box_search_start(search, tree, (fw_box){point, {point.x, HUGE_VAL}}, 0);
}

/* A line through a node passes just right of it, for all strokes that meet there alike. */
size_t fw_stroke_step(const fw_figure *figure, size_t stroke, fw_point point)
{
    const fw_stroke *s = &figure->strokes[stroke];
    const bool starts_left = figure->nodes[s->start].x <= point.x;
    if (starts_left == (figure->nodes[s->end].x <= point.x))
        return 0;
    if (point.z >= fw_stroke_box(figure, stroke).low.z &&
        point.z >= fw_segment_at(&s->segment, fw_segment_at_x(&s->segment, point.x), NULL).z)
        return 0;
    return starts_left ? s->right - s->left : s->left - s->right;
}

size_t fw_figure_value(const fw_figure *figure, const fw_box_tree *tree, fw_point point)
{
    fw_box_search search;
    size_t value = 0;
    fw_plumb_line(&search, tree, point);
    for (size_t i = 0; fw_box_search_next(&search, &i);)
        value += fw_stroke_step(figure, i, point);
    return value;
}
