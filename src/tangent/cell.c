#include "tangent/cell.h"

#include <string.h>

/* A source's loads are differenced over this share of its distance from anything. */
#define SOURCE_STEP 3e-5

fw_cell_tangent fw_cell_tangent_of(fw_setting *setting, double cell)
{
    return (fw_cell_tangent){.schur = fw_cell_schur(setting->discrete, cell),
                             .form = setting->forms + fw_is_defect_cell(setting->discrete, cell),
                             .source = fw_source_in(setting->solution, cell),
                             .kept = fw_is_defect_cell(setting->discrete, cell)
                                         ? setting->memo->cells + 1 + (size_t)cell
                                         : NULL};
}

bool fw_cell_changes(const fw_cell_tangent *own)
{
    const fw_cell *cell = &own->schur->cell;
    bool changes = own->source != NULL;
    for (size_t i = 0; i < cell->count && !changes; i++)
        changes = fw_form_changes(own->form, cell->triangles[i]);
    return changes;
}

static size_t slot_of(const fw_cell_tangent *own, size_t element)
{
    return own->source ? own->source->slot[element] : FW_NONE;
}

static fw_status find_field(fw_pool *scratch, const fw_cell_tangent *own, const fw_complex *values,
                            const size_t *index, fw_complex *field)
{
    const fw_cell *cell = &own->schur->cell;
    const size_t n = cell->space->element->size;
    fw_complex *skeleton = NULL;
    FW_NEW(scratch, skeleton, cell->size);
    if (own->source)
        memcpy(skeleton, own->source->skeleton, cell->size * sizeof *skeleton);
    FW_TRY(fw_schur_extend(scratch->context, own->schur, values, index, NULL, skeleton));
    for (size_t i = 0; i < cell->count; i++)
        fw_cell_gather(cell, own->form->shapes->dense, i, skeleton,
                       slot_of(own, i) == FW_NONE ? NULL : own->source->loads + slot_of(own, i) * n,
                       own->work, field + n * i);
    return FURROW_OK;
}

static double source_step(const fw_variation *variation, double k)
{
    const fw_problem *problem = variation->base;
    const double reach = fw_min(1 / k, 0.25);
    const double distance =
        fw_interface_distance(&problem->survey, problem->incident.origin, reach);
    const double speed =
        fw_speed(&variation->steps) + fabs(variation->origin.x) + fabs(variation->origin.z);
    return SOURCE_STEP * (distance > FW_CONTACT ? distance : reach / 10) / speed;
}

/* Put the rates of the source's loads and interpolants in place. */
static fw_status move_source(fw_pool *scratch, const fw_variation *variation, fw_cell_tangent *own)
{
    const fw_cell_source *source = own->source;
    const size_t n = own->form->space->element->size, size = source->count * n;
    const fw_dual k = fw_moving_wavenumber(variation, source->region);
    const fw_dual a = fw_moving_stiffness(variation, source->region);
    const double step = source_step(variation, k.value.re);
    fw_complex *moved = NULL;
    FW_NEW(scratch, moved, 4 * size);
    for (size_t i = 0; i < 2; i++) {
        const double h = i ? -step : step;
        fw_mesh mesh;
        FW_TRY(fw_moved_mesh(scratch, own->form->velocity, h, &mesh));
        const fw_source_setting at = {
            &mesh,
            {source->point.x + h * variation->origin.x, source->point.z + h * variation->origin.z},
            k.value.re + h * k.rate.re,
            a.value.re + h * a.rate.re};
        FW_TRY(fw_source_loads(scratch->context, source, at, moved + 2 * size * i,
                               moved + 2 * size * i + size));
    }
    for (size_t i = 0; i < 2 * size; i++)
        moved[i] = fw_cscale(0.5 / step, fw_csub(moved[i], moved[2 * size + i]));
    memcpy(own->interpolants, moved + size, size * sizeof *moved);
    for (size_t i = 0; i < source->cell->count; i++)
        if (source->slot[i] != FW_NONE)
            memcpy(own->loads + i * n, moved + source->slot[i] * n, n * sizeof *moved);
    return FURROW_OK;
}

static fw_status load_elements(fw_pool *scratch, fw_cell_tangent *own, bool curving)
{
    const fw_cell *cell = &own->schur->cell;
    const size_t n = cell->space->element->size;
    fw_complex *fields = NULL;
    FW_NEW_RAW(scratch, fields, 2 * n * FW_SHAPE_BATCH);
    fw_complex *loads = fields + n * FW_SHAPE_BATCH;
    for (size_t next = 0; next < cell->count;) {
        size_t elements[FW_SHAPE_BATCH], triangles[FW_SHAPE_BATCH], count = 0;
        for (; next < cell->count && count < FW_SHAPE_BATCH; next++) {
            if (fw_is_curving(own->form->velocity, cell->triangles[next]) != curving ||
                (slot_of(own, next) == FW_NONE &&
                 !fw_form_changes(own->form, cell->triangles[next])))
                continue;
            memcpy(fields + n * count, own->field + n * next, n * sizeof *fields);
            elements[count] = next;
            triangles[count++] = cell->triangles[next];
        }
        if (count)
            fw_form_loads(own->form, count, triangles, fields, loads);
        for (size_t j = 0; j < count; j++) {
            fw_complex *load = own->loads + n * elements[j];
            for (size_t f = 0; f < n; f++)
                load[f] = fw_cadd(load[f], loads[f + n * j]);
            fw_cell_spread(cell, own->form->shapes->dense, elements[j], load, own->work,
                           own->skeleton);
        }
    }
    return FURROW_OK;
}

fw_status fw_cell_tangent_load(fw_pool *pool, const fw_setting *setting, const fw_complex *values,
                               const size_t *index, fw_cell_tangent *own)
{
    const fw_cell *cell = &own->schur->cell;
    const size_t n = cell->space->element->size;
    fw_pool scratch = {pool->context, NULL};
    FW_TRY(fw_cell_factorise(cell));
    FW_NEW(pool, own->skeleton, cell->size);
    FW_NEW(pool, own->loads, cell->count * n);
    FW_NEW_RAW(pool, own->work, n);
    if (own->source) {
        FW_NEW_RAW(pool, own->interpolants, own->source->count * n);
        FW_TRY(fw_pool_end(&scratch, move_source(&scratch, setting->variation, own)));
    }
    fw_complex *field = own->kept ? *own->kept : NULL;
    if (!field) {
        FW_NEW_RAW(own->kept ? setting->memo->pool : pool, field, cell->count * n);
        FW_TRY(fw_pool_end(&scratch, find_field(&scratch, own, values, index, field)));
    }
    own->field = field;
    if (own->kept)
        *own->kept = field;
    for (size_t curving = 0; curving < 2; curving++)
        FW_TRY(fw_pool_end(&scratch, load_elements(&scratch, own, curving)));
    return fw_condensed_forward(pool->context, &cell->condensed, 2, &own->skeleton->re);
}

fw_status fw_add_cell_load(const fw_setting *setting, fw_cell_tangent own, const fw_complex *values,
                           const size_t *index, fw_complex *load)
{
    fw_pool scratch = {setting->solution->pool.context, NULL};
    if (!fw_cell_changes(&own))
        return FURROW_OK;
    const fw_status status = fw_cell_tangent_load(&scratch, setting, values, index, &own);
    return fw_pool_end(
        &scratch,
        status ? status : fw_schur_add_load(scratch.context, own.schur, own.skeleton, index, load));
}

void fw_cell_tangent_gather(const fw_cell_tangent *own, size_t element, fw_complex *field)
{
    const size_t n = own->form->space->element->size, slot = slot_of(own, element);
    memcpy(field, own->field + n * element, n * sizeof *field);
    fw_cell_gather(&own->schur->cell, own->form->shapes->dense, element, own->skeleton,
                   own->loads + n * element, own->work, field + n);
    for (size_t f = 0; slot != FW_NONE && f < n; f++) {
        field[f] = fw_csub(field[f], own->source->interpolants[slot * n + f]);
        field[n + f] = fw_csub(field[n + f], own->interpolants[slot * n + f]);
    }
}
