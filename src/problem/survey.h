/* Where things are in a painted scene. */
#ifndef FW_SURVEY_H
#define FW_SURVEY_H

#include "problem/drawing.h"

/* An interface that is level and unbroken along the whole grating. */
typedef struct fw_stratum {
    double z;
    size_t above, below; /* regions, as in drawings */
} fw_stratum;

typedef struct fw_survey {
    /* Of all interfaces, with and without the defect; both the surface's height if there
     * is none. */
    double lowest, highest;
    /* The relief: all that is not a stratum, and the whole defect. If there is none, both are the
     * height of the first stratum, or else of the surface. */
    double relief_low, relief_high;
    double grating_low, grating_high; /* the same without the defect */
    bool flat;                        /* the grating has nothing but strata */
    size_t stratum_count;
    fw_stratum *strata; /* of the grating without its defect, from the top down */
    /* Where the scene differs from the grating. A defect that changes no medium is none. */
    bool has_defect;
    double defect_from, defect_to, defect_area;
    bool *shows; /* for each region: whether any of it is left after all are painted */
    /* With a corner radius: the corners in one period and in the defect that stay sharp, because
     * three media meet or there is no room, and the first of them. */
    size_t sharp_count;
    fw_point sharp;
    /* The grating and the defect, drawn for fw_regions_at. */
    struct fw_atlas *atlas;
} fw_survey;

/* The survey may refer to the scene's arrays, but not to the struct. */
fw_status fw_survey_new(fw_pool *pool, const fw_scene *scene, fw_survey *survey);

/* A copy that refers to nothing outside `pool`. */
fw_status fw_survey_copy(fw_pool *pool, const fw_survey *survey, fw_survey *copy);

/* The region at a point anywhere, as in drawings. On an interface, up to rounding, it is one that
 * is not solid, and `on_interface` is set unless it is NULL. */
size_t fw_region_at(const fw_survey *survey, bool with_defect, fw_point point, bool *on_interface);

/* From a point to the nearest interface, with the defect, but at most `reach`. */
double fw_interface_distance(const fw_survey *survey, fw_point point, double reach);

#endif
