/* A case's interfaces and media on a raster, for pictures of the field and of the scene. */
#ifndef CLI_SOLVE_SCENERY_H
#define CLI_SOLVE_SCENERY_H

#include "cli/base/session.h"
#include "cli/picture/outline.h"

/* Media are told apart by their index, and numbered from 1 as the regions come. */
typedef struct media_list {
    size_t count; /* with the solid, which is number 0 */
    furrow_complex index[NEAR_INTERFACE];
    size_t first_region[NEAR_INTERFACE], regions[NEAR_INTERFACE]; /* and how many have it */
} media_list;

/* A copy of furrow_case_lines, for the caller to free. Only interfaces need `raster`. */
int read_outline(session *work, furrow_lines which, const scenery *raster, outline *lines);

/* Fill in a scenery whose frame and size are set. Free it whatever this returns. */
int scenery_make(scenery *raster, media_list *media, session *work, const furrow_scene *scene);
void scenery_free(scenery *raster);

#endif
