#include "linalg/sparse/csr.h"

#include "base/elementary.h"

#include <string.h>

#define GROUPS_A_STEP 256
#define COST_OF_AN_ENTRY 60.0 /* in the operations of a matrix product: the memory is fresh */

typedef struct occurrence {
    uint32_t element, local;
} occurrence;

/* The rows of one group share their columns, so all work is done group by group. */
typedef struct assembly {
    const fw_connectivity *elements;
    const double *const *matrices;
    fw_csr *matrix;
    fw_groups groups;
    size_t *start; /* of each group's occurrences */
    occurrence *occurrences;
    size_t most;     /* neighbours of a group */
    uint32_t *lists; /* 2 most for each thread */
} assembly;

static fw_status list_occurrences(fw_pool *scratch, assembly *a)
{
    const fw_groups *groups = &a->groups;
    FW_NEW_RAW(scratch, a->start, groups->count + 1);
    FW_NEW_RAW(scratch, a->occurrences, groups->start[a->elements->count]);
    size_t total = 0, valence = 0, members = 0;
    for (size_t g = 0; g < groups->count; g++) {
        a->start[g] = total += groups->valence[g];
        valence = fw_larger(valence, groups->valence[g]);
    }
    a->start[groups->count] = total;
    for (size_t e = a->elements->count; e-- > 0;) {
        members = fw_larger(members, groups->start[e + 1] - groups->start[e]);
        for (size_t i = groups->start[e]; i < groups->start[e + 1]; i++)
            a->occurrences[--a->start[groups->member[i]]] =
                (occurrence){(uint32_t)e, groups->local[i]};
    }
    a->most = fw_smaller(groups->count, fw_product(valence, members)) + 16;
    FW_NEW_RAW(scratch, a->lists, fw_product(2 * a->most, fw_thread_count(scratch->context)));
    return FURROW_OK;
}

/* The groups that share an element with `group`, ascending. Returns their number. */
static size_t find_neighbours(const assembly *a, size_t group, uint32_t *list)
{
    const fw_groups *groups = &a->groups;
    size_t count = 0;
    for (size_t o = a->start[group]; o < a->start[group + 1]; o++) {
        const size_t e = a->occurrences[o].element;
        for (size_t i = groups->start[e]; i < groups->start[e + 1]; i++)
            count = fw_list_insert(list, count, groups->member[i]);
    }
    return count;
}

static void count_entries(const assembly *a)
{
    const fw_groups *groups = &a->groups;
    size_t *start = a->matrix->start;
    start[0] = 0;
    for (size_t g = 0; g < groups->count; g++) {
        const size_t count = find_neighbours(a, g, a->lists);
        size_t length = 0;
        for (size_t i = 0; i < count; i++)
            length += fw_group_size(groups, a->lists[i]);
        for (size_t u = groups->first[g]; u < groups->first[g + 1]; u++)
            start[u + 1] = start[u] > SIZE_MAX - length ? SIZE_MAX : start[u] + length;
    }
}

/* target (by rows) += source (by columns) */
static void add_block(size_t rows, size_t columns, const double *source, size_t source_stride,
                      double *target, size_t target_stride)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            target[i * target_stride + j] += source[i + j * source_stride];
}

static void fill_rows(const assembly *a, size_t group, uint32_t *list, uint32_t *offset)
{
    const fw_groups *groups = &a->groups;
    const size_t count = find_neighbours(a, group, list), rows = fw_group_size(groups, group);
    uint32_t *column = a->matrix->column + a->matrix->start[groups->first[group]];
    double *value = a->matrix->value + a->matrix->start[groups->first[group]];
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        offset[i] = (uint32_t)length;
        for (size_t u = groups->first[list[i]]; u < groups->first[list[i] + 1]; u++)
            column[length++] = (uint32_t)u;
    }
    for (size_t row = 1; row < rows; row++)
        memcpy(column + row * length, column, length * sizeof *column);
    memset(value, 0, rows * length * sizeof *value);
    for (size_t o = a->start[group]; o < a->start[group + 1]; o++) {
        const size_t e = a->occurrences[o].element;
        const size_t n = a->elements->start[e + 1] - a->elements->start[e];
        const double *source = a->matrices[e] + a->occurrences[o].local;
        for (size_t i = groups->start[e]; i < groups->start[e + 1]; i++)
            add_block(rows, fw_group_size(groups, groups->member[i]), source + groups->local[i] * n,
                      n, value + offset[fw_list_find(list, count, groups->member[i])], length);
    }
}

static fw_status fill_step(void *data, size_t index, size_t thread)
{
    const assembly *a = data;
    uint32_t *list = a->lists + 2 * a->most * thread;
    const size_t end = fw_smaller(a->groups.count, (index + 1) * GROUPS_A_STEP);
    for (size_t g = index * GROUPS_A_STEP; g < end; g++)
        fill_rows(a, g, list, list + a->most);
    return FURROW_OK;
}

static fw_status assemble(fw_pool *pool, fw_pool *scratch, assembly *a)
{
    fw_csr *matrix = a->matrix;
    FW_TRY(fw_groups_find(scratch, matrix->size, a->elements, 0, &a->groups));
    FW_TRY(list_occurrences(scratch, a));
    FW_NEW_RAW(pool, matrix->start, matrix->size + 1);
    count_entries(a);
    const size_t entries = matrix->start[matrix->size];
    FW_NEW_RAW(pool, matrix->column, entries);
    FW_NEW_RAW(pool, matrix->value, entries);
    return fw_parallel(pool->context, (a->groups.count + GROUPS_A_STEP - 1) / GROUPS_A_STEP,
                       COST_OF_AN_ENTRY * (double)entries, fill_step, a);
}

fw_status fw_csr_assemble(fw_pool *pool, size_t size, const fw_connectivity *elements,
                          const double *const *matrices, fw_csr *matrix)
{
    fw_pool scratch = {pool->context, NULL};
    assembly a = {.elements = elements, .matrices = matrices, .matrix = matrix};
    *matrix = (fw_csr){.size = size};
    return fw_pool_end(&scratch, assemble(pool, &scratch, &a));
}
