#include "curve/fit/search.h"

#include "base/elementary.h"
#include "curve/fit/sampler.h"

#define WORK 2e8     /* additions that one search may cost */
#define OWN_COST 100 /* of an enclosure, which also costs four evaluations */
/* Where terms cancel, enclosures stay wide and the intervals that are not tame multiply. Around a
 * true feature there are a few dozen of each width. */
#define MOST_OF_A_WIDTH 128
#define MOST_CROWDED 16 /* steps of the sample in which that may happen, as at a double root */

typedef struct search {
    const fw_function *f;
    double unit, spacing, work_left;
    size_t crowded;
    fw_suspects *suspects;
} search;

static bool is_tame(search *s, double from, double width)
{
    s->work_left -= OWN_COST + 4 * (double)s->f->cost;
    s->suspects->narrowest = fw_min(s->suspects->narrowest, width);
    return s->f->enclose(s->f->user, from * s->unit, (from + width) * s->unit).tame;
}

static fw_status suspect(fw_suspects *suspects, double x)
{
    FW_GROW(suspects->pool, suspects->x, suspects->room, suspects->count + 1);
    size_t place = suspects->count++;
    for (; place > 0 && suspects->x[place - 1] > x; place--)
        suspects->x[place] = suspects->x[place - 1];
    suspects->x[place] = x;
    return FURROW_OK;
}

/* Within one step of the sample, one width at a time. */
static fw_status search_step(search *s, double from, double width)
{
    double starts[2][MOST_OF_A_WIDTH] = {{from}};
    for (size_t count = 1, level = 0; count > 0; level++) {
        const double *wild = starts[level % 2];
        size_t kept = 0;
        width /= 2;
        if (2 * count > MOST_OF_A_WIDTH) {
            s->crowded++;
            break;
        }
        for (size_t i = 0; i < 2 * count; i++) {
            const double start = wild[i / 2] + (double)(i % 2) * width;
            if (width < 4 * fw_grain(start) || is_tame(s, start, width))
                FW_TRY(suspect(s->suspects, start + width / 2));
            else
                starts[(level + 1) % 2][kept++] = start;
        }
        count = kept;
    }
    return FURROW_OK;
}

static fw_status search_span(search *s, double from, double width)
{
    if (s->work_left < 0)
        return FURROW_OK;
    if (is_tame(s, from, width))
        return width < 4 * s->spacing ? suspect(s->suspects, from + width / 2) : FURROW_OK;
    if (width <= s->spacing)
        return search_step(s, from, width);
    FW_TRY(search_span(s, from, width / 2));
    return search_span(s, from + width / 2, width / 2);
}

fw_status fw_search(const fw_function *f, double unit, double from, double to, double spacing,
                    fw_suspects *suspects)
{
    search s = {f, unit, spacing, WORK, 0, suspects};
    suspects->count = 0;
    suspects->narrowest = f->enclose ? to - from : 0;
    if (!f->enclose)
        return FURROW_OK;
    FW_TRY(search_span(&s, from, to - from));
    if (s.work_left >= 0 && s.crowded <= MOST_CROWDED)
        return FURROW_OK;
    suspects->narrowest = 0;
    if (f->unsearched)
        *f->unsearched = true;
    return FURROW_OK;
}
