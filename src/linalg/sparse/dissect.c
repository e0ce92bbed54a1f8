#include "linalg/sparse/dissect.h"

#include "base/elementary.h"
#include "base/sort.h"

#include <string.h>

#define DIRECTIONS 2

/* A subdomain is cut no further when it has so few elements or interior unknowns. */
#define LEAF_ELEMENTS 3
#define LEAF_UNKNOWNS 12

/* Either side of a cut gets at least one in so many elements, which bounds the depth. */
#define LEAST_SHARE 8

typedef struct tally {
    uint32_t weight; /* the group's unknowns; 0 once it has a rank */
    uint32_t valence, seen;
} tally;

typedef struct cutter {
    fw_pool *pool;
    fw_dissection *result;
    size_t domain_room, border_room, border_count;
    uint32_t *order[DIRECTIONS]; /* the elements of each subdomain, sorted along each direction */
    uint32_t *spare, *side;      /* one for each element */
    uint32_t *rank;              /* of each group */
    tally *tallies;
    size_t unranked;
} cutter;

typedef struct cut {
    size_t direction, at;
    double score;
} cut;

static fw_status sort_elements(cutter *c, size_t count, const double *centres)
{
    fw_keyed *items = NULL;
    FW_NEW_RAW(c->pool, items, count);
    FW_NEW_RAW(c->pool, c->spare, fw_product(count, DIRECTIONS + 2));
    c->side = c->spare + count;
    for (size_t d = 0; d < DIRECTIONS; d++) {
        c->order[d] = c->side + (d + 1) * count;
        for (size_t e = 0; e < count; e++)
            items[e] = (fw_keyed){centres[2 * e + d], e};
        fw_sort(items, count);
        for (size_t e = 0; e < count; e++)
            c->order[d][e] = (uint32_t)items[e].index;
    }
    fw_free(items);
    return FURROW_OK;
}

/* Ranks are handed out from the last to the first. */
static void give_rank(cutter *c, size_t group)
{
    c->rank[group] = (uint32_t)--c->unranked;
    c->result->group[c->unranked] = (uint32_t)group;
    c->tallies[group].weight = 0;
}

/* Move one element across a cut. Adds the unknowns that it is the first to touch to `touched`, and
 * those that it is the last to touch to `passed`, whose tallies then start afresh. */
static void pass_element(const cutter *c, size_t element, size_t *touched, size_t *passed)
{
    const fw_groups *groups = &c->result->groups;
    for (size_t i = groups->start[element]; i < groups->start[element + 1]; i++) {
        tally *t = &c->tallies[groups->member[i]];
        const uint32_t seen = t->seen + 1, last = seen == t->valence;
        *touched += (size_t)(seen == 1) * t->weight;
        *passed += (size_t)last * t->weight;
        t->seen = last ? 0 : seen;
    }
}

/* Try every cut along one direction, for the fewest unknowns cut for each pair of elements that it
 * separates. Returns the subdomain's interior unknowns. */
static size_t try_cuts(const cutter *c, const fw_subdomain *domain, size_t direction, cut *best)
{
    const size_t count = domain->to - domain->from, least = count / LEAST_SHARE + 1;
    size_t touched = 0, passed = 0;
    for (size_t i = 1; i <= count; i++) {
        pass_element(c, c->order[direction][domain->from + i - 1], &touched, &passed);
        if (i < least || count - i < least)
            continue;
        const double pairs = (double)i * (double)(count - i), size = (double)(touched - passed + 1);
        if (size < best->score * pairs)
            *best = (cut){direction, domain->from + i, size / pairs};
    }
    return passed;
}

/* Rank the groups of some elements: all that have none yet, or only those with a tally open. */
static void rank_groups(cutter *c, const uint32_t *elements, size_t count, bool only_open)
{
    const fw_groups *groups = &c->result->groups;
    for (size_t e = 0; e < count; e++) {
        for (size_t i = groups->start[elements[e]]; i < groups->start[elements[e] + 1]; i++) {
            const tally *t = &c->tallies[groups->member[i]];
            if (t->weight && (t->seen || !only_open))
                give_rank(c, groups->member[i]);
        }
    }
}

/* Rank the separator, and sort the elements of each side together. */
static void apply_cut(cutter *c, const fw_subdomain *domain, cut chosen)
{
    const uint32_t *order = c->order[chosen.direction];
    size_t touched = 0, passed = 0;
    for (size_t i = domain->from; i < chosen.at; i++)
        pass_element(c, order[i], &touched, &passed);
    rank_groups(c, order + domain->from, chosen.at - domain->from, true);
    for (size_t i = domain->from; i < domain->to; i++)
        c->side[order[i]] = i >= chosen.at;
    for (size_t d = 0; d < DIRECTIONS; d++) {
        if (d == chosen.direction)
            continue;
        size_t next[2] = {domain->from, chosen.at};
        for (size_t i = domain->from; i < domain->to; i++)
            c->spare[next[c->side[c->order[d][i]]]++] = c->order[d][i];
        memcpy(c->order[d] + domain->from, c->spare + domain->from,
               (domain->to - domain->from) * sizeof *c->spare);
    }
}

/* Rank a subdomain's own groups. Returns where its second child starts: at its end for a leaf. */
static size_t divide(cutter *c, fw_subdomain *domain)
{
    const size_t count = domain->to - domain->from;
    cut best = {0, domain->to, HUGE_VAL};
    if (count > LEAF_ELEMENTS && try_cuts(c, domain, 0, &best) > LEAF_UNKNOWNS) {
        for (size_t d = 1; d < DIRECTIONS; d++)
            try_cuts(c, domain, d, &best);
        apply_cut(c, domain, best);
    } else {
        best.at = domain->to;
        rank_groups(c, c->order[0] + domain->from, count, false);
    }
    domain->own_from = c->unranked;
    return best.at;
}

/* Depth first. The parents stand in for a stack: a subdomain's second child is what its
 * first left. */
static fw_status build_tree(cutter *c, size_t element_count, size_t first_kept_rank)
{
    fw_dissection *d = c->result;
    size_t parent = FW_NONE, from = 0, to = element_count, own_to = first_kept_rank;
    for (;; own_to = c->unranked) {
        FW_GROW(c->pool, d->domains, c->domain_room, fw_larger(d->count + 1, element_count / 8));
        const size_t index = d->count++;
        fw_subdomain *domain = &d->domains[index];
        *domain =
            (fw_subdomain){parent, {FW_NONE, FW_NONE}, .from = from, .to = to, .own_to = own_to};
        if (parent != FW_NONE)
            d->domains[parent].child[index != parent + 1] = index;
        const size_t middle = divide(c, domain);
        if (middle < to) {
            parent = index;
            to = middle;
            continue;
        }
        for (parent = index; parent != FW_NONE && d->domains[parent].to == to;
             parent = d->domains[parent].parent)
            d->domains[parent].end = d->count;
        if (parent == FW_NONE)
            return FURROW_OK;
        from = to;
        to = d->domains[parent].to;
    }
}

static size_t leaf_border(const cutter *c, const fw_subdomain *domain, uint32_t *list)
{
    const fw_groups *groups = &c->result->groups;
    size_t count = 0;
    for (size_t at = domain->from; at < domain->to; at++) {
        const size_t e = c->order[0][at];
        for (size_t i = groups->start[e]; i < groups->start[e + 1]; i++)
            if (c->rank[groups->member[i]] >= domain->own_to)
                count = fw_list_insert(list, count, c->rank[groups->member[i]]);
    }
    return count;
}

static size_t merged_border(const fw_dissection *d, const fw_subdomain *domain, uint32_t *list)
{
    const fw_subdomain *left = &d->domains[domain->child[0]],
                       *right = &d->domains[domain->child[1]];
    const uint32_t *a = d->borders + left->border, *b = d->borders + right->border;
    size_t count = 0;
    for (size_t i = 0, j = 0; i < left->border_count || j < right->border_count;) {
        const uint32_t x = i < left->border_count ? a[i] : UINT32_MAX;
        const uint32_t y = j < right->border_count ? b[j] : UINT32_MAX;
        const uint32_t rank = x < y ? x : y;
        i += x == rank;
        j += y == rank;
        if (rank >= domain->own_to)
            list[count++] = rank;
    }
    return count;
}

static fw_status find_border(cutter *c, fw_subdomain *domain)
{
    fw_dissection *d = c->result;
    FW_GROW(c->pool, d->borders, c->border_room, c->border_count + d->groups.count);
    uint32_t *list = d->borders + c->border_count;
    size_t count = 0;
    if (domain->parent == FW_NONE) {
        for (size_t rank = domain->own_to; rank < d->groups.count; rank++)
            list[count++] = (uint32_t)rank;
    } else {
        count = domain->child[0] == FW_NONE ? leaf_border(c, domain, list)
                                            : merged_border(d, domain, list);
    }
    domain->border = c->border_count;
    domain->border_count = count;
    c->border_count += count;
    for (size_t rank = domain->own_from; rank < domain->own_to; rank++)
        domain->own_size += fw_group_size(&d->groups, d->group[rank]);
    domain->size = domain->own_size;
    for (size_t i = 0; i < count; i++)
        domain->size += fw_group_size(&d->groups, d->group[list[i]]);
    return FURROW_OK;
}

fw_status fw_dissect(fw_pool *pool, size_t size, const fw_connectivity *elements,
                     const double *centres, size_t kept, fw_dissection *dissection)
{
    *dissection = (fw_dissection){.count = 0};
    FW_TRY(fw_groups_find(pool, size, elements, kept, &dissection->groups));
    const fw_groups *groups = &dissection->groups;
    cutter c = {.pool = pool, .result = dissection, .unranked = groups->count};
    FW_TRY(sort_elements(&c, elements->count, centres));
    FW_NEW_RAW(pool, dissection->group, fw_product(groups->count, 2));
    c.rank = dissection->group + groups->count;
    FW_NEW_RAW(pool, c.tallies, groups->count);
    for (size_t g = groups->count; g-- > 0;) {
        c.tallies[g] = (tally){(uint32_t)fw_group_size(groups, g), (uint32_t)groups->valence[g], 0};
        if (groups->first[g] < kept)
            give_rank(&c, g);
    }
    const size_t first_kept_rank = c.unranked;
    for (size_t g = 0; g < groups->count; g++)
        if (c.tallies[g].weight && !groups->valence[g])
            give_rank(&c, g); /* in no element: it falls to the root */
    FW_TRY(build_tree(&c, elements->count, first_kept_rank));
    for (size_t i = dissection->count; i-- > 0;)
        FW_TRY(find_border(&c, &dissection->domains[i]));
    fw_free(c.tallies);
    dissection->elements = c.order[0];
    return FURROW_OK;
}
