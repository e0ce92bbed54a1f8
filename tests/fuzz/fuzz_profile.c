/* A profile that is accepted gives a sound surface, and a sound defect on it. */
#include "fuzz.h"

#include "curve/outline.h"
#include "data/profile.h"
#include "io/same_problem.h"

static double flat(const void *user, double x, int side)
{
    (void)user;
    (void)x;
    (void)side;
    return 0;
}

static bool is_ordered(fw_samples samples)
{
    for (size_t i = 0; i < 2 * samples.count; i++)
        if (!isfinite(samples.xz[i]) || (i % 2 == 0 && i > 0 && samples.xz[i] < samples.xz[i - 2]))
            return false;
    return samples.count >= 2;
}

static fw_status make_shape(fw_pool *pool, const fw_table *table, const fw_profile_request *request,
                            fw_surface *surface)
{
    fw_profile profile;
    FW_TRY(fw_make_profile(pool, table, request, &profile));
    INSIST(is_ordered(profile.points) && is_ordered(profile.scan) && profile.notes.length > 0);
    const fw_outline outline = {profile.points.count, profile.points.xz};
    const double period = request->period > 0 ? request->period : request->typical;
    for (size_t i = 0; i < 2 * outline.count; i++)
        if (!(fabs(outline.xz[i]) < 1e5 * period))
            return FURROW_BAD_INPUT; /* past the limits that a case applies */
    if (request->period > 0)
        return fw_outline_period(pool, outline, period, &surface->period);
    return fw_outline_defect(pool, outline, period, surface);
}

/* The bits of the file's length choose the steps. */
static fw_status make_shapes(fw_pool *pool, fw_span bytes, fw_profile_request request)
{
    fw_table table;
    request.path = "scan";
    request.shape = "surface";
    FW_TRY(fw_read_table(pool, bytes, &request, &table));
    INSIST(table.count >= 2 && table.first_line <= table.last_line);
    const double step = !table.counted     ? 1
                        : request.step > 0 ? 1
                                           : table.width / (double)table.count;
    const double first = fmin(table.x[0], table.x[table.count - 1]) * step;
    const double span = fabs(table.x[table.count - 1] - table.x[0]) * step;
    if (!(span > 1e-100))
        return FURROW_OK;
    request.level = bytes.length & 2;
    request.fold = bytes.length & 4;
    request.cropped = bytes.length & 8;
    request.crop[0] = first + 0.1 * span;
    request.crop[1] = first + 0.9 * span;
    request.unit = 1e-6;
    request.scale_count = bytes.length & 16 ? 0 : 2;
    request.scale[0] = request.scale[1] = bytes.length & 32 ? -1 : 1;
    request.period =
        span * (bytes.length & 1 ? 1 : 1.01) * (request.cropped ? 0.8 : 1) / (request.fold ? 3 : 1);
    fw_surface surface;
    if (make_shape(pool, &table, &request, &surface) != FURROW_OK)
        return FURROW_OK;
    INSIST(is_sound(&surface.period));
    request.typical = request.period / 3;
    request.period = 0;
    request.fold = false;
    request.surface = flat;
    INSIST(make_shape(pool, &table, &request, &surface) != FURROW_OK || is_sound(&surface.defect));
    return FURROW_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const fw_profile_request requests[] = {{.row = 0},           {.columns = {3, 2}},
                                           {.row = FW_MEAN_ROW}, {.row = 2, .step = 1},
                                           {.step = 1},          {.columns = {2, 0}, .step = 1}};
    furrow_context *context = NULL;
    INSIST(furrow_context_new(NULL, &context) == FURROW_OK);
    fw_pool pool = {context, NULL};
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        const fw_status status =
            make_shapes(&pool, (fw_span){(const char *)data, size}, requests[i]);
        INSIST(status == FURROW_OK ||
               (status == FURROW_BAD_INPUT && furrow_message(context)[0] != '\0'));
        fw_pool_clear(&pool);
    }
    furrow_context_free(context);
    return 0;
}
