/* Forward and back substitution through the fronts of a condensation. */
#include "linalg/sparse/fronts.h"

#include <string.h>

typedef struct substitution {
    const struct fw_fronts *fronts;
    size_t count;
    double *x;
    double *rows; /* those of x that belong to one front */
    fw_dense *dense;
} substitution;

static fw_status prepare(fw_pool *scratch, substitution *s)
{
    FW_NEW_RAW(scratch, s->rows, fw_product(s->fronts->largest, s->count));
    return fw_dense_new(scratch, &s->dense);
}

static void copy_row(double *target, const double *source, size_t count)
{
    if (count == 2) /* one complex vector: too short for a call */
        memcpy(target, source, 2 * sizeof *target);
    else
        memcpy(target, source, count * sizeof *target);
}

static void gather(const substitution *s, const fw_front *front)
{
    for (size_t i = 0; i < front->size; i++)
        copy_row(s->rows + i * s->count, s->x + front->unknown[i] * s->count, s->count);
}

static void scatter(const substitution *s, const fw_front *front, size_t rows)
{
    for (size_t i = 0; i < rows; i++)
        copy_row(s->x + front->unknown[i] * s->count, s->rows + i * s->count, s->count);
}

static bool is_loaded(const substitution *s, const fw_front *front)
{
    for (size_t i = 0; i < front->eliminated; i++)
        for (size_t r = 0; r < s->count; r++)
            if (s->x[front->unknown[i] * s->count + r] != 0)
                return true;
    return false;
}

static fw_status forward(fw_pool *scratch, substitution *s)
{
    FW_TRY(prepare(scratch, s));
    for (size_t i = s->fronts->count; i-- > 0;) {
        const fw_front *front = &s->fronts->front[i];
        if (!is_loaded(s, front))
            continue;
        gather(s, front);
        fw_eliminate_forward(s->dense, s->fronts->parts, front->size, front->eliminated,
                             front->factor, front->size, s->count, s->rows);
        scatter(s, front, front->size);
    }
    return FURROW_OK;
}

/* A front is needed if it or one below it eliminates a wanted unknown. */
static void mark_needed(const struct fw_fronts *fronts, const bool *wanted, bool *needed)
{
    for (size_t i = fronts->count; i-- > 0;) {
        const fw_front *front = &fronts->front[i];
        for (size_t j = 0; j < front->eliminated && !needed[i]; j++)
            needed[i] = !wanted || wanted[front->unknown[j]];
        if (needed[i] && front->parent != FW_NONE)
            needed[front->parent] = true;
    }
}

static fw_status backward(fw_pool *scratch, substitution *s, const bool *wanted)
{
    bool *needed = NULL;
    FW_TRY(prepare(scratch, s));
    FW_NEW(scratch, needed, s->fronts->count);
    mark_needed(s->fronts, wanted, needed);
    for (size_t i = 0; i < s->fronts->count; i++) {
        const fw_front *front = &s->fronts->front[i];
        if (!needed[i] || !front->eliminated)
            continue;
        gather(s, front);
        fw_eliminate_backward(s->dense, s->fronts->parts, front->size, front->eliminated,
                              front->factor, front->size, s->count, s->rows);
        scatter(s, front, front->eliminated);
    }
    return FURROW_OK;
}

fw_status fw_condensed_forward(fw_context *context, const fw_condensed *condensed, size_t count,
                               double *x)
{
    fw_pool scratch = {context, NULL};
    substitution s = {condensed->fronts, count, x, NULL, NULL};
    return fw_pool_end(&scratch, forward(&scratch, &s));
}

fw_status fw_condensed_backward(fw_context *context, const fw_condensed *condensed,
                                const bool *wanted, size_t count, double *x)
{
    fw_pool scratch = {context, NULL};
    substitution s = {condensed->fronts, count, x, NULL, NULL};
    return fw_pool_end(&scratch, backward(&scratch, &s, wanted));
}
