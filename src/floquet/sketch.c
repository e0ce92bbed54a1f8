#include "floquet/sketch.h"

#include "base/elementary.h"

#define LOADS 2
#define TESTS (FW_SERIES / LOADS)
#define GOLDEN_ANGLE 2.399963229728653

typedef struct fw_sketch_room {
    fw_complex *image, *modes;
    fw_dtn_order *orders;
    fw_cauchy_data *profile;
} room;

static fw_complex irregular(size_t i)
{
    return fw_cis(GOLDEN_ANGLE * (double)i * (double)(i + 1));
}

fw_status fw_sketcher_new(fw_pool *pool, const fw_floquet *floquet, fw_sketcher **made)
{
    size_t layers = 0;
    FW_NEW(pool, *made, 1);
    fw_sketcher *own = *made;
    own->floquet = floquet;
    FW_NEW(pool, own->vectors, (LOADS + TESTS) * floquet->size);
    for (size_t i = 0; i < (LOADS + TESTS) * floquet->size; i++)
        own->vectors[i] = irregular(i);
    for (size_t way = 0; way < floquet->edge_count; way++) {
        const fw_half_space *half = floquet->edges[way].beyond;
        double start = 0;
        layers = fw_larger(layers, half->layer_count);
        FW_NEW(pool, own->distances[way], half->layer_count);
        for (size_t i = 0; i < half->layer_count; i++) {
            own->distances[way][i] = start + half->layers[i].thickness / GOLDEN_ANGLE;
            start += half->layers[i].thickness;
        }
    }
    const size_t threads = fw_thread_count(pool->context);
    FW_NEW(pool, own->rooms, threads);
    for (room *work = own->rooms; work < own->rooms + threads; work++) {
        FW_NEW(pool, work->image, floquet->width);
        work->modes = work->image + floquet->size;
        FW_NEW(pool, work->orders, layers);
        FW_NEW(pool, work->profile, layers);
    }
    return FURROW_OK;
}

/* A mode of a thick or buried layer is faint on the cell and strong inside the layer. */
static fw_complex in_layers(const fw_sketcher *own, const room *work, fw_way way, fw_momentum alpha,
                            const fw_complex *table)
{
    const fw_open_edge *edge = own->floquet->edges + way;
    const size_t count = edge->beyond->layer_count;
    fw_complex sum = {0, 0};
    if (count)
        fw_edge_modes(own->floquet, way, table, false, work->image, work->modes);
    for (size_t i = 0; count && i < edge->modes; i++) {
        fw_half_space_profile(edge->beyond, alpha, fw_mode_order(edge, i), work->modes[i],
                              fw_c(0, 0), count, own->distances[way], work->orders, work->profile);
        for (size_t j = 0; j < count; j++)
            sum = fw_cmadd(sum, own->vectors[(i + j * edge->modes) % own->floquet->size],
                           work->profile[j].value);
    }
    return fw_cscale(sqrt((double)own->floquet->size), sum);
}

void fw_sketch_node(fw_sketcher *own, size_t node, size_t thread, fw_momentum alpha,
                    const fw_complex *inverse, const fw_complex *table)
{
    const fw_floquet *floquet = own->floquet;
    const size_t n = floquet->size;
    const room *work = own->rooms + thread;
    fw_complex *image = work->image;
    fw_complex series[FW_SERIES];
    double size = 0;
    for (size_t load = 0; load < LOADS; load++) {
        fw_complex *tested = series + load * TESTS;
        fw_cgemv(floquet->kernel, FW_SET, FW_PLAIN, n, n, inverse, n, own->vectors + load * n,
                 image);
        fw_cgemv(floquet->kernel, FW_SET, FW_TRANSPOSE, n, TESTS, own->vectors + LOADS * n, n,
                 image, tested);
        for (size_t i = 0; i < TESTS; i++)
            size += fw_cnorm(tested[i]);
        for (size_t way = 0; load == 0 && way < floquet->edge_count; way++)
            tested[way] = fw_cadd(tested[way], in_layers(own, work, (fw_way)way, alpha, table));
    }
    for (size_t i = 0; i < FW_SERIES; i++)
        own->sketch.value[i][node] = series[i];
    own->sketch.trace[node] = fw_c(0, 0);
    for (size_t i = 0; i < n; i++)
        own->sketch.trace[node] = fw_cadd(own->sketch.trace[node], inverse[i * (n + 1)]);
    own->sizes[node] = sqrt(size);
}
