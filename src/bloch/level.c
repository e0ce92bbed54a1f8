#include "bloch/level.h"

#include "base/elementary.h"

#define SPARE_BYTES 600000000U /* the most that a level spends on keeping inverses */
#define LOOSEST_RULE 1e-4      /* at which poles are still placed safely */
#define TIGHTEST_RULE 1e-12    /* that rounding allows */
#define HIGHEST_DEGREE 16
#define GAIN 25. /* in accuracy from level to level */

/* Roughness acts like a shift of the surface, and a field changes over no less than this. */
static double field_length(double k)
{
    return 1 / fw_max(k, 2 * FW_PI);
}

/* A degree for each digit, more where triangles are wide in wavelengths or the waves travel far.
 * The factors are such that the first level just meets the tolerance on most random scenes; they
 * bear on the time, and the comparison of levels on the error. */
static fw_fineness choose_fineness(const fw_problem *problem, const fw_layout *layout, size_t index,
                                   double accuracy)
{
    const double length = field_length(problem->scene.k);
    size_t degree =
        (size_t)(0.9 + 0.4 * problem->scene.k / (double)layout->columns -
                 fw_log10(problem->tolerance) + fw_max(0, fw_log10(problem->scene.k / 60)));
    double columns = (double)layout->columns;
    for (size_t i = 0; i < index; i++) {
        if (degree + 2 <= HIGHEST_DEGREE)
            degree += 2;
        else
            columns = ceil(1.4 * columns);
    }
    fw_fineness fineness = {0};
    fineness.degree = degree;
    fineness.columns = (size_t)columns;
    fineness.top = layout->top;
    fineness.accuracy = 0.3 * accuracy;
    fineness.roughness = 0.1 * accuracy * length * length;
    fineness.deviation = 3 * accuracy * length;
    fineness.watched_size = 0.5 * fw_pow(0.7, (double)index) / columns;
    fineness.details = ((size_t)150 << fw_smaller(index, FW_LAST_DETAIL)) + 4 * layout->columns;
    return fineness;
}

/* The points of a list that lie outside the defect's cells, or near their ends, moved by whole
 * periods into cell 0 and its two neighbours. */
static fw_status fold_points(fw_pool *pool, const fw_layout *layout, size_t *count,
                             const fw_point **points)
{
    fw_point *folded = NULL;
    size_t kept = 0;
    FW_NEW(pool, folded, 3 * *count);
    for (size_t i = 0; i < *count; i++) {
        const fw_point point = (*points)[i];
        const double inside =
            fw_min(point.x - layout->left, layout->left + (double)layout->periods - point.x);
        for (int image = -1; image <= 1 && inside * (double)layout->columns < 0.5; image++)
            folded[kept++] = (fw_point){point.x - floor(point.x - layout->left) + image, point.z};
    }
    *count = kept;
    *points = folded;
    return FURROW_OK;
}

static fw_status make_meshes(fw_pool *scratch, const fw_problem *problem, fw_fineness fineness,
                             fw_level *level)
{
    const fw_layout *layout = level->layout;
    const double length = field_length(problem->scene.k);
    fw_stretch *grating = level->stretches;
    fw_stretch *defect = level->stretches + 1;
    fineness.source_count = layout->source_is_close;
    fineness.sources = &layout->source;
    fineness.watched_count = layout->watched_count;
    fineness.watched = layout->watched;
    grating->fineness = defect->fineness = fineness;
    FW_TRY(
        fold_points(scratch, layout, &grating->fineness.source_count, &grating->fineness.sources));
    FW_TRY(
        fold_points(scratch, layout, &grating->fineness.watched_count, &grating->fineness.watched));
    FW_TRY(fw_surface_cut(scratch, &problem->scene.surface, false, layout->left, layout->left + 1,
                          &grating->curve));
    /* A small defect scatters little, and the tolerance is relative to that. */
    const double faintness =
        layout->periods ? fw_min(1, fw_max(layout->defect_area / (length * length), 1e-6)) : 1;
    if (layout->periods) {
        defect->fineness.roughness *= faintness;
        FW_TRY(fw_surface_cut(scratch, &problem->scene.surface, true, layout->left,
                              layout->left + (double)layout->periods, &defect->curve));
    }
    FW_TRY(fw_mesh_stretches(&level->pool, layout->periods ? 2 : 1, level->stretches));
    level->noise = 4 * fw_max(grating->roughness, defect->roughness) / length;
    return FURROW_OK;
}

static fw_status set_up(const fw_problem *problem, fw_level *level)
{
    const size_t index = level->index;
    const fw_layout *layout = level->layout;
    level->accuracy = fw_max(0.5 * problem->tolerance * fw_pow(GAIN, -(double)index), 1e-14);
    const fw_fineness fineness = choose_fineness(problem, layout, index, level->accuracy);
    const double columns = (double)fineness.columns;
    double low = 0;
    double high = 0;
    fw_surface_range(&problem->scene.surface, false, &low, &high);
    FW_TRY(fw_mesh_admit(level->pool.context, columns * columns * (layout->top - high) *
                                                  (double)fw_larger(layout->periods, 1)));
    if (problem->scene.wall.neumann)
        level->periodic.standing = fw_standing_wave(&problem->scene.surface, problem->scene.k,
                                                    &level->periodic.standing_x);
    if (level->periodic.standing == FW_FLAT)
        level->periodic.least_beta = 0.03 * problem->scene.k;
    level->periodic.depth = layout->top - high;
    fw_pool scratch = {level->pool.context, NULL};
    FW_TRY(fw_pool_end(&scratch, make_meshes(&scratch, problem, fineness, level)));
    FW_TRY(fw_element_new(&level->pool, fineness.degree, &level->element));
    for (size_t i = 0; i < (layout->periods ? 2U : 1U); i++) {
        fw_space *space = level->spaces + i;
        space->mesh = &level->stretches[i].mesh;
        space->element = &level->element;
        space->k = problem->scene.k;
        space->neumann = problem->scene.wall.neumann;
        space->periods = i ? layout->periods : 1;
        FW_TRY(fw_space_number(&level->pool, space));
        level->unknowns +=
            space->size + space->mesh->triangle_count * (level->element.size - 3 * fineness.degree);
    }
    /* A higher mode has died out on its way from the surface or the source to the top. */
    level->band_limit =
        fw_hypot(problem->scene.k, 0.7 * fw_log(level->accuracy) / layout->clearance);
    const fw_trace trace = {0, 1, fineness.columns, fineness.degree};
    return fw_band_new(&level->pool, &trace, problem->scene.k, level->band_limit,
                       0.1 * level->accuracy, &level->band);
}

fw_status fw_level_new(fw_context *context, const fw_problem *problem, const fw_layout *layout,
                       size_t index, fw_level **level)
{
    FW_GOT(*level = fw_object_new(context, sizeof **level));
    (*level)->layout = layout;
    (*level)->index = index;
    return set_up(problem, *level);
}

#define BATCH 8 /* cells for each thread between two reports of progress */

typedef struct batch {
    fw_level *level;
    size_t first;
} batch;

static fw_status condense_in_batch(void *data, size_t index, size_t thread)
{
    (void)thread;
    fw_level *level = ((const batch *)data)->level;
    index += ((const batch *)data)->first;
    return fw_tile_new(&level->pool, level->spaces + (index > 0), &level->band,
                       index ? index - 1 : 0, level->tiles + index);
}

fw_status fw_level_factorise(fw_level *level, bool frugal)
{
    fw_context *context = level->pool.context;
    const size_t count = level->layout->periods + 1;
    const size_t threads = fw_thread_count(context);
    const double each = 1e5 * (double)level->unknowns / (double)count;
    level->frugal = frugal;
    FW_NEW(&level->pool, level->tiles, count);
    size_t cells = 0;
    for (batch job = {level, 0}; job.first < count; job.first += cells) {
        /* Threads take a cell each while there are enough, and then share the work of one. */
        const size_t rounds = fw_smaller((count - job.first) / threads, BATCH);
        cells = frugal || rounds == 0 ? 1 : rounds * threads;
        FW_TRY(fw_progress(context, "condensing cells", (double)job.first / (double)count));
        FW_TRY(fw_parallel(context, cells, each * (double)cells, condense_in_batch, &job));
    }
    return fw_periodic_new(&level->pool, level->tiles, level->band_limit, &level->periodic);
}

fw_status fw_level_transform(fw_level *level)
{
    if (level->rule.periodic)
        return FURROW_OK;
    const size_t periods = level->layout->periods;
    /* Two levels must never share a rule, or its error would cancel in their difference. */
    const double first =
        fw_min(3 * level->accuracy * fw_pow(GAIN, (double)level->index), LOOSEST_RULE);
    const double accuracy = fw_max(first * fw_pow(GAIN, -(double)level->index), TIGHTEST_RULE);
    const size_t nodes =
        fw_smaller((size_t)(10 - 1.7 * fw_log10(accuracy)), FW_MOST_NODES - level->index % 2);
    if (periods)
        FW_TRY(fw_coupling_new(&level->pool, &level->periodic, periods, level->tiles + 1,
                               &level->coupling));
    FW_TRY(fw_rule_new(&level->pool, &level->periodic, nodes, accuracy,
                       level->frugal ? 0 : SPARE_BYTES, periods ? fw_toeplitz_add : NULL,
                       &level->coupling.response, &level->rule));
    if (periods)
        fw_toeplitz_finish(&level->coupling.response);
    return FURROW_OK;
}
