/* Far enough from the relief the field on a level edge has only low frequencies, and needs a
 * fraction of the unknowns that the elements give it. A reduced trace basis spans that part.
 *
 * The edge is cut into equal pieces. Like one long element, each has a linear function for either
 * end and others that vanish at both. So an unknown touches only its own piece of the mesh, and the
 * DtN map is block circulant. Where nothing would be gained, a piece is the side of
 * one triangle. */
#ifndef FW_TRACE_BASIS_H
#define FW_TRACE_BASIS_H

#include "fem/dtn.h"

/* A piece needs about ten unknowns more than its waves do, and the work on it grows as the square
 * of its length. With this many parts at most, the two cost about the same. */
#define FW_LONGEST_PIECE 112

typedef struct fw_trace_basis {
    size_t degree;
    size_t pieces; /* in one period */
    size_t parts;  /* the sides of triangles in one piece */
    size_t own;    /* the unknowns of a piece: its left end, and then those inside it */
    /* A piece's functions and then that of its right end, in the element functions of an fw_trace:
     * parts degree + 1 by own + 1. NULL if they are the element functions themselves. */
    double *vectors;
} fw_trace_basis;

/* The least number of parts, from `wanted` on, that falls into pieces of a good size. */
size_t fw_trace_parts(size_t wanted);

/* The highest frequency that matters at a distance from the field's sources. An error in the trace
 * acts in second order, so the waves beyond need only fall to a power 0.7 of the accuracy. */
double fw_trace_limit(double k, double distance, double accuracy);

/* About the unknowns that a basis of one piece would save; 0 if it is not worth making. */
size_t fw_trace_saving(size_t parts, size_t degree, double limit, double accuracy);

/* The basis holds the element projection of exp(i xi x) on a period of so many parts: to `accuracy`
 * for |xi| <= k, and less well as xi nears `limit`. */
fw_status fw_trace_basis_new(fw_pool *pool, size_t parts, size_t degree, double k, double limit,
                             double accuracy, fw_trace_basis *basis);

/* The unknowns of one period, and the element functions of one piece with both its ends. */
static inline size_t fw_trace_size(const fw_trace_basis *basis)
{
    return basis->pieces * basis->own;
}

static inline size_t fw_piece_functions(const fw_trace_basis *basis)
{
    return basis->parts * basis->degree + 1;
}

#endif
