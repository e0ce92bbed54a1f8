/* Multifrontal elimination. A front is a dense matrix on the unknowns that its children could not
 * eliminate, its part's own unknowns and its part's border, in that order. What is left of it after
 * elimination is its update, which is added to the parent's front. */
#include "linalg/condense.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "linalg/dissect.h"
#include "linalg/fronts.h"

#include <string.h>

#define PIVOT_THRESHOLD 0.01
#define EXPECTED_DELAYS 2  /* unknowns of room in each front; more is found when needed */
#define TASKS_A_THREAD 8   /* subtrees, so that the threads end together */
#define COLUMNS_A_STEP 64  /* of a front that threads share */
#define COST_OF_A_MOVE 40. /* of one entry of a front, in the operations of a matrix product */

/* What is known of a part's work. */
typedef struct job {
    double flops;   /* with all the parts within it */
    size_t wave;    /* 0 in a subtree that one thread takes whole; else more than its children's */
    bool ends_task; /* its update has a block of its own, since another thread may take it */
    double *update; /* that block; the lower triangle, column after column */
    size_t offset;  /* else the update's place on the stack */
} job;

typedef struct worker {
    double *stack; /* updates, then the current front */
    size_t room, top;
    double *factors; /* what is left of the block for factors and of that for unknowns */
    size_t *unknowns;
    size_t factor_room, unknown_room;
    uint32_t *place; /* in the current front, of each unknown that is in it */
    uint32_t *map;   /* the same for each row of the two updates */
    size_t map_room;
} worker;

typedef struct condenser {
    fw_pool *pool, *scratch;
    const fw_csr *matrix;
    fw_dissection tree;
    fw_condensed *result;
    fw_front *fronts;
    job *jobs;
    fw_keyed *tasks; /* of the current wave, the longest first */
    worker *workers;
    fw_dense *dense;
} condenser;

/* One front while it is worked on. */
typedef struct frontal {
    const condenser *c;
    const worker *w;
    fw_front *front;
    double *a;
    size_t rows_from, rows_to; /* the columns that get a row of the sparse matrix */
    const double *update[2];   /* of the children */
    size_t update_size[2];
    double *target;
} frontal;

static size_t triangle(size_t n)
{
    return n % 2 ? n * ((n + 1) / 2) : n / 2 * (n + 1);
}

static size_t column_steps(size_t columns)
{
    return (columns + COLUMNS_A_STEP - 1) / COLUMNS_A_STEP;
}

/* Small fronts are many, and the threads are busy with their subtrees. */
static fw_status for_columns(frontal *f, size_t columns, fw_step step)
{
    return fw_parallel(f->c->pool->context, column_steps(columns),
                       COST_OF_A_MOVE * (double)columns * (double)columns, step, f);
}

static size_t append_group(const fw_dissection *tree, size_t rank, size_t *list, size_t count)
{
    const size_t *first = tree->groups.first + tree->group[rank];
    for (size_t u = first[0]; u < first[1]; u++)
        list[count++] = u;
    return count;
}

static size_t delayed_by(const condenser *c, size_t child)
{
    if (child == FW_NONE)
        return 0;
    const fw_part *part = &c->tree.parts[child];
    return c->fronts[child].size - c->fronts[child].eliminated - (part->size - part->own_size);
}

static void list_unknowns(const condenser *c, const fw_part *part, size_t *list)
{
    size_t count = 0;
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0, delayed = delayed_by(c, part->child[i]); j < delayed; j++) {
            const fw_front *child = &c->fronts[part->child[i]];
            list[count++] = child->unknown[child->eliminated + j];
        }
    }
    for (size_t rank = part->own_from; rank < part->own_to; rank++)
        count = append_group(&c->tree, rank, list, count);
    for (size_t i = 0; i < part->border_count; i++)
        count = append_group(&c->tree, c->tree.borders[part->border + i], list, count);
}

/* Column j of the front gets its unknown's sparse row, as far as that is not in an earlier one. */
static void add_sparse_row(const frontal *f, size_t j)
{
    const fw_csr *matrix = f->c->matrix;
    const size_t n = f->front->size, *unknown = f->front->unknown;
    double *column = f->a + j * n;
    for (size_t at = matrix->start[unknown[j]]; at < matrix->start[unknown[j] + 1]; at++) {
        const size_t i = f->w->place[matrix->column[at]];
        if (i >= j && i < n && unknown[i] == matrix->column[at])
            column[i] = matrix->value[at];
    }
}

/* The columns of an update that land in columns `from` to `to` - 1 of the front. */
static void add_update(const frontal *f, const double *update, size_t m, const uint32_t *map,
                       size_t from, size_t to)
{
    for (size_t j = fw_list_find(map, m, (uint32_t)from); j < m && map[j] < to; j++) {
        const double *source = update + triangle(m) - triangle(m - j) - j;
        double *column = f->a + map[j] * f->front->size;
        for (size_t i = j; i < m; i++)
            column[map[i]] += source[i];
    }
}

static fw_status assemble_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const frontal *f = data;
    const size_t n = f->front->size, from = index * COLUMNS_A_STEP;
    const size_t to = fw_smaller(n, from + COLUMNS_A_STEP);
    for (size_t j = from; j < to; j++) {
        memset(f->a + j * n + j, 0, (n - j) * sizeof *f->a);
        if (j >= f->rows_from && j < f->rows_to)
            add_sparse_row(f, j);
    }
    add_update(f, f->update[0], f->update_size[0], f->w->map, from, to);
    add_update(f, f->update[1], f->update_size[1], f->w->map + f->update_size[0], from, to);
    return FURROW_OK;
}

/* The target may overlap the front from below if the steps run in order. */
static fw_status pack_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const frontal *f = data;
    const size_t n = f->front->size, e = f->front->eliminated, m = n - e;
    for (size_t j = index * COLUMNS_A_STEP; j < fw_smaller(m, (index + 1) * COLUMNS_A_STEP); j++)
        memmove(f->target + triangle(m) - triangle(m - j), f->a + (e + j) * (n + 1),
                (m - j) * sizeof *f->a);
    return FURROW_OK;
}

/* Both triangles of the root's update, with the delayed unknowns moved behind the kept ones. */
static fw_status schur_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const frontal *f = data;
    const size_t n = f->front->size, m = n - f->front->eliminated, delayed = delayed_by(f->c, 0);
    const size_t from = index * COLUMNS_A_STEP, to = fw_smaller(m, from + COLUMNS_A_STEP);
    const double *update = f->a + (n - m) * (n + 1);
    for (size_t j = from; j < to; j++) {
        const size_t column = j < delayed ? j + m - delayed : j - delayed;
        f->c->result->unknown[column] = f->front->unknown[n - m + j];
        double *target = f->target + column * m;
        for (size_t i = 0; i < m; i++)
            target[i < delayed ? i + m - delayed : i - delayed] =
                i < j ? update[j + i * n] : update[i + j * n];
    }
    return FURROW_OK;
}

static fw_status reserve_stack(const condenser *c, worker *w, size_t needed)
{
    if (w->stack && needed <= w->room)
        return FURROW_OK;
    double *larger = NULL;
    const size_t room = w->top ? fw_larger(needed, w->room + w->room / 4) : needed;
    FW_NEW_RAW(c->scratch, larger, room);
    if (w->stack)
        memcpy(larger, w->stack, w->top * sizeof *larger);
    fw_free(w->stack);
    w->stack = larger;
    w->room = room;
    return FURROW_OK;
}

/* Make sure of room for the results of the next fronts; a new block has `spare` more. */
static fw_status reserve_results(const condenser *c, worker *w, size_t factors, size_t unknowns,
                                 size_t spare)
{
    if (!w->factors || factors > w->factor_room) {
        w->factor_room = factors + spare;
        FW_NEW_RAW(c->pool, w->factors, w->factor_room);
    }
    if (!w->unknowns || unknowns > w->unknown_room) {
        w->unknown_room = unknowns + spare / 8;
        FW_NEW_RAW(c->pool, w->unknowns, w->unknown_room);
    }
    return FURROW_OK;
}

/* Lay out a part's front and find its children's updates. */
static fw_status open_front(const condenser *c, worker *w, size_t index, frontal *f)
{
    const fw_part *part = &c->tree.parts[index];
    const size_t delayed = delayed_by(c, part->child[0]) + delayed_by(c, part->child[1]);
    const size_t n = part->size + delayed;
    FW_TRY(reserve_results(c, w, fw_product(n, delayed + part->own_size), n, 8192));
    FW_TRY(reserve_stack(c, w, fw_larger(fw_product(n, n), w->top + n * n)));
    FW_GROW(c->scratch, w->map, w->map_room, 2 * n);
    c->fronts[index] = (fw_front){part->parent, n, 0, w->unknowns, w->factors};
    *f = (frontal){c, w, &c->fronts[index], w->stack + w->top, .rows_from = delayed};
    f->rows_to = index ? delayed + part->own_size : n;
    list_unknowns(c, part, w->unknowns);
    for (size_t i = 0; i < n; i++)
        w->place[w->unknowns[i]] = (uint32_t)i;
    uint32_t *map = w->map;
    for (size_t i = 0; i < 2 && part->child[i] != FW_NONE; i++) {
        const fw_front *child = &c->fronts[part->child[i]];
        const job *source = &c->jobs[part->child[i]];
        f->update[i] = source->ends_task ? source->update : w->stack + source->offset;
        f->update_size[i] = child->size - child->eliminated;
        for (size_t j = child->eliminated; j < child->size; j++)
            *map++ = w->place[child->unknown[j]];
    }
    return FURROW_OK;
}

static void release_updates(const condenser *c, worker *w, const fw_part *part)
{
    for (size_t i = 0; i < 2 && part->child[i] != FW_NONE; i++) {
        const job *source = &c->jobs[part->child[i]];
        if (source->ends_task)
            fw_free(source->update);
        else
            w->top = fw_smaller(w->top, source->offset);
    }
}

/* Keep the factor and pass the update on. */
static fw_status close_front(const condenser *c, worker *w, size_t index, frontal *f)
{
    const size_t n = f->front->size, e = f->front->eliminated, m = n - e;
    job *own = &c->jobs[index];
    memcpy(w->factors, f->a, n * e * sizeof *f->a);
    w->factors += n * e;
    w->factor_room -= n * e;
    w->unknowns += n;
    w->unknown_room -= n;
    if (index == 0) {
        c->result->size = m;
        FW_NEW_RAW(c->pool, c->result->unknown, m);
        FW_NEW_RAW(c->pool, c->result->schur, m * m);
        f->target = c->result->schur;
        return for_columns(f, m, schur_step);
    }
    if (own->ends_task) {
        FW_NEW_RAW(c->scratch, own->update, triangle(m));
        f->target = own->update;
        return for_columns(f, m, pack_step);
    }
    own->offset = w->top;
    f->target = w->stack + w->top;
    w->top += triangle(m);
    return fw_parallel(c->pool->context, column_steps(m), 0, pack_step, f);
}

static fw_status process_front(const condenser *c, size_t index, size_t thread)
{
    worker *w = &c->workers[thread];
    const fw_part *part = &c->tree.parts[index];
    frontal f;
    FW_TRY(open_front(c, w, index, &f));
    const size_t n = f.front->size;
    FW_TRY(for_columns(&f, n, assemble_step));
    release_updates(c, w, part);
    f.front->eliminated = fw_eliminate(&c->dense[thread], n, f.rows_from + part->own_size,
                                       PIVOT_THRESHOLD, f.a, n, f.front->unknown);
    return close_front(c, w, index, &f);
}

/* Allocate at once what the parts from `first` to `end` - 1 are likely to need. */
static fw_status prepare_worker(const condenser *c, worker *w, size_t first, size_t end)
{
    size_t factors = 0, unknowns = 0, top = 0, peak = 0;
    for (size_t i = end; i-- > first;) {
        const fw_part *part = &c->tree.parts[i];
        const size_t n = part->size + EXPECTED_DELAYS;
        factors += part->size * part->own_size;
        unknowns += part->size;
        peak = fw_larger(peak, top + fw_product(n, n));
        for (size_t j = 0; j < 2 && i + 1 < end && part->child[j] != FW_NONE; j++) {
            const fw_part *child = &c->tree.parts[part->child[j]];
            top -= triangle(child->size + EXPECTED_DELAYS - child->own_size);
        }
        top += triangle(n - part->own_size);
    }
    if (!w->place)
        FW_NEW(c->scratch, w->place, c->matrix->size);
    FW_TRY(reserve_stack(c, w, peak));
    return reserve_results(c, w, factors, unknowns, factors / 64);
}

static fw_status task_step(void *data, size_t index, size_t thread)
{
    const condenser *c = data;
    const size_t first = c->tasks[index].index;
    const size_t end = c->jobs[first].wave ? first + 1 : c->tree.parts[first].end;
    FW_TRY(prepare_worker(c, &c->workers[thread], first, end));
    for (size_t i = end; i-- > first;)
        FW_TRY(process_front(c, i, thread));
    return FURROW_OK;
}

static double front_flops(const fw_part *part)
{
    const double n = (double)part->size, m = (double)(part->size - part->own_size);
    return (n * n * n - m * m * m) / 3 + COST_OF_A_MOVE * n * n;
}

/* Split the tree into tasks. That changes no sum, so it may depend on the number of threads. */
static void plan_tasks(const condenser *c, size_t threads)
{
    const fw_part *parts = c->tree.parts;
    for (size_t i = c->tree.count; i-- > 0;) {
        c->jobs[i].flops += front_flops(&parts[i]);
        if (i)
            c->jobs[parts[i].parent].flops += c->jobs[i].flops;
    }
    c->jobs[0].ends_task = true;
    if (threads == 1)
        return;
    const double most = fw_max(c->jobs[0].flops / (double)(threads * TASKS_A_THREAD), 1e7);
    for (size_t i = c->tree.count; i-- > 0;) {
        if (c->jobs[i].flops <= most || parts[i].child[0] == FW_NONE)
            continue;
        job *left = &c->jobs[parts[i].child[0]], *right = &c->jobs[parts[i].child[1]];
        left->ends_task = right->ends_task = true;
        c->jobs[i].wave = 1 + fw_larger(left->wave, right->wave);
    }
}

static fw_status run_wave(condenser *c, size_t wave)
{
    size_t count = 0;
    double total = 0;
    for (size_t i = 0; i < c->tree.count; i++) {
        if (c->jobs[i].ends_task && c->jobs[i].wave == wave) {
            const double flops = wave ? front_flops(&c->tree.parts[i]) : c->jobs[i].flops;
            c->tasks[count++] = (fw_keyed){-flops, i};
            total += flops;
        }
    }
    fw_sort(c->tasks, count);
    return fw_parallel(c->pool->context, count, total, task_step, c);
}

static fw_status condense(condenser *c)
{
    const size_t threads = fw_thread_count(c->pool->context), count = c->tree.count;
    struct fw_fronts *fronts = NULL;
    FW_NEW(c->pool, fronts, 1);
    FW_NEW_RAW(c->pool, c->fronts, count);
    FW_NEW(c->scratch, c->jobs, count);
    FW_NEW_RAW(c->scratch, c->tasks, count);
    FW_NEW(c->scratch, c->workers, threads);
    FW_TRY(fw_dense_new(c->scratch, &c->dense));
    plan_tasks(c, threads);
    for (size_t wave = 0; wave <= c->jobs[0].wave; wave++)
        FW_TRY(run_wave(c, wave));
    *fronts = (struct fw_fronts){count, c->fronts, 0};
    for (size_t i = 0; i < count; i++)
        fronts->largest = fw_larger(fronts->largest, c->fronts[i].size);
    c->result->fronts = fronts;
    return FURROW_OK;
}

fw_status fw_condense(fw_pool *pool, const fw_csr *matrix, const fw_connectivity *elements,
                      const double *centres, size_t kept, fw_condensed *condensed)
{
    fw_pool scratch = {pool->context, NULL};
    condenser c = {.pool = pool, .scratch = &scratch, .matrix = matrix, .result = condensed};
    const fw_status status = fw_dissect(&scratch, matrix->size, elements, centres, kept, &c.tree);
    return fw_pool_end(&scratch, status == FURROW_OK ? condense(&c) : status);
}
