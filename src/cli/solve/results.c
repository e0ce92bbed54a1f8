#include "cli/solve/results.h"

#include "cli/base/arithmetic.h"
#include "cli/formats/json.h"

#include <math.h>

#define JSON_FORMAT 1
#define DEGREES 57.29577951308232

furrow_summary result_summary(const furrow_solver *solver)
{
    furrow_summary summary = {0};
    summary.size = sizeof summary;
    furrow_get_summary(solver, &summary);
    return summary;
}

furrow_item result_item(const furrow_solver *solver, furrow_group group, size_t index)
{
    furrow_item item = {0};
    item.size = sizeof item;
    if (furrow_get_item(solver, group, index, &item) != FURROW_OK)
        item.value.re = item.value.im = item.efficiency = NAN;
    return item;
}

size_t group_size(const furrow_summary *summary, furrow_group group)
{
    return group == FURROW_PROBES   ? summary->probes
           : group == FURROW_ORDERS ? summary->orders
                                    : summary->angles;
}

static void print_verdict(FILE *file, const furrow_summary *summary)
{
    if (summary->paper) {
        fprintf(file,
                "%s by the published scheme: the accuracy is set by mesh_size (h) and "
                "bloch_points (N), not by tolerance.\n",
                summary->converged ? "Solved" : "NOT SOLVED");
    } else {
        fprintf(file, "%s: estimated error %.1e, tolerance %g.\n",
                summary->converged ? "Converged" : "NOT CONVERGED", summary->error_estimate,
                summary->tolerance);
    }
    if (isfinite(summary->energy_balance))
        fprintf(file, "Energy balance: power in and out differ by %.1e of the power in.\n",
                summary->energy_balance);
    if (summary->guided_share > 0)
        fprintf(file, "Surface waves carry %.4g%% of the power.\n", 100 * summary->guided_share);
    fprintf(file, "Degree %zu, %zu unknowns, %zu Bloch point%s, %zu iterations, residual %.1e.\n",
            summary->degree, summary->unknowns, summary->bloch_points,
            summary->bloch_points == 1 ? "" : "s", summary->iterations, summary->residual);
}

static void print_group(FILE *file, const furrow_solver *solver, const furrow_summary *summary,
                        furrow_group group)
{
    static const char *const headings[] = {
        "Total field at the probes\n           x            z",
        "Orders of the grating without a defect\n order      angle     efficiency",
        "Far field\n       angle"};
    /* As many digits as the tolerance vouches for. */
    const int digits = summary->paper ? 5 : (int)fmax(3, ceil(-log10(summary->tolerance) - 1e-9));
    const int width = digits + 9;
    fprintf(file, "\n%s%*s%*s%*s%10s\n", headings[group], width, "re", width, "im", width,
            "magnitude", "phase");
    for (size_t i = 0; i < group_size(summary, group); i++) {
        const furrow_item item = result_item(solver, group, i);
        if (group == FURROW_PROBES)
            fprintf(file, "%12.6g %12.6g", item.x, item.z);
        else if (group == FURROW_ORDERS)
            fprintf(file, "%6ld %10.4f %14.*f", item.order, item.angle, digits, item.efficiency);
        else
            fprintf(file, "%12.6g", item.angle);
        fprintf(file, "%*.*e%*.*e%*.*e%10.3f\n", width, digits, item.value.re, width, digits,
                item.value.im, width, digits, magnitude(item.value),
                DEGREES * atan2(item.value.im, item.value.re));
    }
}

void print_results(FILE *file, const furrow_solver *solver)
{
    const furrow_summary summary = result_summary(solver);
    print_verdict(file, &summary);
    if (summary.probes + summary.orders + summary.angles == 0)
        fputs("\nThe case asks for no numbers: add a probe or far_field, or use --field.\n", file);
    for (int group = FURROW_PROBES; group <= FURROW_FAR_FIELD; group++)
        if (group_size(&summary, (furrow_group)group) > 0)
            print_group(file, solver, &summary, (furrow_group)group);
}

static void put_item(json *out, furrow_group group, furrow_item item)
{
    json_open(out, NULL, '{');
    if (group == FURROW_PROBES) {
        json_number(out, "x", item.x);
        json_number(out, "z", item.z);
    } else if (group == FURROW_ORDERS) {
        json_number(out, "order", (double)item.order);
        json_number(out, "angle", item.angle);
        json_number(out, "efficiency", item.efficiency);
    } else {
        json_number(out, "angle", item.angle);
    }
    json_number(out, "re", item.value.re);
    json_number(out, "im", item.value.im);
    json_close(out, '}');
}

void print_results_json(FILE *file, const furrow_solver *solver, const char *record)
{
    static const char *const names[] = {"probes", "orders", "far_field"};
    const furrow_summary summary = result_summary(solver);
    json out = {file, 0, 0};
    json_open(&out, NULL, '{');
    json_number(&out, "format", JSON_FORMAT);
    json_boolean(&out, "converged", summary.converged);
    json_number(&out, "error_estimate", summary.error_estimate);
    json_number(&out, "tolerance", summary.paper ? NAN : summary.tolerance);
    json_text(&out, "method", summary.paper ? "paper" : "auto");
    if (summary.paper)
        json_text(&out, "note",
                  "the accuracy is set by mesh_size (h) and bloch_points (N), not by tolerance");
    json_number(&out, "energy_balance", summary.energy_balance);
    json_number(&out, "guided_share", summary.guided_share);
    json_number(&out, "residual", summary.residual);
    json_number(&out, "unknowns", (double)summary.unknowns);
    json_number(&out, "degree", (double)summary.degree);
    json_number(&out, "bloch_points", (double)summary.bloch_points);
    json_number(&out, "iterations", (double)summary.iterations);
    for (int each = FURROW_PROBES; each <= FURROW_FAR_FIELD; each++) {
        const furrow_group group = (furrow_group)each;
        json_open(&out, names[group], '[');
        for (size_t i = 0; i < group_size(&summary, group); i++)
            put_item(&out, group, result_item(solver, group, i));
        json_close(&out, ']');
    }
    if (record)
        json_text(&out, "case", record);
    json_close(&out, '}');
}
