/* Each face, and each image of a body, is a sheet whose value is its region under or inside it.
 * The highest value wins. */
#include "problem/painting.h"

#include "base/sort.h"

/* Outlines reach this far past the strip, in periods, so that they cross its sides. */
#define OVERHANG (1.0 / 1024)

static bool is_level(const fw_curve *curve, size_t piece, double z)
{
    for (size_t n = curve->first[piece] + 1; n < curve->first[piece + 1]; n++)
        if (curve->coefficients[n] != 0)
            return false;
    return curve->coefficients[curve->first[piece]] == z;
}

static fw_status line_to(fw_figure *figure, fw_stroke *pen, fw_point point)
{
    pen->start = pen->end;
    FW_TRY(fw_figure_node(figure, point, &pen->end));
    return fw_figure_line(figure, *pen);
}

static fw_status graph_to(fw_figure *figure, fw_stroke *pen, const fw_curve *curve, size_t piece)
{
    const double from = curve->breaks[piece], to = curve->breaks[piece + 1];
    double *x = NULL;
    FW_TRY(fw_figure_terms(figure, 2, &x));
    x[0] = (to + from) / 2;
    x[1] = (to - from) / 2;
    pen->segment = (fw_segment){2,  curve->first[piece + 1] - curve->first[piece],
                                x,  curve->coefficients + curve->first[piece],
                                -1, 1};
    pen->start = pen->end;
    FW_TRY(
        fw_figure_node(figure, (fw_point){to, fw_curve_piece(curve, piece, 1, NULL)}, &pen->end));
    return fw_figure_add(figure, pen);
}

static fw_status add_face(fw_figure *figure, const fw_curve *curve, size_t region)
{
    fw_stroke pen = {.right = region, .sheet = region - 1};
    FW_GROW(figure->pool, figure->strokes, figure->room, figure->count + curve->count + 32);
    FW_GROW(figure->pool, figure->nodes, figure->node_room, figure->node_count + curve->count + 48);
    for (size_t i = 0; i < curve->count; i++) {
        const fw_point start = {curve->breaks[i], fw_curve_piece(curve, i, -1, NULL)};
        if (i == 0)
            FW_TRY(fw_figure_node(figure, start, &pen.end));
        else if (fabs(start.z - figure->nodes[pen.end].z) > FW_CONTACT)
            FW_TRY(line_to(figure, &pen, start));
        if (!is_level(curve, i, start.z)) {
            FW_TRY(graph_to(figure, &pen, curve, i));
            continue;
        }
        while (i + 1 < curve->count && is_level(curve, i + 1, start.z))
            i++;
        figure->nodes[pen.end].z = start.z;
        FW_TRY(line_to(figure, &pen, (fw_point){curve->breaks[i + 1], start.z}));
    }
    return FURROW_OK;
}

fw_box fw_body_box(const fw_body *body)
{
    const fw_point c = body->centre, r = body->radii;
    if (!body->corner_count)
        return (fw_box){{c.x - r.x, c.z - r.z}, {c.x + r.x, c.z + r.z}};
    fw_box box = fw_no_box();
    for (size_t i = 0; i < body->corner_count; i++)
        box = fw_box_with(box, body->corners[i]);
    return box;
}

static fw_status add_body(fw_figure *figure, const fw_body *body, double shift, fw_stroke pen)
{
    static const fw_point compass[4] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const size_t first = figure->node_count, count = body->corner_count ? body->corner_count : 4;
    fw_ellipse *ellipse = NULL;
    if (!body->corner_count) {
        FW_NEW_RAW(figure->pool, ellipse, 1);
        *ellipse = (fw_ellipse){{body->centre.x + shift, body->centre.z}, body->radii};
    }
    for (size_t i = 0; i < count; i++) {
        const fw_point corner = ellipse ? (fw_point){body->centre.x + compass[i].x * body->radii.x,
                                                     body->centre.z + compass[i].z * body->radii.z}
                                        : body->corners[i];
        FW_TRY(fw_figure_node(figure, (fw_point){corner.x + shift, corner.z}, &pen.end));
    }
    for (size_t i = 0; i < count; i++) {
        pen.start = first + i;
        pen.end = first + (i + 1) % count;
        FW_TRY(ellipse ? fw_figure_arc(figure, pen, ellipse, (double)i * FW_PI / 2,
                                       (double)(i + 1) * FW_PI / 2)
                       : fw_figure_line(figure, pen));
    }
    return FURROW_OK;
}

/* Images go in from left to right, which keeps the tree of boxes tight, and the defect's last. */
static fw_status add_bodies(fw_pool *scratch, fw_figure *figure, const fw_scene *scene,
                            bool repeats, double from, double to)
{
    fw_keyed *images = NULL;
    size_t count = 0, room = 0;
    double *starts = NULL;
    FW_NEW_RAW(scratch, starts, scene->body_count);
    for (size_t i = 0; i < scene->body_count; i++) {
        if (scene->bodies[i].repeats != repeats)
            continue;
        const fw_box box = fw_body_box(&scene->bodies[i]);
        const double first = repeats ? ceil(from - box.high.x) : 0;
        const double last = repeats                               ? floor(to - box.low.x)
                            : box.low.x < to && box.high.x > from ? 0
                                                                  : -1;
        starts[i] = box.low.x;
        for (size_t n = 0; (double)n <= last - first; n++) {
            FW_GROW(scratch, images, room, count + 1);
            images[count++] = (fw_keyed){box.low.x + (first + (double)n), i};
        }
    }
    fw_sort(images, count);
    for (size_t n = 0; n < count; n++) {
        const size_t i = images[n].index, sheet = figure->strokes[figure->count - 1].sheet + 1;
        const fw_stroke pen = {.left = fw_substrate(scene) + 1 + i, .sheet = sheet};
        FW_TRY(add_body(figure, &scene->bodies[i], floor(images[n].key - starts[i] + 0.5), pen));
    }
    return FURROW_OK;
}

typedef struct palette {
    const fw_scene *scene;
    bool *shows;
} palette;

static size_t topmost(void *user, size_t count, const size_t *sheets, const size_t *values)
{
    const palette *p = user;
    size_t region = 0;
    for (size_t i = 0; i < count; i++)
        if (values[sheets[i]] < fw_region_count(p->scene))
            region = fw_larger(region, values[sheets[i]]);
    if (p->shows)
        p->shows[region] = true;
    return fw_first_alike(p->scene, region);
}

static fw_status add_outlines(fw_pool *scratch, fw_figure *figure, const fw_scene *scene,
                              bool with_defect, double from, double to)
{
    for (size_t i = 0; i <= scene->layer_count; i++) {
        fw_curve curve;
        FW_TRY(fw_surface_cut(figure->pool, fw_face(scene, i), with_defect, from, to, &curve));
        FW_TRY(add_face(figure, &curve, i + 1));
        fw_free(curve.breaks);
        fw_free(curve.first);
    }
    if (scene->body_count)
        FW_TRY(add_bodies(scratch, figure, scene, true, from, to));
    if (scene->body_count && with_defect)
        FW_TRY(add_bodies(scratch, figure, scene, false, from, to));
    return FURROW_OK;
}

static fw_status paint_sharp(fw_pool *pool, palette colours, bool with_defect, double from,
                             double to, fw_figure *painting)
{
    fw_pool scratch = {pool->context, NULL};
    fw_figure outlines = {.pool = pool};
    FW_TRY(fw_pool_end(&scratch, add_outlines(&scratch, &outlines, colours.scene, with_defect,
                                              from - OVERHANG, to + OVERHANG)));
    return fw_flatten(&outlines, from, to, topmost, &colours, painting);
}

/* How far from its corner an arc may end: 24 radii, which rounds wedges down to 5 degrees, but no
 * more than any outline is long. */
static double fillet_reach(const fw_scene *scene)
{
    double longest = 0;
    for (size_t i = 0; i < scene->body_count; i++) {
        const fw_box box = fw_body_box(&scene->bodies[i]);
        longest = fw_max(longest, fw_distance(box.low, box.high));
    }
    for (size_t i = 0; i <= scene->layer_count; i++) {
        const fw_curve *defect = &fw_face(scene, i)->defect;
        double low = 0, high = 0;
        fw_surface_range(fw_face(scene, i), true, &low, &high);
        const double width = defect->count ? defect->breaks[defect->count] - defect->breaks[0] : 0;
        longest = fw_max(longest, 1 + width + high - low);
    }
    return fw_min(24 * scene->corner_radius, longest);
}

double fw_rounding_range(const fw_scene *scene)
{
    return scene->corner_radius > FW_CONTACT ? 3 * fillet_reach(scene) + OVERHANG : 0;
}

static size_t unchanged(void *user, size_t count, const size_t *sheets, const size_t *values)
{
    (void)user;
    return count ? values[sheets[0]] : 0;
}

fw_status fw_paint(fw_pool *pool, const fw_scene *scene, bool with_defect, double from, double to,
                   fw_findings *findings, fw_figure *painting)
{
    fw_findings unwanted = {0};
    if (!findings)
        findings = &unwanted;
    const double range = fw_rounding_range(scene);
    FW_TRY(paint_sharp(pool, (palette){scene, findings->shows}, with_defect, from - range,
                       to + range, painting));
    if (range == 0)
        return FURROW_OK;
    fw_figure wide = *painting;
    FW_TRY(fw_round_corners(&wide, scene->corner_radius, fillet_reach(scene), &findings->sharp));
    return fw_flatten(&wide, from, to, unchanged, NULL, painting);
}
