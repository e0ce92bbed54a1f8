#include "fem/dtn.h"

#include "base/bessel.h"
#include "base/elementary.h"
#include "mesh/mapping.h"

/* Products after which a phase is computed anew, before their error grows. */
#define FRESH_PHASE 16

fw_phases fw_phases_from(double first, double step, size_t count)
{
    return (fw_phases){first, step, {1, 0}, count > 1 ? fw_cis(step) : fw_c(1, 0), 0};
}

fw_complex fw_next_phase(fw_phases *phases)
{
    const double angle = phases->first + phases->step * (double)phases->index;
    if (phases->index++ % FRESH_PHASE != 0)
        phases->last = fw_cmul(phases->last, phases->turn);
    else
        phases->last = angle == 0 ? fw_c(1, 0) : fw_cis(angle);
    return phases->last;
}

/* The integral of P_n(s) exp(-i w s) over [-1, 1] is 2 (-i)^n j_n(w). */
void fw_dtn_row(const fw_trace *trace, double xi, fw_complex *row, size_t stride)
{
    const size_t degree = trace->degree;
    const double half = trace->width / (double)(2 * trace->parts);
    double j[FW_MAX_DEGREE + 1];
    fw_spherical_bessel(xi * half, degree + 1, j);
    fw_complex local[FW_MAX_DEGREE + 1]; /* of one part, centred on x = 0 */
    local[0] = fw_c(half * j[0], half * j[1]);
    local[degree] = fw_conj(local[0]);
    for (size_t n = 2; n <= degree; n++) {
        const double size = half * (j[n] + j[n - 2]) * sqrt(2 / (double)(2 * n - 1));
        const double value = n % 4 == 1 || n % 4 == 2 ? -size : size;
        local[n - 1] = n % 2 ? fw_c(0, value) : fw_c(value, 0);
    }
    row[0] = fw_c(0, 0);
    fw_phases phases = fw_phases_from(-xi * (trace->left + half), -2 * xi * half, trace->parts);
    for (size_t part = 0; part < trace->parts; part++, row += degree * stride) {
        const fw_complex phase = fw_next_phase(&phases);
        row[0] = fw_cmadd(row[0], phase, local[0]);
        for (size_t m = 1; m <= degree; m++)
            row[m * stride] = fw_cmul(phase, local[m]);
    }
}

void fw_dtn_subtract(const fw_dense *dense, size_t modes, size_t size, const fw_complex *rows,
                     const fw_complex *symbol, fw_complex *scaled, fw_complex *a, size_t lda)
{
    for (size_t m = 0; m < size; m++)
        for (size_t n = 0; n < modes; n++)
            scaled[n + m * modes] = fw_cmul(symbol[n], rows[n + m * modes]);
    fw_cgemm(dense, FW_SUBTRACT, FW_ADJOINT, FW_PLAIN, size, size, modes, rows, modes, scaled,
             modes, a, lda);
}

fw_complex fw_beta(double k_minus_xi, double k_plus_xi)
{
    const double square = k_minus_xi * k_plus_xi;
    return square >= 0 ? fw_c(sqrt(square), 0) : fw_c(0, sqrt(-square));
}
