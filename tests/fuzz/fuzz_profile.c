/* A profile that is accepted gives a sound surface, and a sound defect on it. */
#include "fuzz.h"

#include "curve/outline.h"
#include "data/profile.h"
#include "io/same_problem.h"

static fw_status make_shapes(fw_pool *pool, fw_span bytes, size_t x, size_t z)
{
    fw_table table;
    fw_profile_request request = {
        .path = "scan", .shape = "surface", .columns = {x, z}, .scale_count = 2, .scale = {1, 1}};
    FW_TRY(fw_read_table(pool, bytes, &request, &table));
    INSIST(table.count >= 2 && table.first_line < table.last_line);
    const double span = fabs(table.x[table.count-1] - table.x[0]);
    for (size_t i = 0; i < 2 * table.count; i++)
        if (!(fabs((i % 2 ? table.z : table.x)[i / 2]) < 1e5 * span))
            return FURROW_OK; /* past the limits that a case applies */
    const double period = bytes.length % 2 ? span : 1.01 * span;
    request.period = period;
    fw_profile profile;
    fw_surface surface;
    FW_TRY(fw_make_profile(pool, &table, &request, &profile));
    const fw_outline outline = {profile.points.count, profile.points.xz};
    FW_TRY(fw_outline_period(pool, outline, period, &surface.period));
    FW_TRY(fw_outline_defect(pool, outline, period / 3, &surface));
    INSIST(is_sound(&surface.period) && is_sound(&surface.defect));
    return FURROW_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    furrow_context *context = NULL;
    INSIST(furrow_context_new(NULL, &context) == FURROW_OK);
    fw_pool pool = {context, NULL};
    const fw_span bytes = {(const char *)data, size};
    if (make_shapes(&pool, bytes, 0, 0) != FURROW_OK) {
        INSIST(furrow_message(context)[0] != '\0');
        make_shapes(&pool, bytes, 3, 2);
    }
    fw_pool_clear(&pool);
    furrow_context_free(context);
    return 0;
}
