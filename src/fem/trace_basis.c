/* The basis is a sine series, which is orthogonal as it stands, and a few more waves that repair
 * its slow convergence at the ends. The work is done on derivatives, as Legendre coefficients on
 * each part of the edge, where the plain dot product is the one that the element
 * projection keeps. */
#include "fem/trace_basis.h"

#include "base/bessel.h"
#include "base/elementary.h"
#include "mesh/mapping.h"

#define SAFETY 0.1 /* the share of the accuracy that the basis may use up */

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

/* The function with a given derivative that starts from 0. */
static void integrate(const fw_trace *trace, const double *derivative, double scale, double *out)
{
    double value = 0;
    const size_t degree = trace->degree;
    for (size_t part = 0; part < trace->parts; part++) {
        *out++ = value;
        for (size_t m = 1; m < degree; m++)
            *out++ = scale * derivative[part * degree + m];
        value += sqrt(2.0) * scale * derivative[part * degree];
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
    const size_t rows = trace->parts * trace->degree;
    fw_dense *dense = NULL;
    double *columns = NULL;
    double *work = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, columns, rows * (wanted.sines + wanted.repairs));
    FW_NEW_RAW(scratch, work, wanted.sines + wanted.repairs);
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
    basis->own = count; /* the constant slope stands for the left end */
    FW_NEW(pool, basis->vectors, (rows + 1) * (count + 1));
    for (size_t i = 1; i < count; i++) {
        const double scale = sqrt((double)i / (double)trace->parts); /* to an energy near 1 */
        integrate(trace, columns + rows * i, scale, basis->vectors + (rows + 1) * i);
    }
    for (size_t part = 0; part <= trace->parts; part++) {
        double *vertex = basis->vectors + part * trace->degree;
        vertex[0] = (double)(trace->parts - part) / (double)trace->parts;
        vertex[(rows + 1) * count] = (double)part / (double)trace->parts;
    }
    return FURROW_OK;
}

static size_t fewest_pieces(size_t parts)
{
    return (parts + FW_LONGEST_PIECE - 1) / FW_LONGEST_PIECE;
}

size_t fw_trace_parts(size_t wanted)
{
    const size_t pieces = fw_larger(fewest_pieces(wanted), 1);
    return (wanted + pieces - 1) / pieces * pieces;
}

double fw_trace_limit(double k, double distance, double accuracy)
{
    return fw_hypot(k, 0.7 * fw_log(accuracy) / distance);
}

static plan plan_of(double k, double limit, double accuracy)
{
    const double own = SAFETY * accuracy;
    return (plan){(size_t)(limit / FW_PI) + 1, 2 * (size_t)(2 - 1.3 * fw_log10(own)),
                  k + 0.4 * (limit - k), fw_max(own, 1e-13)};
}

/* About half of the repairs are new. A fifth must be saved to repay the work. */
size_t fw_trace_saving(size_t parts, size_t degree, double limit, double accuracy)
{
    const plan wanted = plan_of(limit, limit, accuracy);
    const size_t size = wanted.sines + wanted.repairs / 2, fine = parts * degree - 1;
    return 5 * size > 4 * fine ? 0 : fine - size;
}

fw_status fw_trace_basis_new(fw_pool *pool, size_t parts, size_t degree, double k, double limit,
                             double accuracy, fw_trace_basis *basis)
{
    size_t pieces = fewest_pieces(parts);
    while (parts % pieces != 0)
        pieces--;
    const fw_trace piece = {0, 1, parts / pieces, degree};
    const plan wanted = plan_of(k / (double)pieces, limit / (double)pieces, accuracy);
    if (!fw_trace_saving(piece.parts, degree, limit / (double)pieces, accuracy)) {
        *basis = (fw_trace_basis){degree, parts, 1, degree, NULL};
        return FURROW_OK;
    }
    *basis = (fw_trace_basis){degree, pieces, piece.parts, 0, NULL};
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, build(pool, &scratch, &piece, wanted, basis));
}
