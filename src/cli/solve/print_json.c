#include "cli/solve/print_json.h"

#include <math.h>

#define JSON_FORMAT 1

static void put_summary(json *out, const furrow_summary *summary)
{
    json_number(out, "format", JSON_FORMAT);
    json_boolean(out, "converged", summary->converged);
    json_number(out, "error_estimate", summary->error_estimate);
    json_number(out, "tolerance", summary->paper ? NAN : summary->tolerance);
    json_text(out, "method", summary->paper ? "paper" : "auto");
    if (summary->paper)
        json_text(out, "note",
                  "the accuracy is set by mesh_size (h) and bloch_points (N), not by tolerance");
    json_number(out, "energy_balance", summary->energy_balance);
    json_number(out, "guided_share", summary->guided_share);
    json_number(out, "residual", summary->residual);
    json_number(out, "unknowns", (double)summary->unknowns);
    json_number(out, "degree", (double)summary->degree);
    json_number(out, "bloch_points", (double)summary->bloch_points);
    json_number(out, "iterations", (double)summary->iterations);
}

static void put_entry(json *out, const entry *each, int is_derivative)
{
    const unsigned holds = quantities[each->quantity].holds;
    json_open(out, NULL, '{');
    if (holds & HAS_PLACE) {
        json_number(out, "x", each->x);
        json_number(out, "z", each->z);
    }
    if (holds & HAS_NUMBER && holds & HAS_AMPLITUDE)
        json_number(out, "order", each->number);
    if (holds & HAS_DIRECTION)
        json_number(out, "angle", each->direction);
    if (holds & HAS_POWER)
        json_number(out, holds & HAS_AMPLITUDE ? "efficiency" : "power", each->power);
    if (holds & HAS_AMPLITUDE) {
        json_number(out, "re", each->value.re);
        json_number(out, "im", each->value.im);
    }
    if (holds & HAS_AMPLITUDE && (is_derivative || isnan(each->value.re)))
        json_number(out, "magnitude", each->magnitude);
    json_close(out, '}');
}

static void put_absorbers(json *out, const results *found, const char *key, quantity kind)
{
    const int is_list = (quantities[kind].holds & HAS_NUMBER) != 0;
    if (is_list)
        json_open(out, key, '[');
    for (size_t i = 0; i < found->counts[FURROW_ABSORBED]; i++) {
        const entry each = result_entry(found, FURROW_ABSORBED, i);
        if (each.quantity == kind)
            json_number(out, is_list ? NULL : key, each.power);
    }
    if (is_list)
        json_close(out, ']');
}

static void put_absorbed(json *out, const results *found)
{
    if (found->counts[FURROW_ABSORBED] == 0) {
        json_number(out, "absorbed", found->summary.incident == FURROW_PLANE ? 0 : NAN);
        return;
    }
    put_absorbers(out, found, "absorbed", QUANTITY_ABSORBED);
    json_open(out, "absorbed_by", '{');
    put_absorbers(out, found, "layers", QUANTITY_ABSORBED_LAYER);
    put_absorbers(out, found, "substrate", QUANTITY_ABSORBED_SUBSTRATE);
    put_absorbers(out, found, "bodies", QUANTITY_ABSORBED_BODY);
    put_absorbers(out, found, "walls", QUANTITY_ABSORBED_WALL);
    json_close(out, '}');
}

static void put_cross_section(json *out, const results *found)
{
    static const char *const parts[] = {"above", "below", "guided"};
    if (found->counts[FURROW_CROSS_SECTION] == 0)
        return;
    json_open(out, "cross_section", '{');
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        json_number(out, parts[i], result_entry(found, FURROW_CROSS_SECTION, i).power);
    json_close(out, '}');
}

static void put_groups(json *out, const results *found)
{
    static const char *const lists[] = {"probes",      "orders",          "far_field",
                                        "transmitted", "far_field_below", "detectors"};
    for (int group = FURROW_PROBES; group <= FURROW_DETECTORS; group++) {
        json_open(out, lists[group], '[');
        for (size_t i = 0; i < found->counts[group]; i++) {
            const entry each = result_entry(found, (furrow_group)group, i);
            put_entry(out, &each, found->derivatives != NULL);
        }
        json_close(out, ']');
    }
    put_absorbed(out, found);
    put_cross_section(out, found);
}

static void put_derivative(json *out, const derivative *each)
{
    json_open(out, each->name, '{');
    json_boolean(out, "converged", !each->cause[0]);
    json_number(out, "error_estimate", each->error_estimate);
    if (each->cause[0])
        json_text(out, "message", each->cause);
    put_groups(out, &each->values);
    json_close(out, '}');
}

void put_results(json *out, const results *found, const derivative_list *derivatives)
{
    put_summary(out, &found->summary);
    put_groups(out, found);
    if (derivatives->count == 0)
        return;
    json_open(out, "derivatives", '{');
    for (size_t i = 0; i < derivatives->count; i++)
        put_derivative(out, &derivatives->each[i]);
    json_close(out, '}');
}
