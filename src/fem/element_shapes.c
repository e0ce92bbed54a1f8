/* The element's functions at a point. */
#include "fem/element.h"

void fw_element_across(const fw_element *element, double xi, double eta, fw_jet *families)
{
    fw_edge_shapes shapes;
    fw_edge_shapes_at(element->degree, 0, xi, eta, &shapes);
    families[0] = (fw_jet){1 - xi - eta, -1, -1};
    families[1] = (fw_jet){xi, 1, 0};
    for (size_t n = 2; n <= element->degree; n++)
        families[n] = (fw_jet){shapes.value[n - 2], shapes.d_xi[n - 2], shapes.d_eta[n - 2]};
    families[element->degree + 1] = (fw_jet){1, 0, 0};
}

/* A Legendre polynomial at a point, with two derivatives. */
typedef struct legendre {
    double value, slope, bend;
} legendre;

/* With y = 2 eta - 1, side 1 has N_n(y) / (1 - eta), a multiple of eta P'_(n-1)(y). Side 2 runs the
 * other way. */
static void put_sides(size_t degree, double eta, double *values, double *slopes)
{
    const double y = 2 * eta - 1;
    legendre older = {1, 0, 0}, old = {y, 1, 0}; /* of the degrees n - 2 and n - 1 */
    for (size_t n = 2; n <= degree; n++) {
        const double m = (double)n, odd = 2 * m - 1, sign = n % 2 ? -1 : 1;
        const double factor = -4 * fw_edge_norm(n) / (m * (m - 1));
        values[n - 2] = factor * eta * old.slope;
        slopes[n - 2] = factor * (old.slope + 2 * eta * old.bend);
        values[degree - 1 + n - 2] = sign * values[n - 2];
        slopes[degree - 1 + n - 2] = sign * slopes[n - 2];
        const legendre next = {(odd * y * old.value - (m - 1) * older.value) * (1 / m),
                               older.slope + odd * old.value, older.bend + odd * old.slope};
        older = old;
        old = next;
    }
}

/* The interior functions of family n have eta times the Jacobi polynomials
 * P^(2n - 1, 1)(2 eta - 1), which makes them nearly orthogonal. */
static void put_interior(const fw_element *element, double eta, double *values, double *slopes)
{
    size_t function = 3 * element->degree;
    const double y = 2 * eta - 1;
    for (size_t n = 2; n < element->degree; n++) {
        double jacobi[2] = {0, 1}; /* the last two */
        double slope[2] = {0, 0};
        for (size_t j = 0; n + j < element->degree; j++, function++) {
            values[function] = element->scale[function] * eta * jacobi[1];
            slopes[function] = element->scale[function] * (jacobi[1] + 2 * eta * slope[1]);
            const double *step = element->recurrence + 3 * function;
            const double factor = step[0] * y + step[1];
            const double next = factor * jacobi[1] - step[2] * jacobi[0];
            const double next_slope = step[0] * jacobi[1] + factor * slope[1] - step[2] * slope[0];
            jacobi[0] = jacobi[1];
            jacobi[1] = next;
            slope[0] = slope[1];
            slope[1] = next_slope;
        }
    }
}

void fw_element_upward(const fw_element *element, double eta, double *values, double *slopes)
{
    const size_t side_1 = 3 + element->degree - 1;
    for (size_t f = 0; f < side_1; f++) {
        values[f] = f == 2 ? eta : 1;
        slopes[f] = f == 2;
    }
    put_sides(element->degree, eta, values + side_1, slopes + side_1);
    put_interior(element, eta, values, slopes);
}

void fw_element_values(const fw_element *element, double xi, double eta, double *values)
{
    fw_jet across[FW_MOST_FAMILIES];
    double slopes[FW_MOST_FUNCTIONS];
    fw_element_across(element, xi, eta, across);
    fw_element_upward(element, eta, values, slopes);
    for (size_t f = 0; f < element->size; f++)
        values[f] *= across[element->family[f]].value;
}

void fw_element_slopes(const fw_element *element, const fw_mesh *mesh, fw_place place,
                       fw_point vector, double *values)
{
    const fw_mapped map = fw_map(mesh, place.triangle, place.xi, place.eta);
    const double d_xi = (vector.x * map.d_eta.z - vector.z * map.d_eta.x) / map.determinant;
    const double d_eta = (vector.z * map.d_xi.x - vector.x * map.d_xi.z) / map.determinant;
    double *slopes = values + element->size;
    fw_jet across[FW_MOST_FAMILIES];
    fw_element_across(element, place.xi, place.eta, across);
    fw_element_upward(element, place.eta, values, slopes);
    for (size_t f = 0; f < element->size; f++) {
        const fw_jet *own = across + element->family[f];
        values[f] =
            (d_xi * own->d_xi + d_eta * own->d_eta) * values[f] + d_eta * own->value * slopes[f];
    }
}
