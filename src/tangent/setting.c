#include "tangent/setting.h"

#include "problem/incident.h"

static bool half_changes(const fw_moving_half *moving)
{
    bool changes = false;
    for (size_t i = 0; i < moving->half->layer_count; i++)
        changes = changes || moving->layers[i].rate != 0;
    return changes || moving->edge != 0;
}

fw_status fw_tangent_memo_new(fw_pool *pool, const fw_solution *solution, fw_tangent_memo *memo)
{
    const fw_discretisation *discrete = solution->discrete;
    *memo = (fw_tangent_memo){.pool = pool, .solution = solution};
    FW_NEW(pool, memo->fields, 1 + solution->problem->detector_count);
    FW_NEW(pool, memo->cells, 1 + fw_defect_cells(discrete));
    return fw_shapes_new(pool, &discrete->element, discrete->meshes.grating.edge_degree,
                         &memo->shapes);
}

fw_status fw_setting_new(fw_pool *pool, const fw_variation *variation, const fw_tangent_memo *memo,
                         fw_setting *setting)
{
    const fw_solution *solution = memo->solution;
    const fw_discretisation *discrete = solution->discrete;
    *setting = (fw_setting){.memo = memo,
                            .variation = variation,
                            .solution = solution,
                            .discrete = discrete,
                            .grating_changes = variation->grating_changes};
    for (size_t i = 0; i < (fw_defect_cells(discrete) ? 2U : 1U); i++) {
        const fw_space *space = fw_cell_schur(discrete, (double)i - 1)->cell.space;
        FW_TRY(fw_velocity_new(pool, variation, i, space->mesh, setting->velocities + i));
        setting->forms[i] = (fw_moving_form){.variation = variation,
                                             .space = space,
                                             .velocity = setting->velocities + i,
                                             .shapes = &memo->shapes,
                                             .triangle = FW_NONE};
        FW_NEW_RAW(pool, setting->forms[i].factors, 4 * discrete->element.points);
    }
    for (size_t way = 0; way < discrete->floquet.edge_count; way++) {
        fw_moving_half *moving = setting->halves + way;
        FW_TRY(fw_moving_half_new(pool, variation, discrete->floquet.edges[way].beyond, moving));
        setting->waves_change |= !fw_is_zero(moving->outer.k.rate);
        setting->grating_changes |= half_changes(moving);
    }
    return FURROW_OK;
}

fw_dual fw_moving_incident_load(const fw_setting *setting, double centre, fw_dual xi, fw_dual beta)
{
    const fw_variation *variation = setting->variation;
    const fw_moving_half *moving = setting->halves + setting->solution->lit;
    const fw_dual k = moving->outer.k;
    fw_complex loads[3];
    for (size_t i = 0; i < 3; i++) {
        const double h = i ? variation->steps.step[i - 1] : 0;
        const fw_problem *problem = i ? variation->varied + i - 1 : variation->base;
        const fw_incidence on = {k.value.re + h * k.rate.re,
                                 moving->half->up,
                                 {centre, moving->half->face + h * moving->face}};
        loads[i] = fw_incident_load(&problem->incident, &on, xi.value.re + h * xi.rate.re,
                                    fw_caxpy(beta.value, h, beta.rate));
    }
    return (fw_dual){loads[0], fw_complex_rate(&variation->steps, loads[0], loads[1], loads[2])};
}

fw_dual fw_moving_phase(const fw_setting *setting, fw_way way, fw_moving_momentum alpha,
                        double order, double outward)
{
    const fw_floquet *floquet = &setting->discrete->floquet;
    const fw_moving_half *moving = setting->halves + way;
    const fw_dual rise =
        fw_dmul(fw_moving_beta(moving, alpha, order), fw_dreal(moving->half->face, moving->face));
    const double rate = fw_moving_xi(alpha, order).rate.re * floquet->middle +
                        outward * moving->half->up * rise.rate.re;
    const fw_complex phase = fw_mode_phase(floquet, way, alpha.value, order, outward);
    return (fw_dual){phase, fw_cscale(rate, fw_ctimes_i(phase))};
}
