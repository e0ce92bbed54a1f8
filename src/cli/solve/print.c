#include "cli/solve/print.h"

#include <math.h>

#define DEGREES 57.29577951308232
#define LABEL_WIDTH 30

static const char *const headings[GROUP_COUNT] = {"Total field at the probes",
                                                  "Orders of the grating without a defect",
                                                  "Far field",
                                                  "Transmitted orders",
                                                  "Far field below",
                                                  "Power through the detectors",
                                                  "Share that the grating without a defect absorbs",
                                                  "Cross section of the defect"};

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

static void print_columns(FILE *file, const entry *first, int digits)
{
    const unsigned holds = quantities[first->quantity].holds;
    const int width = digits + 9;
    if (!(holds & HAS_AMPLITUDE))
        return;
    fputs(holds & HAS_PLACE   ? "           x            z"
          : holds & HAS_POWER ? " order      angle     efficiency"
                              : "       angle",
          file);
    if (isnan(first->value.re))
        fprintf(file, "%*s\n", width, "magnitude");
    else
        fprintf(file, "%*s%*s%*s%10s\n", width, "re", width, "im", width, "magnitude", "phase");
}

static void print_power(FILE *file, const entry *each, int digits)
{
    const int is_share =
        each->quantity >= QUANTITY_ABSORBED && each->quantity <= QUANTITY_ABSORBED_WALL;
    const quantity_rules *rules = &quantities[each->quantity];
    char label[2 * LABEL_WIDTH];
    snprintf(label, sizeof label, rules->holds & HAS_NUMBER ? "%s %.0f" : "%s", rules->label,
             each->number);
    fprintf(file, is_share ? "  %-*s%*.*f\n" : "  %-*s%*.*e\n", LABEL_WIDTH, label, digits + 9,
            digits, each->power);
}

static void print_amplitude(FILE *file, const entry *each, int digits)
{
    const unsigned holds = quantities[each->quantity].holds;
    const int width = digits + 9;
    if (holds & HAS_PLACE)
        fprintf(file, "%12.6g %12.6g", each->x, each->z);
    else if (holds & HAS_POWER)
        fprintf(file, "%6.0f %10.4f %14.*f", each->number, each->direction, digits, each->power);
    else
        fprintf(file, "%12.6g", each->direction);
    if (isnan(each->value.re))
        fprintf(file, "%*.*e\n", width, digits, each->magnitude);
    else
        fprintf(file, "%*.*e%*.*e%*.*e%10.3f\n", width, digits, each->value.re, width, digits,
                each->value.im, width, digits, each->magnitude,
                DEGREES * atan2(each->value.im, each->value.re));
}

/* Returns whether there was anything to print. */
static int print_group(FILE *file, const results *found, furrow_group group, int digits)
{
    if (found->counts[group] == 0)
        return 0;
    const entry first = result_entry(found, group, 0);
    if (group == FURROW_ABSORBED && first.power == 0)
        return 0;
    fprintf(file, "\n%s\n", headings[group]);
    print_columns(file, &first, digits);
    for (size_t i = 0; i < found->counts[group]; i++) {
        const entry each = result_entry(found, group, i);
        if (quantities[each.quantity].holds & HAS_AMPLITUDE)
            print_amplitude(file, &each, digits);
        else if (is_listed(&each))
            print_power(file, &each, digits);
    }
    return 1;
}

void print_results(FILE *file, const results *found)
{
    static const furrow_group order[GROUP_COUNT] = {
        FURROW_PROBES,    FURROW_ORDERS,          FURROW_TRANSMITTED, FURROW_ABSORBED,
        FURROW_FAR_FIELD, FURROW_FAR_FIELD_BELOW, FURROW_DETECTORS,   FURROW_CROSS_SECTION};
    const furrow_summary *summary = &found->summary;
    /* As many digits as the tolerance vouches for. */
    const int digits = summary->paper ? 5 : (int)fmax(3, ceil(-log10(summary->tolerance) - 1e-9));
    int has_numbers = 0;
    print_verdict(file, summary);
    for (size_t i = 0; i < GROUP_COUNT; i++)
        has_numbers |= print_group(file, found, order[i], digits);
    if (!has_numbers)
        fputs("\nThe case asks for no numbers: add a probe or far_field, or use --field.\n", file);
}
