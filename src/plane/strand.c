#include "plane/strand.h"

typedef struct joint {
    size_t degree, strokes[2];
    bool is_junction;
} joint;

typedef struct linker {
    const fw_figure *figure;
    joint *joints;
    bool *taken; /* for each stroke */
    fw_link *next;
} linker;

fw_stroke fw_link_stroke(const fw_figure *figure, fw_link link)
{
    const fw_stroke *s = &figure->strokes[link.stroke];
    fw_stroke turned = *s;
    if (link.reversed) {
        turned.segment.from = s->segment.to;
        turned.segment.to = s->segment.from;
        turned.start = s->end;
        turned.end = s->start;
        turned.left = s->right;
        turned.right = s->left;
    }
    return turned;
}

static fw_strand follow(linker *l, size_t node, size_t stroke)
{
    fw_strand strand = {0, l->next, node, node, !l->joints[node].is_junction};
    do {
        const fw_stroke *s = &l->figure->strokes[stroke];
        strand.links[strand.count++] = (fw_link){stroke, s->start != node};
        l->taken[stroke] = true;
        node = s->start == node ? s->end : s->start;
        stroke = l->joints[node].strokes[l->joints[node].strokes[0] == stroke];
    } while (!l->joints[node].is_junction && node != strand.start);
    l->next += strand.count;
    strand.end = node;
    return strand;
}

fw_status fw_find_strands(fw_pool *pool, const fw_figure *figure, double from, double to,
                          size_t *count, fw_strand **strands)
{
    linker l = {.figure = figure};
    FW_NEW(pool, l.joints, figure->node_count);
    FW_NEW(pool, l.taken, figure->count);
    FW_NEW_RAW(pool, l.next, figure->count);
    for (size_t i = 0; i < 2 * figure->count; i++) {
        const size_t node = i % 2 ? figure->strokes[i / 2].end : figure->strokes[i / 2].start;
        joint *j = &l.joints[node];
        j->strokes[j->degree++ % 2] = i / 2;
        j->is_junction =
            j->degree != 2 || figure->nodes[node].x == from || figure->nodes[node].x == to;
    }
    size_t room = 0;
    *count = 0;
    *strands = NULL;
    /* First along strokes that leave a junction, then against them, then round the loops. */
    for (int pass = 0; pass < 3; pass++)
        for (size_t i = 0; i < figure->count; i++) {
            const size_t node = pass == 1 ? figure->strokes[i].end : figure->strokes[i].start;
            if (l.taken[i] || (pass < 2 && !l.joints[node].is_junction))
                continue;
            FW_GROW(pool, *strands, room, *count + 1);
            (*strands)[(*count)++] = follow(&l, node, i);
        }
    fw_free(l.joints);
    fw_free(l.taken);
    return FURROW_OK;
}
