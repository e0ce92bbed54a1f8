/* The power that a cell absorbs: -Im (u^H A u) over each lossy triangle and impedance wall. */
#include "fem/cell.h"

#include "base/elementary.h"

static double in_medium(size_t count, const double *loss, const fw_complex *remaining)
{
    double power = 0;
    for (size_t j = 0; j < count; j++) {
        fw_complex sum = fw_cscale(*loss++ / 2, remaining[j]);
        for (size_t i = j + 1; i < count; i++)
            sum = fw_caxpy(sum, *loss++, remaining[i]);
        power += 2 * fw_cmul(fw_conj(remaining[j]), sum).re;
    }
    return power;
}

size_t fw_sole_absorber(const fw_space *space, size_t index)
{
    size_t first = FW_NONE, last = 0;
    for (size_t i = space->cell_start[index]; i < space->cell_start[index + 1]; i++) {
        const size_t triangle = space->triangles[i];
        if (fw_is_lossy(fw_medium_of(space, triangle))) {
            first = fw_smaller(first, fw_region_of(space, triangle));
            last = fw_larger(last, fw_region_of(space, triangle));
        }
        for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
            if (fw_wall_factor(space, edge).im != 0) {
                last = fw_region_count(space->scene);
                first = fw_smaller(first, last);
            }
    }
    return first == last ? first : FW_NONE;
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
                fw_wall_absorption(space, edge, remaining + count - 3 * space->element->degree);
    }
}
