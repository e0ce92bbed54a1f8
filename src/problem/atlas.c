#include "problem/atlas.h"

#include "plane/contact.h"

fw_status fw_chart_new(fw_pool *pool, const fw_scene *scene, bool with_defect, double from,
                       double to, fw_findings *findings, fw_chart *chart)
{
    chart->from = from;
    chart->to = to;
    FW_TRY(fw_paint(pool, scene, with_defect, from - FW_CHART_MARGIN, to + FW_CHART_MARGIN,
                    findings, &chart->figure));
    return fw_figure_tree(pool, &chart->figure, &chart->tree);
}

static fw_status detach_chart(fw_pool *pool, fw_chart *chart)
{
    FW_DETACH(pool, chart->tree.boxes, fw_box_count(&chart->tree));
    return fw_figure_detach(pool, &chart->figure);
}

fw_status fw_atlas_detach(fw_pool *pool, fw_atlas *atlas)
{
    FW_DETACH(pool, atlas->solid, atlas->region_count);
    FW_TRY(detach_chart(pool, &atlas->grating));
    if (fw_atlas_has_defect(atlas))
        return detach_chart(pool, &atlas->defect);
    atlas->defect = (fw_chart){.from = atlas->defect.from, .to = atlas->defect.to};
    return FURROW_OK;
}

size_t fw_atlas_region(const fw_atlas *atlas, bool with_defect, fw_point point, bool *on_interface)
{
    const double reach = FW_SEAM + fw_surface_snap(fabs(point.x) + fabs(point.z));
    const fw_chart *chart = &atlas->defect;
    if (!with_defect || point.x <= chart->from || point.x >= chart->to) {
        chart = &atlas->grating;
        point.x -= floor(point.x - chart->from);
    }
    size_t region = FW_NONE;
    fw_box_search search;
    fw_box_search_start(&search, &chart->tree, fw_box_around(point, reach), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_stroke *s = &chart->figure.strokes[i];
        double t = 0;
        if (!fw_stroke_touches(&chart->figure, i, point, reach, &t))
            continue;
        if (!atlas->solid[s->left])
            region = fw_smaller(region, s->left);
        if (!atlas->solid[s->right])
            region = fw_smaller(region, s->right);
    }
    /* Within the contact distance of a node, the strokes that meet there may be out of order. */
    bool on = region != FW_NONE;
    for (int step = 0; region >= atlas->region_count; step++) {
        on = step > 0;
        region = fw_figure_value(&chart->figure, &chart->tree, point);
        point.z += ldexp(FW_CONTACT, step);
    }
    if (on_interface)
        *on_interface = on;
    return region;
}

/* The part of a stroke between two values of x. */
static fw_segment part_between(const fw_figure *figure, size_t stroke, double from, double to)
{
    const fw_stroke *s = &figure->strokes[stroke];
    const double first = figure->nodes[s->start].x, last = figure->nodes[s->end].x;
    fw_segment part = s->segment;
    if (first < from || first > to)
        part.from = fw_segment_at_x(&s->segment, first < from ? from : to);
    if (last < from || last > to)
        part.to = fw_segment_at_x(&s->segment, last < from ? from : to);
    return part;
}

/* The distance to what a chart shows between two values of x, but at most `reach`. */
static double chart_distance(const fw_chart *chart, double from, double to, fw_point point,
                             double reach)
{
    fw_box_search search;
    fw_box_search_start(&search, &chart->tree, fw_no_box(), 0);
    for (size_t i = 0;;) {
        search.box = fw_box_around(point, reach);
        search.box.low.x = fw_max(search.box.low.x, from);
        search.box.high.x = fw_min(search.box.high.x, to);
        if (search.box.low.x > search.box.high.x || !fw_box_search_next(&search, &i))
            return reach;
        const fw_segment part = part_between(&chart->figure, i, from, to);
        reach = fw_min(
            reach,
            fw_distance(point, fw_segment_at(&part, fw_segment_nearest(&part, point), NULL)));
    }
}

/* The same for the endless grating, of which a period on each side is enough. */
static double grating_distance(const fw_chart *chart, double from, double to, fw_point point,
                               double reach)
{
    const double home = floor(fw_min(to, fw_max(from, point.x)) - chart->from);
    for (int i = 0; i < 3; i++) {
        const double shift = home + (i == 2 ? -1 : i);
        reach = chart_distance(chart, fw_max(chart->from - FW_CONTACT, from - shift),
                               fw_min(chart->to + FW_CONTACT, to - shift),
                               (fw_point){point.x - shift, point.z}, reach);
    }
    return reach;
}

double fw_atlas_distance(const fw_atlas *atlas, fw_point point, double reach)
{
    const fw_chart *defect = &atlas->defect;
    if (!fw_atlas_has_defect(atlas))
        return grating_distance(&atlas->grating, -HUGE_VAL, HUGE_VAL, point, reach);
    reach = chart_distance(defect, defect->from, defect->to, point, reach);
    reach = grating_distance(&atlas->grating, -HUGE_VAL, defect->from, point, reach);
    return grating_distance(&atlas->grating, defect->to, HUGE_VAL, point, reach);
}
