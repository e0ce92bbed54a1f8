/* Element matrices by sum factorisation: first over s for each pair of families, then over eta for
 * each pair of functions. That takes degree^5 operations, where plain quadrature takes degree^6. */
#include "fem/element.h"

#include "base/elementary.h"

#include <string.h>

/* The factors of u_xi v_xi, of u_xi v_eta + u_eta v_xi, of u_eta v_eta and of u v. */
typedef struct reference_form {
    double factor[4];
} reference_form;

/* Tables over eta, each `rows` high. */
typedef struct room {
    double *factors;  /* for each s, of the products of f' g, f g, f g', and of f' g with f g' */
    double *sums;     /* for each pair of families, of g g, then of g g', then of g' g' */
    double *weighted; /* what g and g' of one family multiply, for each function */
    double *block;
    double *matrices; /* two, and three vectors */
    bool has_slopes;  /* the form is more than a mass */
} room;

static size_t lay_out(const fw_element *element, size_t offsets[4])
{
    const size_t rows = element->rows, n = element->size;
    offsets[0] = 4 * rows * element->order;
    offsets[1] = offsets[0] + 3 * rows * element->families * element->families;
    offsets[2] = offsets[1] + 2 * rows * n;
    offsets[3] = offsets[2] + element->degree * n;
    return offsets[3] + 2 * n * n + 3 * n;
}

size_t fw_element_workspace(const fw_element *element)
{
    size_t offsets[4];
    return lay_out(element, offsets) + 4 * element->points;
}

/* The forms at the points come first in the workspace. */
static room room_in(const fw_element *element, double *workspace)
{
    size_t offsets[4];
    double *start = workspace + 4 * element->points;
    (void)lay_out(element, offsets);
    return (room){
        start, start + offsets[0], start + offsets[1], start + offsets[2], start + offsets[3],
        true};
}

/* With r = 1 + s and t = 1 - eta, u_xi = (2 / t) f' g and u_eta = f g' + (r / t) f' g. */
static void collapse(const fw_element *element, const reference_form *forms, double stiffness,
                     double mass, double *factors)
{
    const size_t order = element->order, rows = element->rows, table = rows * order;
    memset(factors, 0, 4 * table * sizeof *factors);
    for (size_t row = 0, q = 0; row < order; row++) {
        const double over = 1 / (1 - element->eta[q]);
        for (size_t i = 0; i < order; i++, q++) {
            const double *form = forms[q].factor;
            const double r = 1 + element->nodes[i], weight = stiffness * element->weight[q];
            const double mixed = 2 * form[1] + r * form[2];
            double *out = factors + row + rows * i;
            out[0] = weight * over * over * (4 * form[0] + r * (2 * form[1] + mixed));
            out[table] = mass * element->weight[q] * form[3];
            out[2 * table] = weight * form[2];
            out[3 * table] = weight * over * mixed;
        }
    }
}

static void sum_over_s(const fw_element *element, const fw_dense *dense, const room *work)
{
    const size_t order = element->order, rows = element->rows, table = rows * order;
    const size_t pairs = element->families * element->families;
    const size_t skipped = work->has_slopes ? 0 : order;
    fw_gemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, rows, pairs, 2 * order - skipped,
            work->factors + rows * skipped, rows, element->products + skipped, 3 * order,
            work->sums, rows);
    if (!work->has_slopes)
        return;
    fw_gemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, rows, pairs, order, work->factors + 3 * table, rows,
            element->products + 2 * order, 3 * order, work->sums + rows * pairs, rows);
    fw_gemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, rows, pairs, order, work->factors + 2 * table, rows,
            element->products + order, 3 * order, work->sums + 2 * rows * pairs, rows);
}

/* out = a g + b g', in pairs, which compilers turn into vector instructions. */
static inline void weigh(size_t rows, const double *a, const double *b, const double *g,
                         double *out)
{
    for (size_t i = 0; i < rows; i += 2) {
        const double first = a[i] * g[i] + b[i] * g[rows + i];
        const double second = a[i + 1] * g[i + 1] + b[i + 1] * g[rows + i + 1];
        out[i] = first;
        out[i + 1] = second;
    }
}

/* out = a g, likewise. */
static inline void weigh_values(size_t rows, const double *a, const double *g, double *out)
{
    for (size_t i = 0; i < rows; i += 2) {
        const double first = a[i] * g[i], second = a[i + 1] * g[i + 1];
        out[i] = first;
        out[i + 1] = second;
    }
}

/* Where a lower triangle holds the entry of two functions. */
static inline size_t lower_entry(const fw_element *element, size_t one, size_t other)
{
    const size_t i = fw_element_row(element, one), j = fw_element_row(element, other);
    return fw_larger(i, j) + element->size * fw_smaller(i, j);
}

/* The entries between the functions of a family and those of it and all later ones. */
static void sum_over_eta(const fw_element *element, const fw_dense *dense, const room *work,
                         size_t family, size_t stride, double *matrix)
{
    const size_t n = element->size, rows = element->rows, families = element->families;
    const size_t first = element->first[family], count = element->first[family + 1] - first;
    const double *mixed = work->sums + rows * families * families;
    const double *slopes = mixed + rows * families * families;
    for (size_t other = family; other < families; other++) {
        const size_t pair = rows * (family + families * other),
                     mirror = rows * (other + families * family);
        for (size_t j = element->first[other]; j < element->first[other + 1]; j++) {
            const double *g = element->heights + 2 * rows * j;
            double *out = work->weighted + 2 * rows * (j - first);
            if (work->has_slopes) {
                weigh(rows, work->sums + pair, mixed + pair, g, out);
                weigh(rows, mixed + mirror, slopes + pair, g, out + rows);
            } else {
                weigh_values(rows, work->sums + pair, g, out);
            }
        }
    }
    fw_gemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, count, n - first, work->has_slopes ? 2 * rows : rows,
            element->by_height + first, n, work->weighted, 2 * rows, work->block, count);
    for (size_t i = 0; i < count; i++) {
        const unsigned *entries = element->entries + n * (first + i) + first;
        for (size_t j = i; first + j < n; j++)
            matrix[stride * entries[j]] = work->block[i + count * j];
    }
}

/* From the forms that start the workspace to a lower triangle with entries `stride` apart. */
static void integrate(const fw_element *element, const fw_dense *dense, double stiffness,
                      double mass, double *workspace, size_t stride, double *matrix)
{
    room work = room_in(element, workspace);
    work.has_slopes = stiffness != 0;
    collapse(element, (const reference_form *)workspace, stiffness, mass, work.factors);
    sum_over_s(element, dense, &work);
    for (size_t family = 0; family < element->families; family++)
        sum_over_eta(element, dense, &work, family, stride, matrix);
}

/* The stiffness and the mass matrix cost less than the real and the imaginary part. */
static void integrate_complex(const fw_element *element, const fw_dense *dense,
                              fw_complex stiffness, fw_complex mass, double *workspace,
                              double *matrix)
{
    const size_t n = element->size;
    fw_complex *entries = (fw_complex *)matrix;
    integrate(element, dense, 1, 0, workspace, 2, matrix);
    integrate(element, dense, 0, 1, workspace, 2, matrix + 1);
    for (size_t j = 0; j < n; j++)
        for (fw_complex *entry = entries + j * (n + 1); entry < entries + (j + 1) * n; entry++)
            *entry = fw_caxpy(fw_cscale(entry->re, stiffness), entry->im, mass);
}

fw_status fw_element_integrate_straight(fw_pool *scratch, fw_element *element)
{
    fw_dense *dense = NULL;
    double *workspace = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, workspace, fw_element_workspace(element));
    const size_t n = element->size;
    double *matrix = room_in(element, workspace).matrices, *packed = element->straight;
    for (size_t i = 0; i < n; i++)
        for (size_t j = i; j < n; j++)
            element->entries[j + n * i] =
                (unsigned)lower_entry(element, element->function[i], element->function[j]);
    for (size_t i = 0; i < 4; i++) {
        for (size_t q = 0; q < element->points; q++)
            ((reference_form *)workspace)[q] = (reference_form){{i == 0, i == 1, i == 2, i == 3}};
        integrate(element, dense, i < 3, 1, workspace, 1, matrix);
        for (size_t j = 0; j < n; packed += n - j, j++)
            memcpy(packed, matrix + j * (n + 1), (n - j) * sizeof *packed);
    }
    return FURROW_OK;
}

static inline reference_form pull_back(fw_form form, fw_mapped map)
{
    const fw_point xi = {map.d_eta.z, -map.d_eta.x}; /* the gradients, times the determinant */
    const fw_point eta = {-map.d_xi.z, map.d_xi.x};
    const fw_point a_xi = {form.xx * xi.x + form.xz * xi.z, form.xz * xi.x + form.zz * xi.z};
    const fw_point a_eta = {form.xx * eta.x + form.xz * eta.z, form.xz * eta.x + form.zz * eta.z};
    const double share = 1 / map.determinant;
    return (reference_form){
        {share * (a_xi.x * xi.x + a_xi.z * xi.z), share * (a_xi.x * eta.x + a_xi.z * eta.z),
         share * (a_eta.x * eta.x + a_eta.z * eta.z), form.mass * map.determinant}};
}

static const fw_form unit_form = {1, 0, 1, 0, 1};

static void pull_back_all(const fw_element *element, const fw_mesh *mesh, size_t triangle,
                          reference_form *forms)
{
    const fw_triangle shape = fw_triangle_of(mesh, triangle);
    for (size_t first = 0; first < element->points; first += element->order) {
        fw_mapped maps[FW_MOST_ORDER];
        fw_triangle_maps(&shape, element->order, element->xi + first, element->eta + first, maps);
        for (size_t i = 0; i < element->order; i++)
            forms[first + i] = pull_back(unit_form, maps[i]);
    }
}

/* A packed lower triangle for each part, size^2 apart. */
static void combine_straight(const fw_element *element, const fw_dense *dense, reference_form form,
                             size_t parts, fw_complex stiffness, fw_complex mass, double *matrices)
{
    const size_t entries = element->size * element->size;
    double factors[2][4];
    for (size_t i = 0; i < 4; i++) {
        factors[0][i] = form.factor[i] * (i < 3 ? stiffness.re : mass.re);
        factors[1][i] = form.factor[i] * (i < 3 ? stiffness.im : mass.im);
    }
    fw_gemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, fw_lower_size(element), parts, 4, element->straight,
            fw_lower_size(element), factors[0], 4, matrices, entries);
}

/* matrix += weight v (du/dx) at one point. `work` holds 3 size. */
static void add_drift(const fw_element *element, const fw_mesh *mesh, fw_place place, double weight,
                      double *work, double *matrix)
{
    const size_t n = element->size;
    double *slopes = work + n;
    fw_element_values(element, place.xi, place.eta, work);
    fw_element_slopes(element, mesh, place, (fw_point){weight, 0}, slopes);
    for (size_t m = 0; m < n; m++)
        for (size_t l = 0; l < n; l++)
            matrix[l + m * n] += work[l] * slopes[m];
}

void fw_element_matrix(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                       size_t triangle, fw_form_at form, const void *data, double *workspace,
                       double *matrix)
{
    const size_t n = element->size;
    const fw_triangle shape = fw_triangle_of(mesh, triangle);
    double *work = room_in(element, workspace).matrices;
    memset(matrix, 0, n * n * sizeof *matrix);
    for (size_t q = 0; q < element->points; q++) {
        const fw_place place = {triangle, element->xi[q], element->eta[q]};
        const fw_mapped map = fw_triangle_map(&shape, place.xi, place.eta);
        const fw_form here = form(data, map.point);
        ((reference_form *)workspace)[q] = pull_back(here, map);
        if (here.drift != 0)
            add_drift(element, mesh, place, element->weight[q] * map.determinant * here.drift, work,
                      matrix);
    }
    integrate(element, dense, 1, 1, workspace, 1, work);
    for (size_t m = 0; m < n; m++)
        for (size_t l = 0; l < n; l++)
            matrix[l + m * n] += work[lower_entry(element, l, m)];
}

void fw_element_helmholtz(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                          size_t triangle, size_t parts, fw_complex stiffness, fw_complex mass,
                          double *workspace, double *matrix)
{
    const size_t n = element->size;
    if (fw_is_curved(mesh, triangle)) {
        pull_back_all(element, mesh, triangle, (reference_form *)workspace);
        if (parts == 1)
            integrate(element, dense, stiffness.re, mass.re, workspace, 1, matrix);
        else
            integrate_complex(element, dense, stiffness, mass, workspace, matrix);
        return;
    }
    const reference_form form = pull_back(unit_form, fw_map(mesh, triangle, 0, 0));
    double *packed = room_in(element, workspace).matrices;
    combine_straight(element, dense, form, parts, stiffness, mass, packed);
    for (size_t j = 0; j < n; packed += n - j, j++) {
        double *column = matrix + parts * j * (n + 1);
        if (parts == 1)
            memcpy(column, packed, (n - j) * sizeof *column);
        for (size_t i = 0; parts == 2 && i < n - j; i++)
            ((fw_complex *)column)[i] = fw_c(packed[i], packed[n * n + i]);
    }
}

void fw_element_helmholtz_add(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                              size_t triangle, double stiffness, double mass, double *workspace,
                              const fw_complex *in, fw_complex *out)
{
    const size_t n = element->size;
    double *matrix = room_in(element, workspace).matrices + n * n;
    fw_element_helmholtz(element, dense, mesh, triangle, 1, fw_c(stiffness, 0), fw_c(mass, 0),
                         workspace, matrix);
    for (size_t f = 0; f < 3 * element->degree; f++)
        for (size_t g = 0; fw_cnorm(in[f]) > 0 && g < n; g++)
            out[g] = fw_caxpy(out[g], matrix[lower_entry(element, f, g)], in[f]);
}
