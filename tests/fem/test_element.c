/* Element matrices by sum factorisation, against plain quadrature of the functions' values. */
#include "check.h"

#include "fem/element.h"

typedef struct sample {
    fw_pool pool;
    fw_mesh mesh;
    fw_element element;
    fw_dense *dense;
    double *work;
} sample;

/* One triangle, with its first side curved or not. */
static fw_status open_sample(sample *s, size_t degree, bool curved)
{
    static const double x[2] = {0.1, 1.2}, bottom[2] = {0, 0.3}, offset[2] = {0.05, -0.02};
    FW_TRY(fw_mesh_grid(&s->pool, 1, 1, x, bottom, 1.1, &s->mesh));
    s->mesh.edge_degree = 3;
    s->mesh.edges[0].offset = curved ? offset : NULL;
    FW_TRY(fw_element_new(&s->pool, degree, &s->element));
    FW_NEW_RAW(&s->pool, s->work, fw_element_workspace(&s->element));
    for (size_t i = 0; i < fw_element_workspace(&s->element); i++)
        s->work[i] = NAN;
    return fw_dense_new(&s->pool, &s->dense);
}

static fw_form varying(const void *data, fw_point p)
{
    (void)data;
    return (fw_form){2 + p.x, 0.3 * p.z, 1 + p.x * p.z, 0.7 - p.z, -5 + p.x};
}

static fw_form constant(const void *data, fw_point p)
{
    (void)p;
    return *(const fw_form *)data;
}

static double *by_quadrature(sample *s, fw_form_at form, const void *data)
{
    const size_t n = s->element.size;
    double *a = fw_alloc(&s->pool, n * n + 5 * n, sizeof *a);
    double *v = a + n * n, *x = v + n, *z = x + 2 * n;
    for (size_t q = 0; q < s->element.points; q++) {
        const fw_place place = {0, s->element.xi[q], s->element.eta[q]};
        const fw_mapped map = fw_map(&s->mesh, 0, place.xi, place.eta);
        const fw_form f = form(data, map.point);
        fw_element_values(&s->element, place.xi, place.eta, v);
        fw_element_slopes(&s->element, &s->mesh, place, (fw_point){1, 0}, x);
        fw_element_slopes(&s->element, &s->mesh, place, (fw_point){0, 1}, z);
        for (size_t m = 0; m < n; m++)
            for (size_t l = 0; l < n; l++)
                a[l + n * m] +=
                    s->element.weight[q] * map.determinant *
                    (x[l] * (f.xx * x[m] + f.xz * z[m]) + z[l] * (f.xz * x[m] + f.zz * z[m]) +
                     v[l] * (f.drift * x[m] + f.mass * v[m]));
    }
    return a;
}

static double worse(double so_far, double error)
{
    return so_far != so_far || so_far > fabs(error) ? so_far : fabs(error);
}

static double matrix_error(sample *s)
{
    const size_t n = s->element.size;
    const fw_form forms[2] = {{1.5, 0, 1.5, 0, -7}, {-0.2, 0, -0.2, 0, 3}};
    const double *general = by_quadrature(s, varying, NULL);
    const double *plain[2] = {by_quadrature(s, constant, forms),
                              by_quadrature(s, constant, forms + 1)};
    double *a = fw_alloc(&s->pool, 2 * n * n, sizeof *a), error = 0;
    fw_element_matrix(&s->element, s->dense, &s->mesh, 0, varying, NULL, s->work, a);
    for (size_t i = 0; i < n * n; i++)
        error = worse(error, a[i] - general[i]);
    for (size_t parts = 1; parts <= 2; parts++) {
        fw_element_helmholtz(&s->element, s->dense, &s->mesh, 0, parts, fw_c(1.5, -0.2),
                             fw_c(-7, 3), s->work, a);
        for (size_t at = 0; at < n * n; at++) {
            const size_t i = fw_element_row(&s->element, at % n),
                         j = fw_element_row(&s->element, at / n);
            for (size_t part = 0; i >= j && part < parts; part++)
                error = worse(error, a[parts * (i + n * j) + part] - plain[part][at]);
        }
    }
    return error;
}

/* The slopes are those of the values, and on a side only its own functions are left. */
static void check_shapes(sample *s)
{
    const size_t n = s->element.size, per_side = s->element.degree - 1;
    const fw_mapped map = fw_map(&s->mesh, 0, 0.2, 0.35);
    const fw_point along = {map.d_xi.x + 2 * map.d_eta.x, map.d_xi.z + 2 * map.d_eta.z};
    const double h = 1e-6;
    double *v = fw_alloc(&s->pool, 4 * n, sizeof *v), error = 0;
    fw_element_values(&s->element, 0.2 - h, 0.35 - 2 * h, v);
    fw_element_values(&s->element, 0.2 + h, 0.35 + 2 * h, v + n);
    fw_element_slopes(&s->element, &s->mesh, (fw_place){0, 0.2, 0.35}, along, v + 2 * n);
    for (size_t f = 0; f < n; f++)
        error = worse(error, (v[n + f] - v[f]) / (2 * h) - v[2 * n + f]);
    CHECK_AT_MOST(error, 1e-7);
    error = 0;
    for (size_t side = 0; side < 3; side++) {
        const fw_place place = fw_edge_place(side, 0.37);
        fw_edge_shapes shapes;
        fw_edge_shapes_at(s->element.degree, side, place.xi, place.eta, &shapes);
        fw_element_values(&s->element, place.xi, place.eta, v);
        for (size_t f = 3; f < n; f++)
            error = worse(
                error, v[f] - ((f - 3) / per_side == side ? shapes.value[(f - 3) % per_side] : 0));
    }
    CHECK_AT_MOST(error, 1e-14);
}

static void matrices_are_the_integrals(void)
{
    static const size_t degrees[] = {1, 2, 3, 6, 9, 14};
    furrow_context *context = NULL;
    REQUIRE(!furrow_context_new(NULL, &context));
    for (size_t i = 0; i < 2 * sizeof degrees / sizeof *degrees; i++) {
        sample s = {.pool = {context, NULL}};
        if (CHECK(!open_sample(&s, degrees[i / 2], i % 2))) {
            CHECK_AT_MOST(matrix_error(&s), 1e-12);
            check_shapes(&s);
        }
        fw_pool_clear(&s.pool);
    }
    furrow_context_free(context);
}

int main(void)
{
    RUN(matrices_are_the_integrals);
    return finish();
}
