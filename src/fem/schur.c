#include "fem/schur.h"

#include "fem/excitation.h"
#include "linalg/dense/entry.h"

#include <string.h>

/* The row of the condensed cell for an unknown of S. */
static size_t row_of(const fw_schur *schur, size_t i)
{
    return i < schur->kept ? i : i + schur->cell.samples;
}

/* Move the samples' columns out of the matrix, and close the gaps. */
static fw_status take_samples(fw_pool *pool, fw_schur *schur)
{
    const size_t size = schur->size, kept = schur->kept, all = size + FW_SAMPLES;
    const size_t parts = schur->parts;
    FW_NEW_RAW(pool, schur->sampled, all * FW_SAMPLES);
    for (size_t r = 0; r < FW_SAMPLES; r++) {
        const double *column = schur->matrix + parts * all * (kept + r);
        for (size_t i = 0; i < all; i++) {
            const size_t row = i < size ? row_of(schur, i) : kept + i - size;
            const double scale = i < size ? FW_SAMPLE_SCALE : FW_SAMPLE_SCALE * FW_SAMPLE_SCALE;
            schur->sampled[i + all * r] =
                fw_cscale(1 / scale, fw_entry(parts, column + parts * row));
        }
    }
    for (size_t j = 0; j < size; j++) {
        const double *column = schur->matrix + parts * all * row_of(schur, j);
        double *closed = schur->matrix + parts * size * j;
        memmove(closed, column, parts * kept * sizeof *column);
        memmove(closed + parts * kept, column + parts * (kept + FW_SAMPLES),
                parts * (size - kept) * sizeof *column);
    }
    return FURROW_OK;
}

fw_status fw_schur_new(fw_pool *pool, const fw_space *space, size_t index, fw_schur *schur)
{
    fw_cell *cell = &schur->cell;
    *schur = (fw_schur){.traces = space->traces};
    FW_TRY(fw_cell_new(pool, space, index, cell));
    schur->kept = cell->kept;
    schur->outer = cell->outer;
    schur->size = cell->condensed.size - cell->samples;
    schur->parts = cell->condensed.parts;
    schur->matrix = cell->condensed.schur;
    cell->condensed.schur = NULL;
    return cell->samples ? take_samples(pool, schur) : FURROW_OK;
}

fw_bytes fw_schur_bytes(const fw_context *context, const fw_space *space, size_t index,
                        size_t *size)
{
    const size_t shared = space->outer - (space->periods + 1) * space->traces;
    const size_t neighbours = space->periods > 1 ? 2 * shared / (space->periods - 1) : 0;
    *size = space->traces + space->side + FW_WAYS + neighbours;
    return fw_cell_bytes(context, space, index, *size);
}

fw_status fw_schur_add_load(fw_context *context, const fw_schur *schur, const fw_complex *skeleton,
                            const size_t *index, fw_complex *load)
{
    (void)context;
    for (size_t i = 0; i < schur->size; i++)
        load[index[i]] =
            fw_cadd(load[index[i]], skeleton[schur->cell.condensed.unknown[row_of(schur, i)]]);
    return FURROW_OK;
}

fw_status fw_schur_extend(fw_context *context, const fw_schur *schur, const fw_complex *values,
                          const size_t *index, const bool *wanted, fw_complex *skeleton)
{
    const fw_cell *cell = &schur->cell;
    FW_TRY(fw_cell_factorise(cell));
    for (size_t i = 0; i < schur->size; i++)
        skeleton[cell->condensed.unknown[row_of(schur, i)]] = values[index[i]];
    memset(skeleton + cell->kept, 0, cell->samples * sizeof *skeleton);
    return fw_condensed_backward(context, &cell->condensed, wanted, 2, &skeleton->re);
}

double fw_schur_absorption(const fw_schur *schur, const fw_complex *x)
{
    double power = 0;
    for (size_t j = 0; schur->parts == 2 && j < schur->size; j++) {
        const double *column = schur->matrix + 2 * schur->size * j + 1;
        fw_complex sum = fw_cscale(column[2 * j] / 2, x[j]);
        for (size_t i = 0; i < j; i++)
            sum = fw_caxpy(sum, column[2 * i], x[i]);
        power -= 2 * (sum.re * x[j].re + sum.im * x[j].im);
    }
    return power;
}

fw_status fw_schur_add_absorption(fw_pool *scratch, const fw_schur *schur, const fw_complex *values,
                                  const size_t *index, double *power)
{
    fw_complex *x = NULL;
    if (schur->parts == 1)
        return FURROW_OK;
    FW_NEW_RAW(scratch, x, schur->size);
    for (size_t i = 0; i < schur->size; i++)
        x[i] = values[index[i]];
    *power += fw_schur_absorption(schur, x);
    return FURROW_OK;
}

/* The condensed load is the first two samples. */
static fw_complex sampled_load(const fw_schur *schur, size_t row)
{
    return fw_cadd(schur->sampled[row],
                   fw_ctimes_i(schur->sampled[row + schur->size + FW_SAMPLES]));
}

fw_status fw_excite(fw_pool *pool, const fw_schur *schur, const size_t *index, fw_complex *load,
                    fw_excitation *excitation)
{
    const fw_cell *cell = &schur->cell;
    *excitation = (fw_excitation){.schur = schur};
    if (!cell->samples) {
        FW_NEW(pool, excitation->masses, cell->size);
        FW_NEW(pool, excitation->skeleton, cell->size);
    }
    for (size_t i = 0; i < cell->count; i++) {
        const size_t *corners =
            cell->skeleton.unknown + cell->skeleton.start[i + 1] - 3 * cell->space->element->degree;
        const fw_corner_loads loads = fw_corner_loads_of(cell->space, cell->triangles[i]);
        for (size_t c = 0; c < 3; c++) {
            excitation->load += corners[c] == FW_NONE ? 0 : loads.mass * fw_cnorm(loads.value[c]);
            if (corners[c] == FW_NONE || cell->samples)
                continue;
            excitation->masses[corners[c]] += loads.mass;
            excitation->skeleton[corners[c]] =
                fw_caxpy(excitation->skeleton[corners[c]], loads.mass, loads.value[c]);
        }
    }
    if (cell->samples) {
        for (size_t i = 0; i < schur->size; i++)
            load[index[i]] = fw_cadd(load[index[i]], sampled_load(schur, i));
        return FURROW_OK;
    }
    FW_TRY(fw_condensed_forward(pool->context, &cell->condensed, 2, &excitation->skeleton->re));
    return fw_schur_add_load(pool->context, schur, excitation->skeleton, index, load);
}

/* Elimination leaves -g^T A^-1 f of the interior between a sample g and the load f. */
static double sampled_response(const fw_schur *schur, const fw_complex *values, const size_t *index)
{
    double sum = 0;
    for (size_t r = 2; r < FW_SAMPLES; r++) {
        const fw_complex *column = schur->sampled + (schur->size + FW_SAMPLES) * r;
        fw_complex product = fw_cscale(-1, sampled_load(schur, schur->size + r));
        for (size_t i = 0; i < schur->size; i++)
            product = fw_cmadd(product, column[i], values[index[i]]);
        sum += fw_cnorm(product);
    }
    return sum / (FW_SAMPLES - 2);
}

fw_status fw_add_response(fw_context *context, const fw_excitation *excitation,
                          const fw_complex *values, const size_t *index, double *sum)
{
    const fw_schur *schur = excitation->schur;
    if (schur->cell.samples) {
        *sum += sampled_response(schur, values, index);
        return FURROW_OK;
    }
    FW_TRY(fw_schur_extend(context, schur, values, index, NULL, excitation->skeleton));
    for (size_t i = 0; i < schur->cell.size; i++)
        *sum += excitation->masses[i] * fw_cnorm(excitation->skeleton[i]);
    return FURROW_OK;
}
