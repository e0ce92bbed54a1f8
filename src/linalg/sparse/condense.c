/* Multifrontal elimination: the order of the fronts, their threads and their memory. */
#include "linalg/sparse/condense.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "linalg/sparse/frontal.h"
#include "linalg/sparse/tasks.h"

#include <string.h>

#define EXPECTED_DELAYS 2  /* unknowns of room in each front; more is found when needed */
#define SPARE_ENTRIES 8192 /* of a block for factors that delays have made necessary */
#define SPARE_SHARE 64     /* one in so many entries more is there from the start */

typedef struct worker {
    double *stack; /* updates, then the current front */
    size_t room, top;
    double *factors; /* what is left of the block for factors and of that for unknowns */
    size_t *unknowns;
    size_t factor_room, unknown_room;
    uint32_t *place; /* in the current front, of each unknown that is in it */
    fw_run *runs;    /* of the two updates, or of an element */
    size_t run_room;
} worker;

typedef struct condenser {
    fw_pool *pool, *scratch;
    const fw_element_sum *matrix;
    size_t parts;
    fw_dissection tree;
    fw_condensed *result; /* either of these two is NULL if it is not wanted */
    struct fw_fronts *factors;
    fw_front *fronts;
    fw_front_job *jobs;
    fw_keyed *tasks; /* of the current wave, the longest first */
    worker *workers;
    fw_dense *dense;
} condenser;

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
    const fw_subdomain *domain = &c->tree.domains[child];
    return c->fronts[child].size - c->fronts[child].eliminated - (domain->size - domain->own_size);
}

static void list_unknowns(const condenser *c, const fw_subdomain *domain, size_t *list)
{
    size_t count = 0;
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0, delayed = delayed_by(c, domain->child[i]); j < delayed; j++) {
            const fw_front *child = &c->fronts[domain->child[i]];
            list[count++] = child->unknown[child->eliminated + j];
        }
    }
    for (size_t rank = domain->own_from; rank < domain->own_to; rank++)
        count = append_group(&c->tree, rank, list, count);
    for (size_t i = 0; i < domain->border_count; i++)
        count = append_group(&c->tree, c->tree.borders[domain->border + i], list, count);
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

/* The pool of what only a solve needs. */
static fw_pool *lasting(const condenser *c)
{
    return c->factors ? c->pool : c->scratch;
}

/* Make sure of room for the results of the next fronts; a new block has `spare` more. */
static fw_status reserve_results(const condenser *c, worker *w, size_t factors, size_t unknowns,
                                 size_t spare)
{
    if (c->factors && (!w->factors || factors > w->factor_room)) {
        w->factor_room = factors + spare;
        FW_NEW_RAW(c->pool, w->factors, w->factor_room);
    }
    if (!w->unknowns || unknowns > w->unknown_room) {
        w->unknown_room = unknowns + spare / 8;
        FW_NEW_RAW(lasting(c), w->unknowns, w->unknown_room);
    }
    return FURROW_OK;
}

/* Lay out a subdomain's front and find its children's updates. */
static fw_status open_front(const condenser *c, worker *w, size_t index, fw_frontal *f)
{
    const fw_subdomain *domain = &c->tree.domains[index];
    const size_t delayed = delayed_by(c, domain->child[0]) + delayed_by(c, domain->child[1]);
    const size_t n = domain->size + delayed;
    FW_TRY(reserve_results(c, w, fw_product(c->parts * n, delayed + domain->own_size), n,
                           SPARE_ENTRIES));
    FW_TRY(reserve_stack(c, w, fw_larger(fw_product(c->parts * n, n), w->top + c->parts * n * n)));
    FW_GROW(c->scratch, w->runs, w->run_room, 2 * n);
    c->fronts[index] = (fw_front){domain->parent, n, 0, w->unknowns, w->factors};
    *f = (fw_frontal){.context = c->pool->context,
                      .parts = c->parts,
                      .front = &c->fronts[index],
                      .a = w->stack + w->top,
                      .candidates = delayed + domain->own_size};
    list_unknowns(c, domain, w->unknowns);
    for (size_t i = 0; i < n; i++)
        w->place[w->unknowns[i]] = (uint32_t)i;
    fw_run *runs = w->runs;
    for (size_t i = 0; i < 2 && domain->child[i] != FW_NONE; i++) {
        const fw_front *child = &c->fronts[domain->child[i]];
        const fw_front_job *source = &c->jobs[domain->child[i]];
        const size_t m = child->size - child->eliminated,
                     *unknown = child->unknown + child->eliminated;
        size_t count = 0;
        for (size_t j = 0; j < m; j++)
            count = fw_append_run(runs, count, (fw_run){(uint32_t)j, w->place[unknown[j]], 1});
        f->updates[i] = (fw_summand){source->ends_task ? source->update : w->stack + source->offset,
                                     m, runs, count};
        runs += count;
    }
    return FURROW_OK;
}

static fw_status add_elements(const condenser *c, size_t thread, const fw_subdomain *leaf,
                              const fw_frontal *f)
{
    const fw_groups *groups = &c->tree.groups;
    const fw_element_sum *sum = c->matrix;
    worker *w = &c->workers[thread];
    for (size_t at = leaf->from; at < leaf->to; at++) {
        const size_t e = c->tree.elements[at],
                     size = sum->elements.start[e + 1] - sum->elements.start[e];
        FW_GROW(c->scratch, w->runs, w->run_room, size);
        size_t count = 0;
        for (size_t i = groups->start[e]; i < groups->start[e + 1]; i++) {
            const fw_run run = {groups->local[i], w->place[groups->first[groups->member[i]]],
                                (uint32_t)fw_group_size(groups, groups->member[i])};
            count = fw_append_run(w->runs, count, run);
        }
        const fw_summand element = {sum->matrix(sum->data, e, thread), size, w->runs, count};
        fw_frontal_add_element(f, &element);
    }
    return FURROW_OK;
}

static void release_updates(const condenser *c, worker *w, const fw_subdomain *domain)
{
    for (size_t i = 0; i < 2 && domain->child[i] != FW_NONE; i++) {
        const fw_front_job *source = &c->jobs[domain->child[i]];
        if (source->ends_task)
            fw_free(source->update);
        else
            w->top = fw_smaller(w->top, source->offset);
    }
}

/* Keep the factor and pass the update on. */
static fw_status close_front(const condenser *c, worker *w, size_t index, fw_frontal *f)
{
    const size_t n = f->front->size, e = f->front->eliminated, m = n - e;
    const size_t factor = c->parts * n * e, update = c->parts * fw_triangle_size(m);
    fw_front_job *own = &c->jobs[index];
    if (c->factors) {
        memcpy(w->factors, f->a, factor * sizeof *f->a);
        w->factors += factor;
        w->factor_room -= factor;
    }
    w->unknowns += n;
    w->unknown_room -= n;
    if (index == 0)
        return c->result ? fw_frontal_finish(c->pool, f, m - delayed_by(c, 0), c->result)
                         : FURROW_OK;
    if (own->ends_task) {
        FW_NEW_RAW(c->scratch, own->update, update);
        return fw_frontal_pack(f, own->update, false);
    }
    own->offset = w->top;
    w->top += update;
    return fw_frontal_pack(f, w->stack + own->offset, true);
}

static fw_status process_front(const condenser *c, size_t index, size_t thread)
{
    worker *w = &c->workers[thread];
    const fw_subdomain *domain = &c->tree.domains[index];
    fw_frontal f;
    FW_TRY(open_front(c, w, index, &f));
    FW_TRY(fw_frontal_assemble(&f));
    if (domain->child[0] == FW_NONE)
        FW_TRY(add_elements(c, thread, domain, &f));
    release_updates(c, w, domain);
    FW_TRY(fw_frontal_eliminate(&f, &c->dense[thread]));
    return close_front(c, w, index, &f);
}

/* Allocate at once what the subdomains from `first` to `end` - 1 are likely to need. */
static fw_status prepare_worker(const condenser *c, worker *w, size_t first, size_t end)
{
    size_t factors = 0, unknowns = 0, top = 0, peak = 0;
    for (size_t i = end; i-- > first;) {
        const fw_subdomain *domain = &c->tree.domains[i];
        const size_t n = domain->size + EXPECTED_DELAYS;
        factors += domain->size * domain->own_size;
        unknowns += domain->size;
        peak = fw_larger(peak, top + fw_product(n, n));
        for (size_t j = 0; j < 2 && i + 1 < end && domain->child[j] != FW_NONE; j++) {
            const fw_subdomain *child = &c->tree.domains[domain->child[j]];
            top -= fw_triangle_size(child->size + EXPECTED_DELAYS - child->own_size);
        }
        top += fw_triangle_size(n - domain->own_size);
    }
    if (!w->place)
        FW_NEW(c->scratch, w->place, c->matrix->size);
    FW_TRY(reserve_stack(c, w, fw_product(c->parts, peak)));
    return reserve_results(c, w, c->parts * factors, unknowns, c->parts * factors / SPARE_SHARE);
}

static fw_status task_step(void *data, size_t index, size_t thread)
{
    const condenser *c = data;
    const size_t first = c->tasks[index].index;
    const size_t end = c->jobs[first].wave ? first + 1 : c->tree.domains[first].end;
    FW_TRY(prepare_worker(c, &c->workers[thread], first, end));
    for (size_t i = end; i-- > first;)
        FW_TRY(process_front(c, i, thread));
    return FURROW_OK;
}

static fw_status run_wave(condenser *c, size_t wave)
{
    size_t count = 0;
    double total = 0;
    for (size_t i = 0; i < c->tree.count; i++) {
        if (c->jobs[i].ends_task && c->jobs[i].wave == wave) {
            const double flops = wave ? fw_front_flops(&c->tree.domains[i]) : c->jobs[i].flops;
            c->tasks[count++] = (fw_keyed){-flops, i};
            total += flops;
        }
    }
    fw_sort(c->tasks, count);
    /* Threads that cannot share the fronts evenly do better to share the columns of each. */
    const double even = total / (double)fw_thread_count(c->pool->context);
    const bool by_columns = wave > 0 && -c->tasks[0].key > fw_max(1.2 * even, 5 * FW_LEAST_TASK);
    return fw_parallel(c->pool->context, count, by_columns ? 0 : total, task_step, c);
}

static fw_status condense(condenser *c)
{
    const size_t threads = fw_thread_count(c->pool->context), count = c->tree.count;

    FW_NEW_RAW(lasting(c), c->fronts, count);
    FW_NEW(c->scratch, c->jobs, count);
    FW_NEW_RAW(c->scratch, c->tasks, count);
    FW_NEW(c->scratch, c->workers, threads);
    FW_TRY(fw_dense_new(c->scratch, &c->dense));
    fw_plan_tasks(&c->tree, threads, c->jobs);
    for (size_t wave = 0; wave <= c->jobs[0].wave; wave++)
        FW_TRY(run_wave(c, wave));
    if (!c->factors)
        return FURROW_OK;
    struct fw_fronts *fronts = c->factors;
    *fronts = (struct fw_fronts){c->parts, count, c->fronts, 0};
    for (size_t i = 0; i < count; i++)
        fronts->largest = fw_larger(fronts->largest, c->fronts[i].size);

    return FURROW_OK;
}

static fw_status run(fw_pool *pool, const fw_element_sum *matrix, size_t kept,
                     struct fw_fronts *factors, fw_condensed *result)
{
    fw_pool scratch = {pool->context, NULL};
    condenser c = {.pool = pool,
                   .scratch = &scratch,
                   .matrix = matrix,
                   .parts = matrix->parts,
                   .result = result,
                   .factors = factors};
    const fw_status status =
        fw_dissect(&scratch, matrix->size, &matrix->elements, matrix->centres, kept, &c.tree);
    return fw_pool_end(&scratch, status == FURROW_OK ? condense(&c) : status);
}

fw_status fw_condense(fw_pool *pool, const fw_element_sum *matrix, size_t kept, bool keeps_factors,
                      fw_condensed *condensed)
{
    FW_NEW(pool, condensed->fronts, 1);
    return run(pool, matrix, kept, keeps_factors ? condensed->fronts : NULL, condensed);
}

bool fw_condensed_has_factors(const fw_condensed *condensed)
{
    return condensed->fronts->front != NULL;
}

fw_status fw_condense_again(fw_pool *pool, const fw_element_sum *matrix, size_t kept,
                            const fw_condensed *condensed)
{
    return run(pool, matrix, kept, condensed->fronts, NULL);
}

/* The mesh is taken for a rectangle of squares, two triangles each, with the kept unknowns on three
 * sides. It is halved across its longer side, so all fronts of one depth are alike. */
double fw_condense_bytes(const fw_context *context, size_t parts, size_t triangles, size_t degree,
                         size_t kept, bool keeps_factors, double *peak)
{
    const double p = (double)degree, squares = (double)triangles / 2, rim = (double)kept / p;
    const double entry = (double)(parts * sizeof(double));
    double width = (rim + sqrt(fw_max(rim * rim - 8 * squares, 0))) / 2;
    width = fw_max(fw_max(width, sqrt(squares)), 1);
    double height = squares / width, border = (double)kept;
    const double schur = entry * border * border;
    double factors = 0, lists = 0, waiting = 0, stack = 0, fronts = 0;
    for (size_t count = 1; count <= triangles / 2; count *= 2) {
        const double own = p * fw_max(fw_min(width, height), 1), n = own + border + EXPECTED_DELAYS;
        factors += (double)count * n * own * entry * (1 + 1.0 / SPARE_SHARE);
        lists += (double)count * (n * sizeof(size_t) + sizeof(fw_front));
        fronts += (double)count;
        border = border / 2 + own;
        stack = fw_max(stack, waiting + n * n + border * border);
        waiting += border * border / 2;
        *(width > height ? &width : &height) /= 2;
    }
    const double held = schur + (keeps_factors ? factors + lists : 0);
    *peak = held + (keeps_factors ? 0 : lists) + entry * stack +
            fronts * (sizeof(fw_subdomain) + sizeof(fw_front_job)) + fw_dense_bytes(context);
    return held;
}
