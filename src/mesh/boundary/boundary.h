/* The boundary mesh: the interfaces of a drawing and the frame around them, cut into arcs. */
#ifndef FW_BOUNDARY_H
#define FW_BOUNDARY_H

#include "mesh/boundary/arc.h"
#include "mesh/boundary/sizing.h"

/* The field near a corner goes as r^power, with a share `strength` of its energy. */
typedef struct fw_corner {
    bool known;
    bool sharp; /* curves leave it so nearly together that the triangle between them is a cusp */
    double
        contact; /* within this distance two of its curves cannot be told apart, and are not cut */
    double power, strength;
    double scale;  /* the length over which it does so, at least */
    double jump;   /* the largest difference of (k n)^2 between its media, times its turn */
    double skin;   /* the largest |k n| of those with a skin */
    bool by_arcs;  /* it is graded by cutting its arcs, and not by layers in the finished mesh */
    double target; /* the length of those arcs, once it is chosen */
    double faded;  /* a plasmon that runs into its cusp has died out this far from the tip; or 0 */
    size_t layers;
    double steepening; /* of their ratios: the power over the elements' degree, or 0 */
    double error;      /* that remains above the accuracy */
} fw_corner;

typedef struct fw_vertex {
    fw_point point;
    fw_corner corner;
} fw_vertex;

/* A place where triangles must be no larger than `size`. */
typedef struct fw_spot {
    fw_point point;
    double size;
    double room; /* of a watched point: its distance from the nearest interface */
} fw_spot;

/* What is to be done to an arc. */
typedef struct fw_mark {
    bool wanted;
    bool pairing; /* the cut only faces another vertex, and asks for no smaller triangles */
    fw_cut cut;
} fw_mark;

typedef struct fw_boundary {
    fw_pool *pool;
    const fw_sizing *sizing;
    double left, right, bottom;
    size_t periods;
    bool with_defect;
    double roughness; /* the most that an arc may have */
    double slack;     /* how far corners may miss their bound, since noisy arcs miss theirs */
    size_t watched_count, source_count;
    fw_spot *watched, *sources;
    fw_arc_fitter fitter;
    size_t vertex_count, vertex_capacity;
    fw_vertex *vertices;
    /* The first `side_count` arcs run up the left side, and as many up the right side follow. */
    size_t count, capacity, side_count;
    fw_arc *arcs;
    size_t mark_capacity;
    fw_mark *marks;   /* of each arc */
    fw_box_tree tree; /* of the arcs, each widened by FW_REACH of its length */
} fw_boundary;

/* No rule for an arc looks further than this share of its length. */
#define FW_REACH 0.67

/* Rules, as bits of `met`. */
enum {
    FW_GRADED = 1,
    FW_PAIRED = 2,
    FW_GAPS_RESOLVED = 4
};

/* A node of the lattice keeps this share of an arc's length from it, and of its own spacing. */
#define FW_CLEARANCE 0.41

/* One arc for each interface of the grating's cell 0. The boundary must not move. */
fw_status fw_boundary_of_grating(fw_pool *pool, const fw_sizing *sizing, fw_boundary *boundary);

/* The same of the defect's cells, with the sides of the grating's, which must not yet be cut. */
fw_status fw_boundary_of_defect(const fw_boundary *grating, fw_boundary *boundary);

/* Have an arc cut near its middle, unless it is marked already, or cannot be cut. Returns whether
 * it is marked now. */
bool fw_boundary_mark(fw_boundary *boundary, size_t index);

/* The same at a given place. */
bool fw_boundary_mark_at(fw_boundary *boundary, size_t index, fw_cut cut, bool pairing);

/* The same, however short it is and whatever it is in contact with. */
void fw_boundary_force_mark(fw_boundary *boundary, size_t index);

/* Cut the marked arcs of one or two boundaries, and their sides all alike. */
fw_status fw_boundaries_cut(size_t count, fw_boundary *boundaries, size_t *cuts);

static inline fw_edge fw_boundary_edge(const fw_boundary *boundary, size_t arc)
{
    return fw_arc_edge(boundary->arcs + arc, boundary->sizing->edge_degree);
}

/* Whether there are triangles on either side. */
static inline bool fw_arc_is_meshed(const fw_boundary *boundary, const fw_arc *arc)
{
    return fw_is_meshed(boundary->sizing, arc->left) || fw_is_meshed(boundary->sizing, arc->right);
}

static inline fw_spot fw_arc_spot(const fw_arc *arc)
{
    return (fw_spot){fw_between(arc->start, arc->end, 0.5), arc->size, 0};
}

/* How far a point is from where the field enters its medium, but at most `reach`. */
double fw_boundary_depth(const fw_boundary *boundary, fw_point point, double reach);

#endif
