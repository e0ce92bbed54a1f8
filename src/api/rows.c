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

/* The rate of a magnitude that is the root of a mean square. That has a kink where a value passes
 * through 0, or would within a change of the inputs that is lost in the result's error. */
static double magnitude_rate(const fw_run *run, fw_complex value, fw_complex rate, double magnitude)
{
    const double change = fw_min(run->result.error_estimate, 1e-4) + 1e-9;
    const double passing = fw_cabs(rate) / run->derivatives.speed;
    if (passing > 1e-4 && magnitude < change * passing)
        return (double)NAN;
    return magnitude > 0 || isnan(rate.re) ? fw_cmul(fw_conj(value), rate).re / magnitude : 0;
}

/* Add a run's rows, or once those are gathered their rates. */
static void add_run(const furrow_solver *solver, const fw_run *run, size_t group, bool of_rates,
                    fw_rows *rows)
{
    const fw_rows *own = run->result.groups + group;
    const double share = 1 / (double)solver->run_count;
    const double period = run->problem.period;
    const double scale =
        group == FURROW_FAR_FIELD || group == FURROW_FAR_FIELD_BELOW ? sqrt(period) : 1;
    rows->count = 0;
    for (size_t i = 0; i < own->count; i++) {
        const furrow_item *item = own->items + i;
        const furrow_item *added = of_rates ? run->derivatives.rates.groups[group].items + i : item;
        const size_t place = row_of(solver, group, item, i, rows->count);
        if (place == FW_NONE)
            continue;
        furrow_item *row = rows->items + place;
        rows->count = place + 1;
        row->order = item->order / (long)solver->regrouped;
        row->angle = item->angle;
        row->value = fw_cscale(scale, added->value);
        if (of_rates)
            row->magnitude += share * magnitude_rate(run, fw_cscale(scale, item->value), row->value,
                                                     solver->groups[group].items[place].magnitude);
        else
            row->magnitude = fw_hypot(row->magnitude, sqrt(share) * fw_cabs(row->value));
        row->efficiency += share * added->efficiency;
        row->power += share * added->power * (group == FURROW_ABSORBED ? 1 : period);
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

static fw_status gather(furrow_solver *solver, bool of_rates)
{
    for (size_t group = 0; group < FW_GROUPS; group++) {
        fw_rows *rows = (of_rates ? solver->rates : solver->groups) + group;
        FW_NEW(of_rates ? &solver->derived : &solver->pool, rows->items,
               solver->runs->result.groups[group].count);
        for (size_t i = 0; i < solver->run_count; i++)
            add_run(solver, solver->runs + i, group, of_rates, rows);
        for (size_t i = 0; i < rows->count; i++)
            label(&solver->problem, group, i, rows->items + i);
    }
    return FURROW_OK;
}

fw_status fw_gather_rows(furrow_solver *solver)
{
    return gather(solver, false);
}

fw_status fw_gather_rates(furrow_solver *solver)
{
    return gather(solver, true);
}
