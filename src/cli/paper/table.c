#include "cli/paper/table.h"

#include "cli/base/claims.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"
#include "cli/paper/published.h"

#include <math.h>

/* Row n and column h cost about 2^(n + 2 h) times what the first cell does. */
#define QUICK_COST 6
#define QUICK_COST_OF_ILU 1

typedef struct table {
    size_t example;
    paper_run cell[TABLE_SIDE][TABLE_SIDE]; /* by N and h */
} table;

static double published(const table *t, size_t n, size_t h)
{
    return published_errors[t->example - 1][n][h];
}

/* NaN unless both cells exist and have converged. */
static double observed_rate(const paper_run *coarse, const paper_run *fine, double doublings)
{
    return coarse && coarse->converged && fine->converged
               ? log2(coarse->error / fine->error) / doublings
               : NAN;
}

static void print_heading(const table *t)
{
    printf("Example %zu of Lechleiter and Zhang: relative L2 error in the cell.\n"
           "A rate is the order of convergence from the cell with half the N, or twice the h.\n\n"
           "   N     h   unknowns     error published ratio  rate N rate h steps residual"
           "  seconds published\n",
           t->example);
}

static void print_optional(int width, const char *format, double value)
{
    char text[32] = "-";
    if (isfinite(value))
        snprintf(text, sizeof text, format, value);
    printf(" %*s", width, text);
}

static void print_row(const table *t, size_t n, size_t h)
{
    const paper_run *run = &t->cell[n][h];
    const double then = published_seconds[t->example - 1][n][h];
    printf("%4zu %5.2f %10zu %9.2e %9.2e %5.2f", run->bloch_points, run->mesh_size, run->unknowns,
           run->error, published(t, n, h), run->error / published(t, n, h));
    print_optional(7, "%.2f", observed_rate(n ? &t->cell[n - 1][h] : NULL, run, 1));
    print_optional(6, "%.2f", observed_rate(h ? &t->cell[n][h - 1] : NULL, run, 1));
    printf(" %5zu %8.1e %8.2f", run->iterations, run->residual, run->seconds);
    print_optional(9, "%g", then > 0 ? then : NAN);
    puts(run->converged ? "" : "  not converged");
}

/* Along h = c / sqrt(N), a step is two rows down and one column to the right. */
static void print_balanced_rates(const table *t)
{
    const char *heading = "\nOrder in 1/N along h = c / sqrt(N):\n";
    for (size_t h = 0; h + 1 < TABLE_SIDE; h++) {
        const size_t steps = h + 2 < TABLE_SIDE && t->cell[4][h + 2].converged ? 2 : 1;
        const paper_run *first = &t->cell[0][h];
        const paper_run *last = &t->cell[2 * steps][h + steps];
        const double rate = observed_rate(first, last, 2 * (double)steps);
        if (isnan(rate))
            continue;
        printf("%s  from N = %zu, h = %.2f to N = %3zu, h = %.2f: %.2f, published %.2f\n", heading,
               first->bloch_points, first->mesh_size, last->bloch_points, last->mesh_size, rate,
               log2(published(t, 0, h) / published(t, 2 * steps, h + steps)) / (2 * (double)steps));
        heading = "";
    }
}

static void print_json(const table *t, int converged)
{
    json out = {begin_printing(), 0, 0};
    json_open(&out, NULL, '{');
    json_number(&out, "format", 1);
    json_number(&out, "table", (double)t->example);
    json_boolean(&out, "converged", converged);
    json_open(&out, "cells", '[');
    for (size_t h = 0; h < TABLE_SIDE; h++) {
        for (size_t n = 0; n < TABLE_SIDE; n++) {
            if (!t->cell[n][h].solved)
                continue;
            json_open(&out, NULL, '{');
            paper_run_json(&out, &t->cell[n][h]);
            json_close(&out, '}');
        }
    }
    json_close(&out, ']');
    json_close(&out, '}');
}

/* One panel's curves: for each fixed h or N, ours and the published one. */
typedef struct curves {
    double x[TABLE_SIDE], y[2 * TABLE_SIDE][TABLE_SIDE];
    char labels[TABLE_SIDE][32];
    plot_series series[2 * TABLE_SIDE];
} curves;

static plot_panel fill_panel(const table *t, int against_h, curves *c)
{
    size_t count = 0;
    for (size_t fixed = 0; fixed < TABLE_SIDE; fixed++) {
        if (!against_h && !(published(t, 0, fixed) > 0))
            continue;
        for (size_t i = 0; i < TABLE_SIDE; i++) {
            const size_t n = against_h ? fixed : i;
            const size_t h = against_h ? i : fixed;
            c->x[i] = against_h ? table_mesh_sizes[i] : (double)table_bloch_points[i];
            c->y[count][i] = t->cell[n][h].converged ? t->cell[n][h].error : NAN;
            c->y[count + 1][i] = published(t, n, h);
        }
        snprintf(c->labels[fixed], sizeof c->labels[fixed], "%s = %g", against_h ? "N" : "h",
                 against_h ? (double)table_bloch_points[fixed] : table_mesh_sizes[fixed]);
        for (size_t theirs = 0; theirs < 2; theirs++, count++)
            c->series[count] =
                (plot_series){.label = theirs ? NULL : c->labels[fixed],
                              .count = TABLE_SIDE,
                              .x = c->x,
                              .y = c->y[count],
                              .style = theirs ? PLOT_DASHED | PLOT_RINGS : PLOT_LINE | PLOT_MARKERS,
                              .colour = fixed};
    }
    return (plot_panel){.x = {.label = against_h ? "mesh size h" : "Bloch points N", .is_log = 1},
                        .y = {.label = "relative L2 error", .is_log = 1},
                        .series_count = count,
                        .series = c->series};
}

static int write_plot(const table *t, const char *path)
{
    curves data[2];
    plot_panel panels[2] = {fill_panel(t, 0, &data[0]), fill_panel(t, 1, &data[1])};
    char title[64];
    snprintf(title, sizeof title, "Example %zu: Furrow (solid) and published (dashed)", t->example);
    panels[0].title = title;
    return output_plot(path, COUNT_OF(panels), panels);
}

static int is_chosen(const arguments *line, const paper_run *model, size_t n, size_t h)
{
    const size_t first = published_errors[model->example - 1][0][0] > 0 ? 0 : 1;
    if (h < first || argument(line, "--all"))
        return h >= first;
    return model->preconditioner == FURROW_ILU0 ? n + 2 * (h - first) <= QUICK_COST_OF_ILU
                                                : n + 2 * h <= QUICK_COST;
}

/* Rows are printed as they come. The first cell that fails or does not converge is the last. */
static int run_cells(session *work, const arguments *line, const paper_run *model, table *t)
{
    const int as_text = !argument(line, "--json");
    size_t left_out = 0;
    if (as_text)
        print_heading(t);
    for (size_t i = 0; i < (size_t)TABLE_SIDE * TABLE_SIDE; i++) {
        const size_t n = i % TABLE_SIDE;
        const size_t h = i / TABLE_SIDE;
        if (!is_chosen(line, model, n, h)) {
            left_out += published(t, n, h) > 0;
            continue;
        }
        paper_run *run = &t->cell[n][h];
        *run = *model;
        run->bloch_points = table_bloch_points[n];
        run->mesh_size = table_mesh_sizes[h];
        snprintf(work->task, sizeof work->task, "N = %zu, h = %g", run->bloch_points,
                 run->mesh_size);
        const int code = paper_solve(work, run);
        if (run->solved && as_text)
            print_row(t, n, h);
        if (flush_results())
            return EXIT_RESOURCE;
        if (code)
            return code;
    }
    if (as_text)
        print_balanced_rates(t);
    if (left_out && !flush_results())
        note("%zu slower cells were left out; --all runs them too", left_out);
    return EXIT_OK;
}

int paper_table(session *work, const arguments *line, const paper_run *model)
{
    const char *plot = argument(line, "--plot");
    table t = {.example = model->example};
    int code = output_check_as("--plot", plot, ".svg");
    if (!code)
        code = run_cells(work, line, model, &t);
    if (code != EXIT_OK && code != EXIT_NOT_CONVERGED)
        return code;
    if (argument(line, "--json"))
        print_json(&t, code == EXIT_OK);
    const int written = plot ? write_plot(&t, plot) : EXIT_OK;
    return written ? written : code;
}
