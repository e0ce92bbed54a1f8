/* Reduced trace bases on the sides of the cells. At a distance d from all that scatters or
 * radiates, a wave with a frequency q along the side has died out by exp(-d sqrt(q^2 - k^2)). So
 * the long side of a tall scene needs as few unknowns as the top does. */
#ifndef FW_SIDE_BASIS_H
#define FW_SIDE_BASIS_H

#include "base/sort.h"
#include "fem/trace_basis.h"
#include "mesh/mesh.h"
#include "problem/survey.h"

/* Equal edges of a side, from number `first` upward, with a basis of one piece. */
typedef struct fw_side_piece {
    size_t first;
    fw_trace_basis basis;
} fw_side_piece;

typedef struct fw_side_bases {
    size_t count;
    fw_side_piece *pieces; /* from the bottom up */
} fw_side_bases;

/* The heights between which a point source may stand. Within `radius` of it the unknown is not the
 * field, and no basis reaches. */
typedef struct fw_source_range {
    double low, high, radius;
} fw_source_range;

typedef struct fw_side_request {
    const fw_scene *scene;
    const fw_survey *survey;
    const fw_mesh *mesh; /* of the grating */
    size_t periods;      /* of the defect */
    size_t degree;
    double accuracy; /* as for the top */
    size_t source_count;
    fw_source_range sources[3];
} fw_side_request;

fw_status fw_side_bases_new(fw_pool *pool, const fw_side_request *request, fw_side_bases *bases);

/* List a side's half-edges from the bottom up, and return their number. */
size_t fw_list_side(const fw_mesh *mesh, fw_side side, fw_keyed *listed);

#endif
