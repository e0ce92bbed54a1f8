#include "cli/paper/run.h"

#include "cli/base/report.h"
#include "cli/paper/published.h"

#include <math.h>
#include <string.h>

const char *const preconditioner_names[] = {"condensed", "ilu0", NULL};

/* The library names the keys of a case file, which are options here. */
static int outcome(const session *work, furrow_status status)
{
    static const char *const names[][2] = {{"mesh_size:", "--mesh-size:"},
                                           {"bloch_points:", "--bloch-points:"}};
    const char *message = furrow_message(work->context);
    for (size_t i = 0; status == FURROW_BAD_INPUT && i < COUNT_OF(names); i++)
        if (strncmp(message, names[i][0], strlen(names[i][0])) == 0)
            return fail(EXIT_BAD_INPUT, "%s%s", names[i][1], message + strlen(names[i][0]));
    return library_outcome(work->context, status);
}

static int solve_system(session *work, furrow_system *system, paper_run *run)
{
    furrow_complex *solution = NULL;
    furrow_iteration iteration = {.size = sizeof iteration, .tolerance = run->tolerance};
    furrow_status status = furrow_system_vector(system, &solution);
    if (status == FURROW_OK)
        status = furrow_system_solve(system, (furrow_preconditioner)run->preconditioner, solution,
                                     &iteration);
    const int code = outcome(work, status);
    if (code != EXIT_OK && code != EXIT_NOT_CONVERGED)
        return code;
    status = furrow_system_error(system, solution, &run->error);
    if (status != FURROW_OK)
        return outcome(work, status);
    run->solved = 1;
    run->converged = code == EXIT_OK;
    run->unknowns = furrow_system_size(system);
    run->nodes = furrow_system_nodes(system);
    run->iterations = iteration.iterations;
    run->residual = iteration.residual;
    return code;
}

int paper_solve(session *work, paper_run *run)
{
    const double start = seconds();
    furrow_system *system = NULL;
    int code = outcome(work, furrow_system_example(work->context, (int)run->example,
                                                   run->bloch_points, run->mesh_size, &system));
    if (!code)
        code = solve_system(work, system, run);
    furrow_system_free(system);
    run->seconds = seconds() - start;
    progress_erase();
    return code;
}

double paper_published_error(const paper_run *run)
{
    for (size_t n = 0; n < TABLE_SIDE; n++) {
        for (size_t h = 0; h < TABLE_SIDE; h++) {
            const double error = published_errors[run->example - 1][n][h];
            if (table_bloch_points[n] == run->bloch_points &&
                (float)table_mesh_sizes[h] == (float)run->mesh_size && error > 0)
                return error;
        }
    }
    return NAN;
}

void paper_run_json(json *out, const paper_run *run)
{
    json_number(out, "example", (double)run->example);
    json_number(out, "bloch_points", (double)run->bloch_points);
    json_number(out, "mesh_size", run->mesh_size);
    json_text(out, "preconditioner", preconditioner_names[run->preconditioner]);
    json_boolean(out, "converged", run->converged);
    json_number(out, "error", run->error);
    json_number(out, "published_error", paper_published_error(run));
    json_number(out, "unknowns", (double)run->unknowns);
    json_number(out, "nodes", (double)run->nodes);
    json_number(out, "iterations", (double)run->iterations);
    json_number(out, "residual", run->residual);
}
