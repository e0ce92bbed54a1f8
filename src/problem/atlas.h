/* The whole painted plane as two charts: one period of the grating, and the defect's strip. */
#ifndef FW_ATLAS_H
#define FW_ATLAS_H

#include "problem/painting.h"

/* A chart serves from `from` to `to`, and is painted this much further on both sides. */
#define FW_CHART_MARGIN (1.0 / 128)

typedef struct fw_chart {
    double from, to;
    fw_figure figure;
    fw_box_tree tree;
} fw_chart;

typedef struct fw_atlas {
    fw_chart grating, defect; /* the second has from = to if there is no defect */
    bool *solid;              /* for each region */
    size_t region_count;
} fw_atlas;

fw_status fw_chart_new(fw_pool *pool, const fw_scene *scene, bool with_defect, double from,
                       double to, fw_findings *findings, fw_chart *chart);

/* Give a shallow copy arrays of its own. */
fw_status fw_atlas_detach(fw_pool *pool, fw_atlas *atlas);

size_t fw_atlas_region(const fw_atlas *atlas, bool with_defect, fw_point point, bool *on_interface);
double fw_atlas_distance(const fw_atlas *atlas, fw_point point, double reach);

static inline bool fw_atlas_has_defect(const fw_atlas *atlas)
{
    return atlas->defect.from < atlas->defect.to;
}

#endif
