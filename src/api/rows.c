/* The rows of a result as the user reads them: in the case's unit and periods, and in unpolarised
 * light as means over the two polarisations. */
#include "api/solver.h"

#include "base/elementary.h"

/* Where a row of a run goes, or FW_NONE. Orders between the case's own are empty, and a body that
 * the run repeats counts once. */
static size_t row_of(const furrow_solver *solver, size_t group, const furrow_item *item,
                     size_t index, size_t next)
{
    const fw_problem *problem = &solver->problem;
    const long step = (long)solver->regrouped;
    if (group == FURROW_ORDERS || group == FURROW_TRANSMITTED)
        return (problem->aperiodic ? item->order == 0 : item->order % step == 0) ? next : FW_NONE;
    const size_t first_body = fw_substrate(&problem->scene) + 1;
    return group == FURROW_ABSORBED && index > first_body
               ? first_body + (index - first_body) / solver->regrouped
               : index;
}

static void add_run(const furrow_solver *solver, const fw_run *run, size_t group, fw_rows *rows)
{
    const fw_rows *own = run->result.groups + group;
    const double share = 1 / (double)solver->run_count;
    const double period = run->problem.period;
    const bool far = group == FURROW_FAR_FIELD || group == FURROW_FAR_FIELD_BELOW;
    rows->count = 0;
    for (size_t i = 0; i < own->count; i++) {
        const furrow_item *item = own->items + i;
        const size_t place = row_of(solver, group, item, i, rows->count);
        if (place == FW_NONE)
            continue;
        furrow_item *row = rows->items + place;
        rows->count = place + 1;
        row->order = item->order / (long)solver->regrouped;
        row->angle = item->angle;
        row->value = fw_cscale(far ? sqrt(period) : 1, item->value);
        row->magnitude = fw_hypot(row->magnitude, sqrt(share) * fw_cabs(row->value));
        row->efficiency += share * item->efficiency;
        row->power += share * item->power * (group == FURROW_ABSORBED ? 1 : period);
    }
}

/* Add what the case itself says of a row. */
static void label(const fw_problem *problem, size_t group, size_t index, furrow_item *row)
{
    if (group == FURROW_PROBES) {
        row->x = problem->probes_as_given[index].x;
        row->z = problem->probes_as_given[index].z;
    }
    if (group == FURROW_FAR_FIELD || group == FURROW_FAR_FIELD_BELOW)
        row->angle = (group == FURROW_FAR_FIELD ? problem->angles : problem->angles_below)[index];
    if (group == FURROW_CROSS_SECTION && index == 1 &&
        fw_is_lossy(problem->scene.media[fw_substrate(&problem->scene)]))
        row->power = (double)NAN;
    if (problem->unpolarised && !fw_holds_power(group))
        row->value = fw_c((double)NAN, (double)NAN);
}

fw_status fw_gather_rows(furrow_solver *solver)
{
    for (size_t group = 0; group < FW_GROUPS; group++) {
        fw_rows *rows = solver->groups + group;
        FW_NEW(&solver->pool, rows->items, solver->runs->result.groups[group].count);
        for (size_t i = 0; i < solver->run_count; i++)
            add_run(solver, solver->runs + i, group, rows);
        for (size_t i = 0; i < rows->count; i++)
            label(&solver->problem, group, i, rows->items + i);
    }
    return FURROW_OK;
}
