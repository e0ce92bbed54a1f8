/* Nested dissection of a mesh: the order of elimination and the shape of every front. */
#ifndef FW_DISSECT_H
#define FW_DISSECT_H

#include "linalg/sparse/groups.h"

/* A set of elements. Groups are named by their rank, their place in the order of elimination. */
typedef struct fw_subdomain {
    size_t parent;               /* FW_NONE for the whole mesh */
    size_t child[2];             /* FW_NONE for a leaf */
    size_t end;                  /* the subdomains within this one follow it, up to end - 1 */
    size_t from, to;             /* in `elements` */
    size_t own_from, own_to;     /* the ranks that become interior here */
    size_t border, border_count; /* in `borders`: the later ranks that it touches, ascending */
    size_t own_size, size;       /* unknowns in the own groups, and with those of the border */
} fw_subdomain;

typedef struct fw_dissection {
    fw_groups groups;
    uint32_t *group; /* of each rank */
    size_t count;
    fw_subdomain *domains; /* the whole mesh first; its border is the kept unknowns */
    uint32_t *elements, *borders;
} fw_dissection;

/* `centres` holds x and z of each element. The first `kept` of the `size` unknowns come last. */
fw_status fw_dissect(fw_pool *pool, size_t size, const fw_connectivity *elements,
                     const double *centres, size_t kept, fw_dissection *dissection);

#endif
