#include "floquet/null_mode.h"

#include "base/elementary.h"

#define ROUNDING 1e-13
#define START                                                                                      \
    0.3819660112501051 /* of the period that is looked at; no round input has a wall here */

/* Whether a segment lets the wave be. The first wall sets the wave's place. */
static bool admits(const fw_segment *segment, double k, fw_null_mode *mode)
{
    const fw_point start = fw_segment_point(segment, 0, NULL);
    bool level = true;
    bool upright = true;
    for (int i = 1; i <= 3; i++) {
        const fw_point point = fw_segment_point(segment, START * i - 0.15, NULL);
        level = level && fabs(point.z - start.z) <= ROUNDING;
        upright = upright && fabs(point.x - start.x) <= ROUNDING;
    }
    if (level || !upright)
        return level;
    if (!mode->exists)
        *mode = (fw_null_mode){true, start.x};
    return fabs(fw_sin(k * (start.x - mode->x0))) <= ROUNDING * k;
}

static fw_status examine(fw_pool *scratch, const fw_scene *scene, double k, fw_null_mode *mode)
{
    fw_drawing drawing;
    bool fits = true;
    FW_TRY(fw_draw(scratch, scene, false, START, START + 1, &drawing));
    for (size_t i = 0; fits && i < drawing.count; i++) {
        const fw_interface *wall = drawing.interfaces + i;
        fits = (wall->left == 0 || wall->right == 0) &&
               fw_is_solid(scene->media[wall->left + wall->right]);
        for (size_t j = 0; fits && j < wall->count; j++)
            fits = admits(wall->segments + j, k, mode);
    }
    mode->exists = mode->exists && fits;
    return FURROW_OK;
}

fw_status fw_null_mode_find(fw_context *context, const fw_scene *scene, fw_null_mode *mode)
{
    const double k = fw_wavenumber(scene, 0).re;
    *mode = (fw_null_mode){false, 0};
    if (!scene->wall.neumann || fw_cnorm(scene->wall.admittance) != 0 ||
        fabs(fw_sin(k)) > ROUNDING * k)
        return FURROW_OK;
    fw_pool scratch = {context, NULL};
    return fw_pool_end(&scratch, examine(&scratch, scene, k, mode));
}
