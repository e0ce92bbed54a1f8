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

/* How numbers are laid out. Derivatives have no phase, and their shares may have any size. */
typedef struct style {
    int digits, width, is_derivative;
} style;

static void print_columns(FILE *file, const entry *first, style form)
{
    const unsigned holds = quantities[first->quantity].holds;
    const int has_value = !isnan(first->value.re);
    if (!(holds & HAS_AMPLITUDE))
        return;
    if (holds & HAS_POWER)
        fprintf(file, " order      angle %*s", form.is_derivative ? form.width : 14, "efficiency");
    else
        fputs(holds & HAS_PLACE ? "           x            z" : "       angle", file);
    if (has_value)
        fprintf(file, "%*s%*s", form.width, "re", form.width, "im");
    fprintf(file, "%*s%s\n", form.width, "magnitude",
            has_value && !form.is_derivative ? "     phase" : "");
}

static void print_power(FILE *file, const entry *each, style form)
{
    const int is_share = each->quantity >= QUANTITY_ABSORBED &&
                         each->quantity <= QUANTITY_ABSORBED_WALL && !form.is_derivative;
    const quantity_rules *rules = &quantities[each->quantity];
    char label[2 * LABEL_WIDTH];
    snprintf(label, sizeof label, rules->holds & HAS_NUMBER ? "%s %.0f" : "%s", rules->label,
             each->number);
    fprintf(file, is_share ? "  %-*s%*.*f\n" : "  %-*s%*.*e\n", LABEL_WIDTH, label, form.width,
            form.digits, each->power);
}

static void print_amplitude(FILE *file, const entry *each, style form)
{
    const unsigned holds = quantities[each->quantity].holds;
    const furrow_complex value = each->value;
    if (holds & HAS_PLACE)
        fprintf(file, "%12.6g %12.6g", each->x, each->z);
    else if (holds & HAS_POWER)
        fprintf(file, form.is_derivative ? "%6.0f %10.4f %*.*e" : "%6.0f %10.4f %*.*f",
                each->number, each->direction, form.is_derivative ? form.width : 14, form.digits,
                each->power);
    else
        fprintf(file, "%12.6g", each->direction);
    if (!isnan(value.re))
        fprintf(file, "%*.*e%*.*e", form.width, form.digits, value.re, form.width, form.digits,
                value.im);
    fprintf(file, "%*.*e", form.width, form.digits, each->magnitude);
    if (!isnan(value.re) && !form.is_derivative)
        fprintf(file, "%10.3f", DEGREES * atan2(value.im, value.re));
    fputc('\n', file);
}

/* `name` is the derivative's, or NULL. Returns whether there was anything to print. */
static int print_group(FILE *file, const results *found, furrow_group group, const char *name,
                       style form)
{
    if (found->counts[group] == 0)
        return 0;
    const entry first = result_entry(found, group, 0);
    if (group == FURROW_ABSORBED && first.power == 0)
        return 0;
    fprintf(file, "\n%s%s%s\n", headings[group], name ? ": derivatives by " : "", name ? name : "");
    print_columns(file, &first, form);
    for (size_t i = 0; i < found->counts[group]; i++) {
        const entry each = result_entry(found, group, i);
        if (quantities[each.quantity].holds & HAS_AMPLITUDE)
            print_amplitude(file, &each, form);
        else if (is_listed(&each))
            print_power(file, &each, form);
    }
    return 1;
}

static int print_groups(FILE *file, const results *found, const char *name)
{
    static const furrow_group order[GROUP_COUNT] = {
        FURROW_PROBES,    FURROW_ORDERS,          FURROW_TRANSMITTED, FURROW_ABSORBED,
        FURROW_FAR_FIELD, FURROW_FAR_FIELD_BELOW, FURROW_DETECTORS,   FURROW_CROSS_SECTION};
    const furrow_summary *summary = &found->summary;
    /* As many digits as the tolerance vouches for. */
    const int digits = summary->paper ? 5 : (int)fmax(3, ceil(-log10(summary->tolerance) - 1e-9));
    const style form = {digits, digits + 9, name != NULL};
    int has_numbers = 0;
    for (size_t i = 0; i < GROUP_COUNT; i++)
        has_numbers |= print_group(file, found, order[i], name, form);
    return has_numbers;
}

static void print_derivative(FILE *file, const derivative *each)
{
    if (each->cause[0] && !isfinite(each->error_estimate)) {
        fprintf(file, "\nNO DERIVATIVES by %s: %s\n", each->name, each->cause);
        return;
    }
    fprintf(file, "\n%s by %s: estimated error %.1e.\n",
            each->cause[0] ? "INACCURATE DERIVATIVES" : "Derivatives", each->name,
            each->error_estimate);
    print_groups(file, &each->values, each->name);
}

void print_results(FILE *file, const results *found, const derivative_list *derivatives)
{
    print_verdict(file, &found->summary);
    if (!print_groups(file, found, NULL))
        fputs("\nThe case asks for no numbers: add a probe or far_field, or use --field.\n", file);
    for (size_t i = 0; i < derivatives->count; i++)
        print_derivative(file, &derivatives->each[i]);
}
