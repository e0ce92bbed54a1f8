#include "problem/transect.h"

#include "base/sort.h"
#include "plane/contact.h"
#include "problem/atlas.h"

#define LEAST_KINK 0.1 /* in radians; the joints of a sampled curve are mostly smaller */

typedef struct transect {
    fw_pool *pool;
    const fw_atlas *atlas;
    fw_point a, b;
    double reach; /* of the corners that are wanted; 0 for crossings */
    size_t count, room;
    fw_keyed *shares;
} transect;

/* Note a point of a chart that is moved right by `shift`, if that chart serves there. */
static fw_status note(transect *line, const fw_chart *chart, double shift, fw_point point)
{
    const fw_chart *defect = &line->atlas->defect;
    const double x = point.x + shift;
    if (point.x < chart->from - FW_CONTACT || point.x > chart->to + FW_CONTACT ||
        (chart != defect && x > defect->from && x < defect->to))
        return FURROW_OK;
    const fw_point d = {line->b.x - line->a.x, line->b.z - line->a.z};
    const double share =
        ((x - line->a.x) * d.x + (point.z - line->a.z) * d.z) / (d.x * d.x + d.z * d.z);
    FW_GROW(line->pool, line->shares, line->room, line->count + 1);
    line->shares[line->count++] = (fw_keyed){share, 0};
    return FURROW_OK;
}

static fw_status cross_chart(transect *line, const fw_chart *chart, double shift)
{
    const fw_point a = {line->a.x - shift, line->a.z}, b = {line->b.x - shift, line->b.z};
    const double x[2] = {(b.x + a.x) / 2, (b.x - a.x) / 2},
                 z[2] = {(b.z + a.z) / 2, (b.z - a.z) / 2};
    fw_point nodes[4] = {a, b};
    fw_stroke strokes[2] = {{.segment = {2, 2, x, z, -1, 1}, .end = 1}};
    const fw_figure pair = {.count = 2, .node_count = 4, .strokes = strokes, .nodes = nodes};
    fw_box_search search;
    fw_box_search_start(&search, &chart->tree,
                        fw_box_widened(fw_stroke_box(&pair, 0), 100 * FW_CONTACT), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        strokes[1] = chart->figure.strokes[i];
        nodes[2] = chart->figure.nodes[strokes[1].start];
        nodes[3] = chart->figure.nodes[strokes[1].end];
        strokes[1].start = 2;
        strokes[1].end = 3;
        fw_point contacts[FW_MOST_CONTACTS];
        double t = 0;
        for (size_t n = fw_stroke_contacts(&pair, 0, 1, FW_CONTACT, contacts); n-- > 0;)
            FW_TRY(note(line, chart, shift, contacts[n]));
        for (size_t n = 2; n < 4; n++) {
            /* The line may also pass between a segment's end and its node. */
            const fw_point end = fw_segment_point(&strokes[1].segment, n == 3, NULL);
            if (fw_stroke_touches(&pair, 0, nodes[n], FW_CONTACT + fw_distance(end, nodes[n]), &t))
                FW_TRY(note(line, chart, shift, nodes[n]));
        }
    }
    return FURROW_OK;
}

/* Whether a node has a kink, or more strokes than two. */
static bool is_corner(const fw_chart *chart, size_t node)
{
    fw_point sum = {0, 0}; /* of the strokes' unit tangents away from it */
    size_t count = 0;
    fw_box_search search;
    fw_box_search_start(&search, &chart->tree, fw_box_around(chart->figure.nodes[node], FW_CONTACT),
                        0);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_stroke *stroke = &chart->figure.strokes[i];
        if (stroke->start != node && stroke->end != node)
            continue;
        fw_point along;
        fw_segment_point(&stroke->segment, stroke->end == node, &along);
        const double scale = (stroke->end == node ? -1 : 1) / fw_distance((fw_point){0, 0}, along);
        sum = (fw_point){sum.x + scale * along.x, sum.z + scale * along.z};
        count++;
    }
    return count > 2 || (count == 2 && fw_distance((fw_point){0, 0}, sum) > LEAST_KINK);
}

static fw_status pass_chart(transect *line, const fw_chart *chart, double shift)
{
    const fw_point a = {line->a.x - shift, line->a.z}, b = {line->b.x - shift, line->b.z};
    fw_box_search search;
    fw_box_search_start(&search, &chart->tree,
                        fw_box_union(fw_box_around(a, line->reach), fw_box_around(b, line->reach)),
                        0);
    for (size_t i = 0; fw_box_search_next(&search, &i);)
        for (size_t end = 0; end < 2; end++) {
            const size_t node = end ? chart->figure.strokes[i].end : chart->figure.strokes[i].start;
            if (fw_segment_distance(chart->figure.nodes[node], a, b) < line->reach &&
                is_corner(chart, node))
                FW_TRY(note(line, chart, shift, chart->figure.nodes[node]));
        }
    return FURROW_OK;
}

static fw_status survey_chart(transect *line, const fw_chart *chart, double shift)
{
    return line->reach > 0 ? pass_chart(line, chart, shift) : cross_chart(line, chart, shift);
}

static fw_status follow(fw_pool *pool, transect *line, size_t *count, double **shares)
{
    const fw_chart *grating = &line->atlas->grating;
    const double length = fw_distance(line->a, line->b);
    const double first = floor(fw_min(line->a.x, line->b.x) - grating->from);
    const double last = floor(fw_max(line->a.x, line->b.x) - grating->from);
    for (size_t n = 0; length > 0 && (double)n <= last - first; n++)
        FW_TRY(survey_chart(line, grating, first + (double)n));
    if (length > 0 && fw_atlas_has_defect(line->atlas))
        FW_TRY(survey_chart(line, &line->atlas->defect, 0));
    fw_sort(line->shares, line->count);
    FW_NEW_RAW(pool, *shares, line->count);
    double before = 0;
    *count = 0;
    for (size_t i = 0; i < line->count; i++) {
        const double share = line->shares[i].key;
        if (fw_min(share - before, 1 - share) * length > FW_CONTACT)
            (*shares)[(*count)++] = before = share;
    }
    return FURROW_OK;
}

fw_status fw_crossings(fw_pool *pool, const fw_survey *survey, fw_point a, fw_point b,
                       size_t *count, double **shares)
{
    fw_pool scratch = {pool->context, NULL};
    transect line = {.pool = &scratch, .atlas = survey->atlas, .a = a, .b = b};
    return fw_pool_end(&scratch, follow(pool, &line, count, shares));
}

fw_status fw_corners_passed(fw_pool *pool, const fw_survey *survey, fw_point a, fw_point b,
                            double reach, size_t *count, double **shares)
{
    fw_pool scratch = {pool->context, NULL};
    transect line = {.pool = &scratch, .atlas = survey->atlas, .a = a, .b = b, .reach = reach};
    return fw_pool_end(&scratch, follow(pool, &line, count, shares));
}
