/* The two halves of a solve in one triangle: loads out to the skeleton, and values back in. */
#include "fem/cell.h"

#include <string.h>

/* Between the signs of the space and the triangle's own. */
static void change_signs(const fw_cell *cell, size_t element, fw_complex *remaining)
{
    const size_t rest = fw_remaining(cell, element);
    double signs[FW_MOST_FUNCTIONS];
    fw_remaining_signs(cell->space, cell->triangles[element], rest, signs);
    for (size_t i = 0; i < rest; i++)
        remaining[i] = fw_cscale(signs[i], remaining[i]);
}

void fw_cell_spread(const fw_cell *cell, const fw_dense *dense, size_t element, fw_complex *load,
                    fw_complex *work, fw_complex *skeleton)
{
    const fw_condensed_element *own = cell->elements + element;
    const size_t n = cell->space->element->size;
    for (size_t i = 0; i < n; i++)
        work[i] = load[own->functions[i]];
    fw_eliminate_forward(dense, own->parts, n, own->eliminated, own->factor, n, 2, &work->re);
    memcpy(load, work, own->eliminated * sizeof *load);
    change_signs(cell, element, work + own->eliminated);
    fw_skeleton_add(cell, element, work + own->eliminated, skeleton);
}

void fw_cell_gather(const fw_cell *cell, const fw_dense *dense, size_t element,
                    const fw_complex *skeleton, const fw_complex *load, fw_complex *work,
                    fw_complex *coefficients)
{
    const fw_condensed_element *own = cell->elements + element;
    const size_t n = cell->space->element->size;
    for (size_t i = 0; i < own->eliminated; i++)
        work[i] = load ? load[i] : fw_c(0, 0);
    fw_skeleton_values(cell, element, skeleton, work + own->eliminated);
    change_signs(cell, element, work + own->eliminated);
    fw_eliminate_backward(dense, own->parts, n, own->eliminated, own->factor, n, 2, &work->re);
    for (size_t i = 0; i < n; i++)
        coefficients[own->functions[i]] = work[i];
}
