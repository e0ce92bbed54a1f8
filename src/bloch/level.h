/* One discretisation of a surface at one wavenumber, with all its factorisations. Each level is
 * finer than the one before in every respect, so their difference measures the whole error. */
#ifndef FW_LEVEL_H
#define FW_LEVEL_H

#include "bloch/coupling.h"
#include "bloch/layout.h"
#include "mesh/mesher.h"

#define FW_LEVELS 7
#define FW_LAST_DETAIL 2 /* the last level that may spend more arcs on a rough surface */

typedef struct fw_level {
    fw_pool pool;
    const fw_layout *layout;
    size_t index;
    double accuracy; /* that each part aims at */
    double noise;    /* the error from what the arcs miss of the surface */
    size_t unknowns;
    bool frugal;
    fw_element element;
    fw_stretch stretches[2]; /* one period of the grating, and the defect's periods */
    fw_space spaces[2];
    double band_limit; /* the highest |xi| on the top */
    fw_band band;
    fw_tile *tiles; /* the grating's, then the defect's */
    fw_periodic periodic;
    fw_coupling coupling;
    fw_rule rule;
} fw_level;

/* Mesh and number, which is cheap. Free with fw_object_free. */
fw_status fw_level_new(fw_context *context, const fw_problem *problem, const fw_layout *layout,
                       size_t index, fw_level **level);

/* Condense the cells. A frugal level gives the same bits, but condenses one cell at a time and
 * inverts A(alpha) anew for each load. */
fw_status fw_level_factorise(fw_level *level, bool frugal);

/* Make the rule in alpha and the coupled system, unless they exist. A plane wave on a perfect
 * grating needs neither. */
fw_status fw_level_transform(fw_level *level);

static inline bool fw_is_defect_cell(const fw_level *level, double cell)
{
    return cell >= 0 && cell < (double)level->layout->periods;
}

static inline const fw_tile *fw_level_tile(const fw_level *level, double cell)
{
    return level->tiles + (fw_is_defect_cell(level, cell) ? 1 + (size_t)cell : 0);
}

/* Where the tile's unknowns lie: in z of the coupled system for a cell of the defect, and else in
 * the vectors of this cell and the next. */
static inline const size_t *fw_level_index(const fw_level *level, double cell)
{
    return fw_is_defect_cell(level, cell) ? level->coupling.defect[(size_t)cell].index
                                          : level->periodic.place;
}

#endif
