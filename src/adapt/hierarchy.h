/* The discretisations of one scene, level by level, kept for further incident fields within the
 * memory limit. They are made from the scene and the layout alone, so any problem that has the same
 * two may use them. One that differs only in the defect still uses the grating's part. */
#ifndef FW_HIERARCHY_H
#define FW_HIERARCHY_H

#include "adapt/level.h"

typedef struct fw_hierarchy {
    fw_pool pool;
    fw_pool scene_pool;
    fw_scene scene;
    fw_layout layout;
    fw_survey survey;
    fw_strip strip;
    fw_discretisation *levels[FW_LEVELS];
    bool stale[FW_LEVELS]; /* a level still has the last defect */
    bool frugal;           /* its user should keep one level at a time */
    double needed;         /* bytes, for the largest level so far, */
    double others;         /* of which the context held this many before */
} fw_hierarchy;

/* Keep *hierarchy, at first NULL, if it fits the problem, and else replace it. */
fw_status fw_hierarchy_find(fw_context *context, const fw_problem *problem,
                            fw_hierarchy **hierarchy);
void fw_hierarchy_free(fw_hierarchy *hierarchy);

/* Mesh a level unless it exists, and fail if it has no chance within the memory limit. */
fw_status fw_hierarchy_mesh(fw_hierarchy *hierarchy, size_t level, const fw_problem *problem);

/* The same for levels 0 and 1, which are always needed, so that a refusal comes before any work. */
fw_status fw_hierarchy_begin(fw_hierarchy *hierarchy, const fw_problem *problem);

void fw_hierarchy_drop(fw_hierarchy *hierarchy, size_t level);

#endif
