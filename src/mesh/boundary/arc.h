/* Arcs: the edges that a mesh must have. Most are polynomials fitted to a part of a path. The rest
 * are the straight parts of the frame: the two sides, the top and the bottom. */
#ifndef FW_ARC_H
#define FW_ARC_H

#include "mesh/boundary/path.h"
#include "mesh/mesh.h"

#define FW_SHORTEST_ARC 1e-9 /* a shorter one is cut only if there is no mesh without that */

typedef struct fw_arc {
    fw_path *path; /* NULL in the frame */
    fw_side side;
    size_t left, right; /* regions; FW_NONE outside the frame */
    size_t first, last; /* vertices */
    double from, to;    /* positions */
    fw_point start, end;
    size_t degree; /* the highest that the offset may have */
    double size;   /* of the triangles that it asks for nearby */

    unsigned met; /* a bit for each rule that it is known to meet, with the arcs now around it */

    /* The rest comes from the fit. */
    double length, extent; /* of the chord, and along the path */
    bool curved;
    double offset[FW_MAX_DEGREE];
    /* With d the distance from the path to the arc cut at the elements' degree: the integral of
     * |d| |d'|, to which the error of a far field is proportional, and the largest |d|. An arc of
     * a lower degree acts on the field in first order too, and that area is added. So is the
     * fitter's film. */
    double roughness, deviation;
} fw_arc;

#define FW_ARC_RULES 6

/* Start with the first four fields. */
typedef struct fw_arc_fitter {
    fw_pool *pool;
    size_t degree;     /* of curved edges */
    double wavenumber; /* the field changes by its own size over no less than the inverse */
    /* An impedance wall acts by its length. What an arc lacks of that counts as a film so deep. */
    double wall_depth;
    size_t capacity;
    fw_curve_node *nodes;
    double points[FW_ARC_RULES][24], weights[FW_ARC_RULES][24]; /* Gauss rules, made on first use */
} fw_arc_fitter;

/* The fit is a projection, so samples and noise act on the field only in second order. Its degree
 * is lowered until it is gentle enough for a triangle. */
fw_status fw_arc_fit(fw_arc_fitter *fitter, fw_arc *arc);

static inline fw_edge fw_arc_edge(const fw_arc *arc, size_t degree)
{
    return (fw_edge){arc->start, arc->end, arc->curved ? arc->offset : NULL, degree};
}

/* A place to cut an arc. */
typedef struct fw_cut {
    double position;
    fw_point point;
} fw_cut;

fw_cut fw_arc_at(const fw_arc *arc, double position);

/* Where the distances from its two ends are as `share` to 1 - `share`. */
fw_cut fw_arc_divide(const fw_arc *arc, double share);

/* At a distance from its start, or from its end. */
fw_cut fw_arc_reach(const fw_arc *arc, bool from_start, double distance);

/* At a corner that stands out, or else near a share of the way. */
fw_cut fw_arc_cut(const fw_arc *arc, double share);

/* The two parts on either side of a cut, which becomes vertex `vertex`. */
fw_status fw_arc_split(fw_arc_fitter *fitter, fw_arc arc, fw_cut cut, size_t vertex, fw_arc *before,
                       fw_arc *after);

#endif
