#include "problem/scene.h"

#include <string.h>

/* One walk over a scene's contents serves to copy it into `pool` or, without a pool, to compare it.
 * A comparison stops at the first difference with this status. */
#define DIFFERENT FURROW_BAD_INPUT

static fw_status walk_bytes(const fw_pool *pool, void *to, const void *from, size_t size)
{
    if (size && pool)
        memcpy(to, from, size);
    return !size || pool || !memcmp(to, from, size) ? FURROW_OK : DIFFERENT;
}

#define VALUES(member, count)                                                                      \
    FW_TRY(walk_bytes(pool, to->member, from->member, (count) * sizeof *to->member))
#define VALUE(member) FW_TRY(walk_bytes(pool, &to->member, &from->member, sizeof to->member))
#define ARRAY(member, count)                                                                       \
    FW_GOT(!pool || !(count) || (to->member = fw_alloc(pool, count, sizeof *to->member)))

static fw_status walk_curve(fw_pool *pool, fw_curve *to, const fw_curve *from)
{
    if (pool)
        return fw_curve_copy(pool, from, to);
    return fw_curve_equal(to, from) ? FURROW_OK : DIFFERENT;
}

static fw_status walk_surface(fw_pool *pool, fw_surface *to, const fw_surface *from)
{
    FW_TRY(walk_curve(pool, &to->period, &from->period));
    return walk_curve(pool, &to->defect, &from->defect);
}

static fw_status walk_body(fw_pool *pool, fw_body *to, const fw_body *from)
{
    VALUE(repeats);
    VALUE(centre);
    VALUE(radii);
    VALUE(corner_count);
    ARRAY(corners, from->corner_count);
    VALUES(corners, from->corner_count);
    return FURROW_OK;
}

static fw_status walk_scene(fw_pool *pool, fw_scene *to, const fw_scene *from)
{
    VALUE(k);
    VALUE(wall.neumann);
    VALUE(wall.admittance);
    VALUE(corner_radius);
    VALUE(layer_count);
    VALUE(body_count);
    ARRAY(media, fw_region_count(from));
    VALUES(media, fw_region_count(from));
    FW_TRY(walk_surface(pool, &to->surface, &from->surface));
    ARRAY(faces, from->layer_count);
    for (size_t i = 0; i < from->layer_count; i++)
        FW_TRY(walk_surface(pool, &to->faces[i], &from->faces[i]));
    ARRAY(bodies, from->body_count);
    for (size_t i = 0; i < from->body_count; i++)
        FW_TRY(walk_body(pool, &to->bodies[i], &from->bodies[i]));
    return FURROW_OK;
}

fw_status fw_scene_copy(fw_pool *pool, const fw_scene *scene, fw_scene *copy)
{
    fw_scene made = {0};
    FW_TRY(walk_scene(pool, &made, scene));
    *copy = made;
    return FURROW_OK;
}

bool fw_scene_equal(const fw_scene *one, const fw_scene *other)
{
    fw_scene unchanged = *one;
    return walk_scene(NULL, &unchanged, other) == FURROW_OK;
}

size_t fw_first_alike(const fw_scene *scene, size_t region)
{
    const size_t first_body = fw_substrate(scene) + 1;
    if (fw_is_lossy(scene->media[region]) &&
        (region < first_body ||
         (scene->bodies[region - first_body].repeats && scene->corner_radius == 0)))
        return region;
    size_t first = 0;
    while (first < region && !fw_same_medium(scene->media[first], scene->media[region]))
        first++;
    return first;
}
