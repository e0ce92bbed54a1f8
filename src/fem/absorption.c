/* The power that a cell absorbs: -Im (u^H A u) over each lossy triangle and impedance wall. */
#include "fem/cell.h"

static double real_product(fw_complex a, fw_complex b)
{
    return a.re * b.re + a.im * b.im;
}

static double in_medium(size_t count, const double *loss, const fw_complex *remaining)
{
    double power = 0;
    for (size_t j = 0; j < count; j++) {
        fw_complex sum = fw_cscale(*loss++ / 2, remaining[j]);
        for (size_t i = j + 1; i < count; i++)
            sum = fw_caxpy(sum, *loss++, remaining[i]);
        power += 2 * real_product(sum, remaining[j]);
    }
    return power;
}

/* `remaining` starts at the triangle's first function. */
static double in_wall(const fw_space *space, size_t edge, const fw_complex *remaining)
{
    const double loss = -fw_wall_factor(space, edge).im;
    if (loss == 0)
        return 0;
    const size_t degree = space->element->degree;
    fw_side_mass mass;
    fw_complex values[FW_MAX_DEGREE + 1];
    fw_element_side_mass(space->element, space->mesh, edge, &mass);
    for (size_t i = 0; i <= degree; i++)
        values[i] = fw_cscale(fw_space_sign(space, edge / 3, mass.function[i]),
                              remaining[mass.function[i]]);
    double square = 0;
    for (size_t i = 0; i <= degree; i++)
        for (size_t j = 0; j <= degree; j++)
            square += mass.value[i][j] * real_product(values[i], values[j]);
    return loss * square;
}

void fw_cell_absorption(const fw_cell *cell, const fw_complex *skeleton, double *powers)
{
    const fw_space *space = cell->space;
    for (size_t i = 0; i < cell->count; i++) {
        const size_t triangle = cell->triangles[i];
        const size_t count = fw_remaining(cell, i);
        fw_complex remaining[FW_MOST_FUNCTIONS];
        fw_skeleton_values(cell, i, skeleton, remaining);
        if (cell->elements[i].loss)
            powers[fw_region_of(space, triangle)] +=
                in_medium(count, cell->elements[i].loss, remaining);
        for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
            powers[fw_region_count(space->scene)] +=
                in_wall(space, edge, remaining + count - 3 * space->element->degree);
    }
}
