#include "scattering/discretisation.h"

#include "base/elementary.h"
#include "floquet/base_panels.h"
#include "mesh/equal.h"
#include "mesh/mapping.h"
#include "scattering/spectrum.h"

#define SPARE_BYTES 300000000U /* the most that is spent on keeping inverses */
#define BATCH 8                /* cells for each thread between two reports of progress */

static size_t space_count(const fw_discretisation *discrete)
{
    return fw_defect_cells(discrete) ? 2 : 1;
}

static double roughest_cell(const fw_space *space)
{
    double most = 0;
    for (size_t cell = 0; cell < space->periods; cell++) {
        double sum = 0;
        for (size_t i = space->cell_start[cell]; i < space->cell_start[cell + 1]; i++)
            sum += space->mesh->roughness[space->triangles[i]];
        most = fw_max(most, sum);
    }
    return most;
}

static double largest_aspect(const fw_space *space)
{
    double most = 0;
    for (size_t triangle = 0; triangle < space->mesh->triangle_count; triangle++) {
        const size_t *edges = space->of_edge + 3 * triangle;
        if (edges[0] == FW_NONE || edges[1] == FW_NONE || edges[2] == FW_NONE)
            continue; /* u = 0 on a side */
        const fw_mapped map = fw_map(space->mesh, triangle, 1.0 / 3, 1.0 / 3);
        const double square = map.d_xi.x * map.d_xi.x + map.d_xi.z * map.d_xi.z +
                              map.d_eta.x * map.d_eta.x + map.d_eta.z * map.d_eta.z;
        most = fw_max(most, square / map.determinant);
    }
    return most;
}

static fw_pool *pool_of(fw_discretisation *discrete, bool of_defect)
{
    return of_defect ? &discrete->defect_pool : &discrete->pool;
}

static void add_up(fw_discretisation *discrete)
{
    const fw_element *element = &discrete->element;
    discrete->unknowns = 0;
    discrete->roughness = discrete->aspect = 0;
    for (const fw_space *space = discrete->spaces; space < discrete->spaces + space_count(discrete);
         space++) {
        discrete->unknowns +=
            space->size + space->mesh->triangle_count * (element->size - 3 * element->degree);
        discrete->roughness = fw_max(discrete->roughness, roughest_cell(space));
        discrete->aspect = fw_max(discrete->aspect, largest_aspect(space));
    }
}

static fw_status number(fw_discretisation *discrete, size_t index)
{
    const fw_element *element = &discrete->element;
    fw_space *space = discrete->spaces + index;
    *space = (fw_space){.mesh = index ? &discrete->meshes.defect : &discrete->meshes.grating,
                        .element = element,
                        .scene = discrete->scene,
                        .bases = discrete->bases,
                        .side_bases = discrete->side_bases,
                        .roughness_weight = discrete->plan.roughness_weight,
                        .needs_inside = discrete->plan.resolution.watched_count > 0,
                        .periods = index ? fw_defect_cells(discrete) : 1};
    return fw_space_number(pool_of(discrete, index > 0), space);
}

static fw_status open_edge(fw_discretisation *discrete, fw_way way)
{
    const fw_plan *plan = &discrete->plan;
    const size_t degree = plan->resolution.degree;
    const fw_mesh *mesh = &discrete->meshes.grating;
    FW_TRY(fw_half_space_new(&discrete->pool, discrete->scene, discrete->survey,
                             way == FW_UP ? plan->strip.top : plan->strip.bottom, way,
                             discrete->halves + way));
    return fw_trace_basis_new(&discrete->pool, way == FW_UP ? mesh->top_count : mesh->bottom_count,
                              degree, plan->waves[way], plan->limits[way], plan->accuracy,
                              discrete->bases + way);
}

/* The mesh serves any source that adapt/layout.c finds no reason to mesh for: beyond an edge, or
 * well above the relief and under a top that leaves room for it. */
static fw_status reduce_sides(fw_discretisation *discrete)
{
    const fw_plan *plan = &discrete->plan;
    const double spacing = plan->source_radius, high = discrete->survey->relief_high;
    const double reach = plan->source_radius + 1.5 * spacing; /* with the triangles on its rim */
    fw_side_request request = {.scene = discrete->scene,
                               .survey = discrete->survey,
                               .mesh = &discrete->meshes.grating,
                               .periods = fw_defect_cells(discrete),
                               .degree = plan->resolution.degree,
                               .accuracy = plan->accuracy,
                               .source_count = 2};
    request.sources[0] = plan->strip.top > high + 1.4 * spacing
                             ? (fw_source_range){high + 0.4 * spacing, HUGE_VAL, reach}
                             : (fw_source_range){plan->strip.top + 0.7 * spacing, HUGE_VAL, 0};
    request.sources[1] = (fw_source_range){
        -HUGE_VAL, plan->strip.bottom - 0.7 / (double)plan->resolution.bottom_columns, 0};
    if (plan->resolution.source)
        request.sources[request.source_count++] =
            (fw_source_range){plan->resolution.source->z, plan->resolution.source->z, reach};
    return fw_side_bases_new(&discrete->pool, &request, &discrete->side_bases);
}

fw_status fw_discretisation_new(fw_context *context, const fw_scene *scene, const fw_survey *survey,
                                const fw_plan *plan, fw_discretisation **made)
{
    fw_discretisation *discrete = NULL;
    FW_GOT(discrete = *made = fw_object_new(context, sizeof **made));
    discrete->defect_pool.context = context;
    discrete->scene = scene;
    discrete->survey = survey;
    discrete->plan = *plan;
    FW_TRY(fw_strip_mesh(&discrete->pool, scene, survey, &plan->strip, &plan->resolution,
                         &discrete->meshes));
    FW_TRY(fw_element_new(&discrete->pool, plan->resolution.degree, &discrete->element));
    FW_TRY(open_edge(discrete, FW_UP));
    if (plan->strip.open_below)
        FW_TRY(open_edge(discrete, FW_DOWN));
    FW_TRY(reduce_sides(discrete));
    for (size_t i = 0; i < space_count(discrete); i++)
        FW_TRY(number(discrete, i));
    add_up(discrete);
    return FURROW_OK;
}

void fw_discretisation_free(fw_discretisation *discrete)
{
    if (discrete)
        fw_pool_clear(&discrete->defect_pool);
    fw_object_free(discrete);
}

fw_status fw_discretisation_renew(fw_discretisation *discrete, const fw_plan *plan, bool *kept)
{
    fw_meshes meshes;
    fw_pool_clear(&discrete->defect_pool);
    FW_TRY(fw_strip_mesh(&discrete->defect_pool, discrete->scene, discrete->survey, &plan->strip,
                         &plan->resolution, &meshes));
    *kept = fw_mesh_equal(&meshes.grating, &discrete->meshes.grating);
    /* The bases of the sides depend on the defect's distance from them. */
    *kept = *kept && discrete->side_bases.count == 0;
    if (!*kept)
        return FURROW_OK;
    meshes.grating = discrete->meshes.grating;
    discrete->meshes = meshes;
    discrete->plan = *plan;
    FW_TRY(reduce_sides(discrete));
    *kept = discrete->side_bases.count == 0;
    if (!*kept)
        return FURROW_OK;
    discrete->factorised = false;
    discrete->defect = (fw_defect){.response = discrete->defect.response};
    discrete->defect_detuning = 0;
    FW_TRY(number(discrete, 1));
    add_up(discrete);
    return FURROW_OK;
}

double fw_discretisation_bytes(const fw_discretisation *discrete, bool transformed)
{
    const fw_context *context = discrete->pool.context;
    const size_t n = discrete->spaces->traces;
    const size_t periods = fw_defect_cells(discrete);
    fw_bytes bytes = {2 * fw_dense_bytes(context) + fw_element_bytes(&discrete->element), 0};
    size_t widest = 0;
    for (size_t cell = 0; cell <= periods; cell++) {
        size_t size = 0;
        bytes = fw_bytes_then(bytes, fw_schur_bytes(context, discrete->spaces + (cell > 0),
                                                    cell ? cell - 1 : 0, &size));
        widest = fw_larger(widest, size);
    }
    size_t modes = 0;
    size_t table = 0;
    size_t work = 0;
    for (size_t way = 0; way < (discrete->plan.strip.open_below ? 2U : 1U); way++) {
        const size_t own = fw_mode_count(discrete->plan.limits[way]);
        modes += own;
        table += fw_table_entries((fw_fourier){discrete->bases + way, own});
        work = fw_larger(work, fw_fourier_workspace((fw_fourier){discrete->bases + way, own}));
    }
    bytes.kept +=
        fw_rule_bytes((fw_rule_plan){.nodes = 1}, n, table + context->options.threads * work)
            .passing;
    if (transformed) {
        const fw_bytes spectra = fw_spectrum_bytes(discrete->plan.rule, n + modes, periods);
        bytes.kept += 2 * spectra.kept;
        bytes = fw_bytes_then(bytes, fw_rule_bytes(discrete->plan.rule, n, table));
    }
    if (periods)
        bytes = fw_bytes_then(bytes, fw_defect_bytes(n, widest, periods));
    return bytes.kept + bytes.passing;
}

typedef struct batch {
    fw_discretisation *discrete;
    size_t first;
} batch;

static fw_status condense_in_batch(void *data, size_t index, size_t thread)
{
    (void)thread;
    fw_discretisation *discrete = ((const batch *)data)->discrete;
    index += ((const batch *)data)->first;
    return fw_schur_new(pool_of(discrete, index > 0), discrete->spaces + (index > 0),
                        index ? index - 1 : 0, discrete->cells + index);
}

fw_status fw_discretisation_factorise(fw_discretisation *discrete, bool frugal)
{
    fw_pool *pool = &discrete->pool;
    const size_t count = fw_defect_cells(discrete) + 1;
    const size_t threads = fw_thread_count(pool->context);
    const double each = 1e5 * (double)discrete->unknowns / (double)count;
    discrete->frugal = frugal;
    const bool renewed = discrete->cells != NULL;
    if (!renewed)
        FW_NEW(pool, discrete->cells, count);
    size_t cells = 0;
    for (batch job = {discrete, renewed}; job.first < count; job.first += cells) {
        /* Threads take a cell each while there are enough, and then share the work of one. */
        const size_t rounds = fw_smaller((count - job.first) / threads, BATCH);
        cells = frugal || rounds == 0 ? 1 : rounds * threads;
        FW_TRY(fw_progress(pool->context, "condensing cells", (double)job.first / (double)count));
        FW_TRY(fw_parallel(pool->context, cells, each * (double)cells, condense_in_batch, &job));
    }
    discrete->factorised = true;
    if (renewed)
        return FURROW_OK;
    FW_TRY(fw_floquet_new(pool, discrete->cells, discrete->halves, discrete->plan.limits,
                          &discrete->floquet));
    return fw_grazing_new(pool, discrete->scene, discrete->survey, &discrete->floquet,
                          &discrete->grazing);
}

fw_status fw_discretisation_transform(fw_discretisation *discrete)
{
    const size_t periods = fw_defect_cells(discrete);
    if (periods && !discrete->defect.floquet)
        FW_TRY(fw_defect_new(&discrete->defect_pool, &discrete->floquet, periods,
                             discrete->cells + 1, &discrete->defect));
    if (discrete->rule.floquet)
        return FURROW_OK;
    if (periods)
        FW_TRY(fw_toeplitz_new(&discrete->pool, discrete->floquet.size, periods + 1,
                               &discrete->defect.response));
    FW_TRY(fw_rule_new(&discrete->pool, &discrete->floquet, discrete->plan.rule,
                       discrete->frugal ? 0 : SPARE_BYTES, periods ? fw_toeplitz_add : NULL,
                       &discrete->defect.response, &discrete->rule));
    if (periods)
        fw_toeplitz_finish(&discrete->defect.response);
    return FURROW_OK;
}
