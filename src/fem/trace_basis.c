/* The basis is a sine series, which is orthogonal as it stands, and a few more waves that repair
 * its slow convergence at the ends. The work is done on derivatives, as Legendre coefficients on
 * each part of the edge, where the plain dot product is the one that the element projection keeps.
 */
#include "fem/trace_basis.h"

#include "base/bessel.h"
#include "base/elementary.h"
#include "mesh/mapping.h"

#include <string.h>

/* Returns the length that it had. */
static double normalise(size_t count, double *vector)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += vector[i] * vector[i];
    const double length = sqrt(sum);
    for (size_t i = 0; length > 0 && i < count; i++)
        vector[i] /= length;
    return length;
}

/* cos(xi x + shift) over the unit interval, with length 1. */
static void put_wave(const fw_trace *trace, double xi, double shift, double *out)
{
    const double half = 0.5 / (double)trace->parts;
    double j[FW_MAX_DEGREE];
    fw_spherical_bessel(xi * half, trace->degree, j);
    for (size_t part = 0; part < trace->parts; part++) {
        fw_complex phase = fw_cis(xi * half * (double)(2 * part + 1) + shift);
        for (size_t m = 0; m < trace->degree; m++, phase = fw_ctimes_i(phase))
            out[part * trace->degree + m] = sqrt((double)m + 0.5) * j[m] * phase.re;
    }
    normalise(trace->parts * trace->degree, out);
}

/* Take the earlier columns out of column `count`, again and again since they are only nearly
 * orthogonal. Returns the share of it that was new. */
static double orthogonalise(const fw_dense *dense, size_t rows, size_t count, double *columns,
                            double *work)
{
    double *column = columns + rows * count;
    double share = 1;
    double length = 0;
    while (length < 0.9 && share > 1e-15) {
        fw_gemm(dense, FW_SET, FW_TRANSPOSE, FW_PLAIN, count, 1, rows, columns, rows, column, rows,
                work, count);
        fw_gemm(dense, FW_SUBTRACT, FW_PLAIN, FW_PLAIN, rows, 1, count, columns, rows, work, count,
                column, rows);
        length = normalise(rows, column);
        share *= length;
    }
    return share;
}

/* The function with a given derivative that starts from 0, without its two ends. */
static void integrate(const fw_trace *trace, const double *derivative, double scale, double *out)
{
    double value = 0;
    const size_t degree = trace->degree;
    for (size_t part = 0; part < trace->parts; part++) {
        for (size_t m = 1; m < degree; m++)
            *out++ = scale * derivative[part * degree + m];
        value += sqrt(2.0) * scale * derivative[part * degree];
        if (part + 1 < trace->parts)
            *out++ = value;
    }
}

typedef struct plan {
    size_t sines, repairs;
    double reach; /* of the repairs */
    double accuracy;
} plan;

static fw_status build(fw_pool *pool, fw_pool *scratch, const fw_trace *trace, plan wanted,
                       fw_trace_basis *basis)
{
    const size_t rows = basis->fine + 1;
    fw_dense *dense = NULL;
    double *columns = NULL;
    double *work = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, columns, rows * (wanted.sines + wanted.repairs + 2));
    FW_NEW_RAW(scratch, work, wanted.sines + wanted.repairs + 2);
    size_t count = 0;
    for (; count < wanted.sines; count++)
        put_wave(trace, FW_PI * (double)count, 0, columns + rows * count);
    for (size_t i = 0; i < wanted.repairs; i++) {
        const double spread =
            wanted.reach * fw_cos(FW_PI / 2 * ((double)i + 0.5) / (double)wanted.repairs);
        const double xi = FW_PI * (2 * floor(spread / (2 * FW_PI)) + 1 + (double)(i % 2));
        put_wave(trace, xi, FW_PI / 2, columns + rows * count);
        count += orthogonalise(dense, rows, count, columns, work) > wanted.accuracy;
    }
    for (size_t end = 0; end < 2;
         end++) { /* the hats at the ends, which let a wave not vanish there */
        double *column = memset(columns + rows * count, 0, rows * sizeof *columns);
        column[end * (rows - trace->degree)] = 1;
        count += orthogonalise(dense, rows, count, columns, work) > wanted.accuracy;
    }
    basis->size = count - 1; /* all but the constant slope */
    FW_NEW_RAW(pool, basis->vectors, basis->fine * basis->size);
    for (size_t i = 1; i < count; i++) {
        const double scale = sqrt((double)i / (double)trace->parts); /* to an energy near 1 */
        integrate(trace, columns + rows * i, scale, basis->vectors + basis->fine * (i - 1));
    }
    return FURROW_OK;
}

fw_status fw_trace_basis_new(fw_pool *pool, const fw_trace *trace, double k, double limit,
                             double accuracy, fw_trace_basis *basis)
{
    const size_t fine = trace->parts * trace->degree - 1;
    const plan wanted = {(size_t)(limit / FW_PI) + 1, 2 * (size_t)(2 - 1.3 * fw_log10(accuracy)),
                         k + 0.4 * (limit - k), fw_max(accuracy, 1e-13)};
    *basis = (fw_trace_basis){fine, fine, NULL};
    if (5 * (wanted.sines + wanted.repairs / 2) > 4 * fine)
        return FURROW_OK;
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, build(pool, &scratch, trace, wanted, basis));
}

void fw_trace_basis_apply(const fw_trace_basis *basis, const fw_dense *dense, bool expand,
                          size_t rows, const double *in, double *out)
{
    if (!basis->vectors)
        memcpy(out, in, rows * basis->fine * sizeof *out);
    else
        fw_gemm(dense, FW_SET, FW_PLAIN, expand ? FW_TRANSPOSE : FW_PLAIN, rows,
                expand ? basis->fine : basis->size, expand ? basis->size : basis->fine, in, rows,
                basis->vectors, basis->fine, out, rows);
}
