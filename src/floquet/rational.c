#include "floquet/rational.h"

#include "base/elementary.h"

/* In half widths of a panel: no node comes close enough to a pole this near the axis to tell it
 * from a cluster of them, or to see its side. */
#define SHARP 1e-3

void fw_chebyshev_at(size_t count, double u, double *values)
{
    for (size_t j = 0; j < count; j++)
        values[j] = j == 0 ? 1 : j == 1 ? u : 2 * u * values[j - 1] - values[j - 2];
}

void fw_interpolation_fill(size_t count, fw_interpolation *basis)
{
    basis->count = count;
    for (size_t i = 0; i < count; i++) {
        double values[FW_MOST_NODES];
        basis->node[i] = -fw_cos(FW_PI * ((double)i + 0.5) / (double)count);
        fw_chebyshev_at(count, basis->node[i], values);
        for (size_t j = 0; j < count; j++)
            basis->transform[i + count * j] = values[j] * (j ? 2 : 1) / (double)count;
    }
}

/* 1 / |q| at s, but a pole adds only a logarithm to an integral, however near it is. */
static double amplification(const fw_denominator *q, double s, double width)
{
    double product = 1;
    double nearest = HUGE_VAL;
    for (size_t p = 0; p < q->count; p++) {
        const double distance = fw_max(fw_cabs(fw_csub(fw_c(s, 0), q->poles[p].s)), 1e-30);
        product *= q->unit / distance;
        nearest = fw_min(nearest, distance);
    }
    return nearest < width / 40 ? product * nearest / (width / 40) : product;
}

double fw_rational_weight(const fw_interpolation *basis, const fw_sector *sector,
                          const fw_denominator *q, fw_interval span)
{
    const double width = span.to - span.from;
    double sum = 0;
    for (size_t i = 0; i < basis->count + q->count; i++) {
        const double s = i < basis->count ? fw_interval_at(span, basis->node[i])
                                          : q->poles[i - basis->count].s.re;
        if (s > span.from && s < span.to)
            sum += fw_sector_jacobian(sector, s) * amplification(q, s, width);
    }
    return sum * width / (FW_PI * (double)basis->count);
}

double fw_rational_mean(const fw_interpolation *basis, const fw_sector *sector,
                        const fw_denominator *q, fw_interval span, const double *sizes)
{
    const double width = span.to - span.from;
    double sum = 0;
    for (size_t i = 0; i < basis->count; i++) {
        const double s = fw_interval_at(span, basis->node[i]);
        sum += fw_sector_jacobian(sector, s) * amplification(q, s, width) * sizes[i];
    }
    return sum * width / (FW_PI * (double)basis->count);
}

static fw_complex coefficient(const fw_interpolation *basis, size_t j, const fw_complex *factor,
                              const fw_complex *values)
{
    fw_complex sum = {0, 0};
    for (size_t i = 0; i < basis->count; i++)
        sum = fw_caxpy(sum, basis->transform[i + basis->count * j], fw_cmul(factor[i], values[i]));
    return sum;
}

/* The last `tail` coefficients of each series times a factor. */
static void tails(const fw_interpolation *basis, const fw_sketch *sketch, const fw_complex *factor,
                  size_t tail, fw_complex *out)
{
    for (size_t series = 0; series < FW_SERIES; series++)
        for (size_t j = 0; j < tail; j++)
            *out++ = coefficient(basis, basis->count - 1 - j, factor, sketch->value[series]);
}

static fw_complex inner(size_t count, const fw_complex *a, const fw_complex *b)
{
    fw_complex sum = {0, 0};
    for (size_t i = 0; i < count; i++)
        sum = fw_cmadd(sum, fw_conj(a[i]), b[i]);
    return sum;
}

/* The monic polynomial of a degree that makes the tails least, by Gram and Schmidt. */
static void least_tails(const fw_interpolation *basis, fw_sketch *sketch, size_t degree,
                        size_t tail, fw_complex *monic)
{
    const size_t rows = FW_SERIES * tail;
    fw_complex power[FW_MOST_NODES];
    fw_complex polynomial[FW_MOST_POLES + 1][FW_MOST_POLES + 1] = {{{0, 0}}};
    for (size_t c = 0; c <= degree; c++) {
        for (size_t i = 0; i < basis->count; i++)
            power[i] = c ? fw_cscale(basis->node[i], power[i]) : fw_c(1, 0);
        fw_complex *column = sketch->system[c];
        tails(basis, sketch, power, tail, column);
        polynomial[c][c] = fw_c(1, 0);
        for (size_t b = 0; b < c; b++) {
            const fw_complex *earlier = sketch->system[b];
            const double norm = inner(rows, earlier, earlier).re;
            const fw_complex share = fw_cscale(-1 / norm, inner(rows, earlier, column));
            for (size_t i = 0; i < rows; i++)
                column[i] = fw_cmadd(column[i], share, earlier[i]);
            for (size_t i = 0; i <= b; i++)
                polynomial[c][i] = fw_cmadd(polynomial[c][i], share, polynomial[b][i]);
        }
    }
    for (size_t i = 0; i <= degree; i++)
        monic[i] = polynomial[degree][i];
}

/* By the iteration of Weierstrass. */
static void find_roots(size_t degree, const fw_complex *monic, fw_complex *roots)
{
    for (size_t i = 0; i < degree; i++)
        roots[i] = fw_cscale(1.3, fw_cis(0.4 + 2 * FW_PI * (double)i / (double)degree));
    double change = 1;
    for (size_t pass = 0; pass < 100 && change > 1e-26; pass++) {
        change = 0;
        for (size_t i = 0; i < degree; i++) {
            fw_complex value = {1, 0};
            fw_complex others = {1, 0};
            for (size_t j = degree; j-- > 0;) {
                value = fw_cmadd(monic[j], value, roots[i]);
                if (j != i)
                    others = fw_cmul(others, fw_csub(roots[i], roots[j]));
            }
            const fw_complex step = fw_cdiv(value, others);
            roots[i] = fw_csub(roots[i], step);
            change = fw_max(change, fw_cnorm(step) / (1 + fw_cnorm(roots[i])));
        }
    }
}

static void at_nodes(const fw_interpolation *basis, const fw_denominator *q, fw_interval span,
                     fw_complex *factor)
{
    for (size_t i = 0; i < basis->count; i++)
        factor[i] = fw_denominator_at(q, fw_interval_at(span, basis->node[i]));
}

/* With more equations than poles, a small tail is no accident of the fit. */
static double try_degree(const fw_interpolation *basis, const fw_sector *sector, fw_interval span,
                         fw_sketch *sketch, size_t degree, fw_denominator *q)
{
    const size_t tail = degree ? degree + FW_TAIL + 1 : FW_TAIL;
    *q = (fw_denominator){0};
    q->count = degree;
    q->unit = (span.to - span.from) / 2;
    if (degree) {
        fw_complex monic[FW_MOST_POLES + 1];
        fw_complex roots[FW_MOST_POLES];
        least_tails(basis, sketch, degree, tail, monic);
        find_roots(degree, monic, roots);
        for (size_t p = 0; p < degree; p++)
            q->poles[p].s = fw_c(fw_interval_at(span, roots[p].re), q->unit * roots[p].im);
    }
    fw_complex factor[FW_MOST_NODES];
    at_nodes(basis, q, span, factor);
    tails(basis, sketch, factor, tail, sketch->system[0]);
    const double size = sqrt(inner(FW_SERIES * tail, sketch->system[0], sketch->system[0]).re);
    return size * fw_rational_weight(basis, sector, q, span);
}

/* The cell is passive, so the imaginary part of A^-1 is never negative. A pole therefore lies on
 * the side of the axis that the sign of its residue names, even if the fit cannot see the gap. */
static void place_poles(const fw_interpolation *basis, const fw_sector *sector, fw_interval span,
                        const fw_sketch *sketch, double accuracy, fw_denominator *q)
{
    fw_complex factor[FW_MOST_NODES];
    double usual = HUGE_VAL; /* size of the trace */
    at_nodes(basis, q, span, factor);
    for (size_t i = 0; i < basis->count; i++)
        usual = fw_min(usual, fw_cabs(sketch->trace[i]));
    for (size_t p = 0; p < q->count; p++) {
        fw_pole *pole = q->poles + p;
        const double u = fw_interval_local(span, pole->s.re);
        const double blur = sector->leaks ? fw_min(10 * accuracy, 1e-4) : 1e-2;
        if (fabs(u) > 1.01 || fabs(pole->s.im) > fw_max(blur, SHARP) * q->unit)
            continue;
        double chebyshev[FW_MOST_NODES];
        fw_chebyshev_at(basis->count, u, chebyshev);
        fw_complex numerator = {0, 0};
        for (size_t j = 0; j < basis->count; j++)
            numerator =
                fw_caxpy(numerator, chebyshev[j], coefficient(basis, j, factor, sketch->trace));
        const fw_complex residue = fw_cdiv(numerator, fw_denominator_slope(q, p));
        const bool contradicts =
            residue.re * pole->s.im < 0 && fabs(residue.re) > 10 * fabs(pole->s.im) * usual;
        if (fabs(residue.re) > 5 * fabs(residue.im) &&
            (fabs(pole->s.im) <= blur * q->unit || contradicts)) {
            pole->side = residue.re > 0 ? 1 : -1;
            pole->residue = residue.re;
        }
    }
}

double fw_rational_fit(const fw_interpolation *basis, const fw_sector *sector, fw_interval span,
                       fw_sketch *sketch, double scale, double accuracy, fw_denominator *q)
{
    double best = try_degree(basis, sector, span, sketch, 0, q) / scale;
    for (size_t degree = 1; degree <= FW_MOST_POLES && 2 * degree + 5 <= basis->count &&
                            best > fw_rational_bound(q, span, accuracy);
         degree++) {
        fw_denominator other;
        const double error = try_degree(basis, sector, span, sketch, degree, &other) / scale;
        if (error < best) {
            best = error;
            *q = other;
            place_poles(basis, sector, span, sketch, accuracy, q);
        }
    }
    return best;
}

bool fw_has_sharp_pole(const fw_denominator *q, fw_interval span)
{
    for (size_t p = 0; p < q->count; p++) {
        const fw_complex s = q->poles[p].s;
        if (fabs(s.im) <= SHARP * q->unit && s.re > SHARP * q->unit &&
            fabs(fw_interval_local(span, s.re)) <= 1.02)
            return true;
    }
    return fw_denominator_vanishes(q, span.from, span.to);
}

double fw_rational_bound(const fw_denominator *q, fw_interval span, double accuracy)
{
    return fw_has_sharp_pole(q, span) ? accuracy / 1000 : accuracy;
}
