#include "floquet/sketch.h"

#include "base/elementary.h"

#define LOADS 2
#define TESTS (FW_SERIES / LOADS)
#define GOLDEN_ANGLE 2.399963229728653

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
    FW_NEW(pool, own->vectors, (LOADS + TESTS + 1) * floquet->size);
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
    FW_NEW(pool, own->modes, floquet->width - floquet->size);
    FW_NEW(pool, own->orders, layers);
    FW_NEW(pool, own->profile, layers);
    return FURROW_OK;
}

/* A mode of a thick or buried layer is faint on the cell and strong inside the layer. */
static fw_complex in_layers(const fw_sketcher *own, fw_way way, fw_momentum alpha,
                            const fw_complex *table, fw_complex *vector)
{
    const fw_open_edge *edge = own->floquet->edges + way;
    const size_t count = edge->beyond->layer_count;
    fw_complex sum = {0, 0};
    if (count)
        fw_edge_modes(own->floquet, way, table, false, vector, own->modes);
    for (size_t i = 0; count && i < edge->modes; i++) {
        fw_half_space_profile(edge->beyond, alpha, fw_mode_order(edge, i), own->modes[i],
                              fw_c(0, 0), count, own->distances[way], own->orders, own->profile);
        for (size_t j = 0; j < count; j++)
            sum = fw_cmadd(sum, own->vectors[(i + j * edge->modes) % own->floquet->size],
                           own->profile[j].value);
    }
    return fw_cscale(sqrt((double)own->floquet->size), sum);
}

double fw_sketch_node(fw_sketcher *own, size_t node, fw_momentum alpha, const fw_complex *inverse,
                      const fw_complex *table)
{
    const fw_floquet *floquet = own->floquet;
    const size_t n = floquet->size;
    fw_complex *image = own->vectors + (LOADS + TESTS) * n;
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
            tested[way] = fw_cadd(tested[way], in_layers(own, (fw_way)way, alpha, table, image));
    }
    for (size_t i = 0; i < FW_SERIES; i++)
        own->sketch.value[i][node] = series[i];
    own->sketch.trace[node] = fw_c(0, 0);
    for (size_t i = 0; i < n; i++)
        own->sketch.trace[node] = fw_cadd(own->sketch.trace[node], inverse[i * (n + 1)]);
    return sqrt(size);
}
