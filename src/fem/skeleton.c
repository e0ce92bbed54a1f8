#include "fem/skeleton.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "linalg/dense/entry.h"

#include <string.h>

/* The slots that a link takes: its piece with both ends. */
static size_t width_of(const fw_link *link)
{
    return link->piece->basis->own + 1;
}

/* Write the space's unknowns into an element's slots, and new ones from *next on for its resonant
 * interior functions. The samples are left out. */
static void list_slots(const fw_cell *cell, size_t element, size_t *next, size_t *slot, size_t *end)
{
    const fw_space *space = cell->space;
    const size_t per_side = space->element->degree - 1;
    size_t *corners = end - 3 * space->element->degree;
    for (size_t side = 0; side < 3; side++) {
        const size_t edge = 3 * cell->triangles[element] + side, first = space->of_edge[edge];
        corners[side] = space->of_vertex[space->mesh->edges[edge].vertex];
        for (size_t n = 0; n < per_side; n++)
            corners[3 + side * per_side + n] = first == FW_NONE ? FW_NONE : first + n;
    }
    fw_link links[FW_MOST_LINKS];
    const size_t count = fw_space_links(cell->space, cell->triangles[element], links);
    for (const fw_link *link = links; link < links + count; link++) {
        *slot++ = space->of_vertex[link->piece->start];
        for (size_t i = 0; i + 2 < width_of(link); i++)
            *slot++ = link->piece->inside + i;
        *slot++ = space->of_vertex[link->piece->end];
        for (size_t i = 0; i < link->count; i++)
            corners[link->function[i]] = FW_NONE;
    }
    for (size_t i = 0; i < cell->samples; i++)
        *slot++ = FW_NONE;
    while (slot < corners)
        *slot++ = (*next)++;
}

/* List the outer unknowns among some, which come in runs. */
static fw_status list_outer(fw_pool *scratch, size_t count, const size_t *unknown, fw_cell *cell)
{
    const size_t outer = cell->space->outer;
    fw_keyed *runs = NULL; /* the first of each, and its length */
    size_t run_count = 0, run_room = 0, room = 0;
    for (size_t i = 0; i < count; i++) {
        if (unknown[i] >= outer)
            continue;
        if (!run_count || unknown[i] - 1 != unknown[i - 1] || unknown[i] == 0) {
            FW_GROW(scratch, runs, run_room, run_count + 1);
            runs[run_count++] = (fw_keyed){(double)unknown[i], 0};
        }
        runs[run_count - 1].index++;
    }
    fw_sort(runs, run_count);
    for (size_t r = 0, next = 0; r < run_count; r++) {
        const size_t first = (size_t)runs[r].key;
        FW_GROW(cell->pool, cell->outer, room, cell->kept + runs[r].index);
        for (next = fw_larger(next, first); next < first + runs[r].index; next++)
            cell->outer[cell->kept++] = next;
    }
    return FURROW_OK;
}

static size_t place_of_outer(const fw_cell *cell, size_t unknown, size_t guess)
{
    if (guess < cell->kept && cell->outer[guess] == unknown)
        return guess;
    size_t low = 0;
    for (size_t high = cell->kept; high - low > 1;)
        *(cell->outer[(low + high) / 2] <= unknown ? &low : &high) = (low + high) / 2;
    return low;
}

fw_status fw_skeleton_number(fw_pool *scratch, fw_cell *cell)
{
    const fw_space *space = cell->space;
    const size_t inner = space->inner_start[cell->index];
    size_t *start = NULL, *unknown = NULL, next = space->inner_start[cell->index + 1];
    FW_NEW(cell->pool, start, cell->count + 1);
    for (size_t i = 0; i < cell->count; i++) {
        fw_link links[FW_MOST_LINKS];
        start[i + 1] = start[i] + cell->samples + fw_remaining(cell, i);
        for (size_t j = fw_space_links(space, cell->triangles[i], links); j-- > 0;)
            start[i + 1] += width_of(links + j);
    }
    FW_NEW_RAW(cell->pool, unknown, start[cell->count]);
    for (size_t i = 0; i < cell->count; i++)
        list_slots(cell, i, &next, unknown + start[i], unknown + start[i + 1]);
    FW_TRY(list_outer(scratch, start[cell->count], unknown, cell));
    for (size_t i = 0, place = 0; i < start[cell->count]; i++) {
        if (unknown[i] < space->outer)
            unknown[i] = place = place_of_outer(cell, unknown[i], place + 1);
        else if (unknown[i] != FW_NONE)
            unknown[i] = cell->kept + cell->samples + unknown[i] - inner;
    }
    for (size_t i = 0; i < cell->count; i++)
        for (size_t r = 0; r < cell->samples; r++)
            unknown[start[i + 1] - fw_remaining(cell, i) - cell->samples + r] = cell->kept + r;
    cell->size = cell->kept + cell->samples + next - inner;
    cell->skeleton = (fw_connectivity){cell->count, start, unknown};
    return FURROW_OK;
}

/* The part that the basis's function j has of a link's function i. */
static double share(const fw_link *link, size_t i, size_t j)
{
    const fw_trace_basis *basis = link->piece->basis;
    return basis->vectors[link->row[i] + fw_piece_functions(basis) * j];
}

void fw_skeleton_values(const fw_cell *cell, size_t element, const fw_complex *skeleton,
                        fw_complex *values)
{
    const size_t rest = fw_remaining(cell, element);
    const size_t *slot = cell->skeleton.unknown + cell->skeleton.start[element];
    const size_t *own = cell->skeleton.unknown + cell->skeleton.start[element + 1] - rest;
    fw_complex *corners = values + rest - 3 * cell->space->element->degree;
    for (size_t i = 0; i < rest; i++)
        values[i] = own[i] == FW_NONE ? fw_c(0, 0) : skeleton[own[i]];
    fw_link links[FW_MOST_LINKS];
    const size_t count = fw_space_links(cell->space, cell->triangles[element], links);
    for (const fw_link *link = links; link < links + count; link++) {
        for (size_t j = 0; j < width_of(link); j++, slot++)
            for (size_t i = 0; i < link->count; i++)
                corners[link->function[i]] =
                    fw_caxpy(corners[link->function[i]], share(link, i, j), skeleton[*slot]);
    }
}

void fw_skeleton_add(const fw_cell *cell, size_t element, const fw_complex *loads,
                     fw_complex *skeleton)
{
    const size_t rest = fw_remaining(cell, element);
    const size_t *slot = cell->skeleton.unknown + cell->skeleton.start[element];
    const size_t *own = cell->skeleton.unknown + cell->skeleton.start[element + 1] - rest;
    const fw_complex *corners = loads + rest - 3 * cell->space->element->degree;
    for (size_t i = 0; i < rest; i++)
        if (own[i] != FW_NONE)
            skeleton[own[i]] = fw_cadd(skeleton[own[i]], loads[i]);
    fw_link links[FW_MOST_LINKS];
    const size_t count = fw_space_links(cell->space, cell->triangles[element], links);
    for (const fw_link *link = links; link < links + count; link++) {
        for (size_t j = 0; j < width_of(link); j++, slot++)
            for (size_t i = 0; i < link->count; i++)
                skeleton[*slot] =
                    fw_caxpy(skeleton[*slot], share(link, i, j), corners[link->function[i]]);
    }
}

/* A link within an element's matrix of `size` slots. */
typedef struct linkage {
    const fw_link *link;
    size_t first, width; /* its own slots */
    size_t corners;      /* the slot of function 0 */
    size_t parts, size;
    double *shares, *columns;
} linkage;

/* The link's own columns from those of its functions, in the rows from `from` to `to`. */
static void combine_columns(const fw_dense *dense, const linkage *l, size_t from, size_t to,
                            double *matrix)
{
    const size_t rows = l->parts * (to - from), ld = l->parts * l->size;
    double *block = matrix + l->parts * from;
    for (size_t i = 0; i < l->link->count; i++)
        memcpy(l->columns + rows * i, block + ld * (l->corners + l->link->function[i]),
               rows * sizeof *block);
    fw_gemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, rows, l->width, l->link->count, l->columns, rows,
            l->shares, l->link->count, block + ld * l->first, ld);
}

void fw_skeleton_link(const fw_cell *cell, const fw_dense *dense, size_t element, size_t parts,
                      double *work, double *matrix)
{
    const size_t size = cell->skeleton.start[element + 1] - cell->skeleton.start[element];
    const size_t degree = cell->space->element->degree;
    linkage l = {.first = size - fw_remaining(cell, element) - cell->samples,
                 .corners = size - 3 * degree,
                 .parts = parts,
                 .size = size,
                 .columns = work};
    l.shares = work + parts * size * (degree + 1);
    fw_link links[FW_MOST_LINKS];
    const size_t count = fw_space_links(cell->space, cell->triangles[element], links);
    for (size_t index = count; index-- > 0;) {
        const size_t end = l.first;
        l.link = links + index;
        l.width = width_of(l.link);
        l.first -= l.width;
        for (size_t j = 0; j < l.width; j++)
            for (size_t i = 0; i < l.link->count; i++)
                l.shares[i + l.link->count * j] = share(l.link, i, j);
        combine_columns(dense, &l, end, size, matrix);
        for (size_t j = end; j < size; j++)
            for (size_t i = l.first; i < end; i++)
                fw_entry_store(parts, matrix + parts * (i + size * j),
                               fw_entry(parts, matrix + parts * (j + size * i)));
        combine_columns(dense, &l, l.first, end, matrix);
    }
}
