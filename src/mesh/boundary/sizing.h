/* What each medium asks of a mesh. */
#ifndef FW_SIZING_H
#define FW_SIZING_H

#include "mesh/resolution.h"
#include "problem/survey.h"

typedef struct fw_region_size {
    bool solid;
    bool has_skin;  /* the field dies out faster than it oscillates, and thin layers resolve it */
    double wave;    /* |k n|, or more in a metal */
    double decay;   /* Im k n */
    size_t columns; /* of its lattice in one period */
    double origin;  /* the height of one of its rows */
} fw_region_size;

typedef struct fw_sizing {
    const fw_scene *scene;
    const fw_survey *survey;
    const fw_strip *strip;
    const fw_resolution *resolution;
    size_t edge_degree; /* two above the elements' */
    fw_region_size *regions;
} fw_sizing;

fw_status fw_sizing_new(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                        const fw_strip *strip, const fw_resolution *resolution, fw_sizing *sizing);

/* Whether a region, which may be FW_NONE, holds triangles. */
static inline bool fw_is_meshed(const fw_sizing *sizing, size_t region)
{
    return region != FW_NONE && !sizing->regions[region].solid;
}

/* The columns in one period that the field along an interface needs. */
size_t fw_interface_columns(const fw_sizing *sizing, size_t left, size_t right);

/* How sharply the field feels an interface's shape: 1 for a wall, 0 between equal a. */
double fw_interface_contrast(const fw_sizing *sizing, size_t left, size_t right);

#endif
