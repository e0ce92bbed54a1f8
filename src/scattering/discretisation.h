/* A scene on one pair of meshes, with all its factorisations. It serves any incident field. */
#ifndef FW_DISCRETISATION_H
#define FW_DISCRETISATION_H

#include "floquet/factors.h"
#include "mesh/strip.h"
#include "scattering/defect.h"

/* How fine each part is. */
typedef struct fw_plan {
    fw_strip strip;
    fw_resolution resolution;
    double accuracy;         /* that the trace bases and GMRES aim at */
    double waves[FW_WAYS];   /* the highest |xi| that reaches each edge undamped, */
    double limits[FW_WAYS];  /* and the highest that is kept */
    double roughness_weight; /* as in fw_space */
    double source_radius;    /* within which a point source's own field is taken out */
    fw_rule_plan rule;
} fw_plan;

typedef struct fw_discretisation {
    fw_pool pool;
    fw_pool defect_pool; /* all that another defect replaces */
    const fw_scene *scene;
    const fw_survey *survey;
    fw_plan plan;
    size_t unknowns;
    double roughness; /* the most that one cell has */
    double aspect;    /* length over width of the thinnest triangle in which there is a field */
    bool frugal, factorised;
    fw_element element;
    fw_meshes meshes;
    fw_space spaces[2]; /* of the grating's mesh and of the defect's */
    fw_half_space halves[FW_WAYS];
    fw_trace_basis bases[FW_WAYS];
    fw_side_bases side_bases;
    fw_schur *cells; /* the grating's, then the defect's */
    fw_floquet floquet;
    fw_grazing grazing;
    fw_defect defect;
    fw_rule rule;
    double defect_detuning; /* kept by fw_detuning; 0 until then */
} fw_discretisation;

/* Mesh and number, which is cheap. The scene and the survey must outlive it. Sets *made, to be
 * freed, even when it fails. */
fw_status fw_discretisation_new(fw_context *context, const fw_scene *scene, const fw_survey *survey,
                                const fw_plan *plan, fw_discretisation **made);

void fw_discretisation_free(fw_discretisation *discrete);

/* Mesh again after the scene's defect has changed, with a plan for the same strip. If the grating's
 * mesh comes out the same, all that was made from it is kept. Else *kept is false, and the
 * discretisation can only be freed. */
fw_status fw_discretisation_renew(fw_discretisation *discrete, const fw_plan *plan, bool *kept);

/* About the most that the next two and a solve will hold if they are frugal. `transformed` tells
 * whether the second is needed. */
double fw_discretisation_bytes(const fw_discretisation *discrete, bool transformed);

/* Condense the cells. To be frugal gives the same bits, but condenses one cell at a time and
 * inverts A(alpha) anew for each load. */
fw_status fw_discretisation_factorise(fw_discretisation *discrete, bool frugal);

/* Make the rule in alpha and the defect's equation, unless they exist. A plane wave on a perfect
 * grating needs neither. */
fw_status fw_discretisation_transform(fw_discretisation *discrete);

static inline size_t fw_defect_cells(const fw_discretisation *discrete)
{
    return discrete->plan.strip.periods;
}

static inline bool fw_is_defect_cell(const fw_discretisation *discrete, double cell)
{
    return cell >= 0 && cell < (double)fw_defect_cells(discrete);
}

static inline const fw_schur *fw_cell_schur(const fw_discretisation *discrete, double cell)
{
    return discrete->cells + (fw_is_defect_cell(discrete, cell) ? 1 + (size_t)cell : 0);
}

/* Where a cell's unknowns lie: in z of the defect's equation for a cell of the defect, and else in
 * the vectors of this cell and the next. */
static inline const size_t *fw_cell_index(const fw_discretisation *discrete, double cell)
{
    return fw_is_defect_cell(discrete, cell) ? discrete->defect.own[(size_t)cell].index
                                             : discrete->floquet.place;
}

#endif
