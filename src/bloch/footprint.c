#include "bloch/footprint.h"

#include "base/elementary.h"

/* The doubles that a cell keeps, and those that it needs only while it is condensed. Nested
 * dissection fills in about p^2 log2(t) for each of t triangles. */
static void add_cell(const fw_space *space, size_t index, double *kept, double *passing)
{
    const double p = (double)space->element->degree;
    const double n = (double)space->element->size;
    const double triangles = (double)(space->cell_start[index + 1] - space->cell_start[index]);
    const double shared = (double)(space->outer - (space->periods + 1) * space->ports);
    const double outer = (double)(space->ports + space->side) + 2 * shared / (double)space->periods;
    double irregular = 0;
    for (size_t i = space->cell_start[index]; i < space->cell_start[index + 1]; i++)
        irregular += !fw_is_on_lattice(space->mesh, space->triangles[i]);
    const double originals = fw_min(triangles, irregular + 32);
    *kept += originals * n * (n - 3 * p + 1) +
             triangles * p * p * (6 + 1.6 * fw_log(triangles + 1) / fw_log(2));
    *passing = fw_max(*passing, p * p * (9 * originals + 16 * triangles) + 3.5 * outer * outer);
}

double fw_footprint(const fw_level *level, const fw_problem *problem)
{
    const double periods = (double)level->layout->periods;
    const double threads = (double)level->pool.context->options.threads;
    const fw_element *element = &level->element;
    double kept = (double)(element->size * (3 * element->points + 4 * element->size) +
                           level->band.fine * level->band.size);
    double passing = 0;
    for (size_t i = 0; i < (periods > 0 ? 2U : 1U); i++)
        for (size_t cell = 0; cell < level->spaces[i].periods; cell++)
            add_cell(level->spaces + i, cell, &kept, &passing);
    const double side = (double)level->spaces[0].side;
    const double shared = periods > 1
                              ? (double)(level->spaces[1].outer -
                                         (level->layout->periods + 1) * level->spaces[1].ports) /
                                    (periods - 1)
                              : 0;
    const double n = side + (double)level->band.size + 4;
    const double tile = n + side + 2 * shared;
    const double rows = level->band_limit / FW_PI * (double)level->band.fine;
    kept += (periods + 1) * tile * tile + 2 * periods * tile * tile +
            2 * (2 * periods + 2) * n * n + 5 * rows;
    if (periods > 0 || problem->incident.kind != FURROW_PLANE) {
        const double iterations = periods > 0 ? 2 * 125 * (periods + 1) * (n + shared) : 0;
        const double spectra = 2 * (8 + periods) * 8 * FW_MOST_NODES * n;
        passing = fw_max(passing, 2 * FW_MOST_NODES * n * (n + level->band_limit / FW_PI) +
                                      fw_max(iterations, spectra));
    }
    const double outputs = 16 * (double)(problem->probe_count + problem->angle_count);
    return 1.2 * sizeof(double) * (kept + passing + outputs + threads * (6e4 + 3 * rows));
}

double fw_rough_footprint(const fw_problem *problem, const fw_layout *layout)
{
    const double degree = 4 - fw_log10(problem->tolerance);
    const double columns = (double)layout->columns;
    const double depth = layout->top - (layout->lowest + layout->highest) / 2;
    return 500 * degree * degree * (2 * columns * columns * depth + 100) *
           (double)(layout->periods + 1);
}
