/* The element's tables. */
#include "fem/element.h"

#include "base/elementary.h"
#include "base/quadrature.h"

static void sort_into_families(fw_element *element)
{
    const size_t degree = element->degree;
    size_t *family = element->family;
    family[0] = 0;
    family[1] = 1;
    family[2] = degree + 1;
    for (size_t n = 2, interior = 3 * degree; n <= degree; n++) {
        family[3 + n - 2] = n;
        family[3 + (degree - 1) + n - 2] = 1;
        family[3 + 2 * (degree - 1) + n - 2] = 0;
        for (size_t j = n; j < degree; j++)
            family[interior++] = n;
    }
    size_t count = 0;
    for (size_t i = 0; i < element->families; i++) {
        element->first[i] = count;
        for (size_t f = 0; f < element->size; f++)
            if (family[f] == i)
                element->function[count++] = f;
    }
    element->first[element->families] = count;
}

/* P_(j+1) = (step[0] y + step[1]) P_j - step[2] P_(j-1), after each interior function. */
static void fill_recurrence(fw_element *element)
{
    double *step = element->recurrence + 9 * element->degree;
    for (size_t n = 2; n < element->degree; n++)
        for (size_t j = 0; n + j < element->degree; j++, step += 3) {
            const double a = (double)(2 * n - 1);
            const double m = (double)j;
            const double c = 2 * m + a + 1;
            const double share = 1 / (2 * (m + 1) * (m + a + 2) * c);
            step[0] = (c + 1) * (c + 2) * c * share;
            step[1] = (c + 1) * (a * a - 1) * share;
            step[2] = 2 * (m + a) * (m + 1) * (c + 2) * share;
        }
}

/* A Gauss rule on the square, collapsed onto the triangle. */
static void fill_rule(fw_element *element)
{
    const size_t order = element->order;
    double weights[FW_MOST_ORDER];
    fw_gauss(order, element->nodes, weights);
    for (size_t row = 0, q = 0; row < order; row++)
        for (size_t i = 0; i < order; i++, q++) {
            const double eta = (1 + element->nodes[row]) / 2;
            element->eta[q] = eta;
            element->xi[q] = (1 - eta) * (1 + element->nodes[i]) / 2;
            element->weight[q] = weights[row] * weights[i] * (1 - eta) / 4;
        }
}

static void fill_products(fw_element *element)
{
    const size_t order = element->order;
    for (size_t q = 0; q < order; q++) {
        fw_jet f[FW_MOST_FAMILIES];
        fw_element_across(element, (1 + element->nodes[q]) / 2, 0, f);
        double *column = element->products + q;
        for (size_t j = 0; j < element->families; j++)
            for (size_t i = 0; i < element->families; i++, column += 3 * order) {
                column[0] = f[i].d_xi * f[j].d_xi / 4;
                column[order] = f[i].value * f[j].value;
                column[2 * order] = f[i].d_xi * f[j].value / 2;
            }
    }
}

/* `work` holds 2 size. */
static void fill_heights(fw_element *element, double *work)
{
    const size_t n = element->size, rows = element->rows;
    for (size_t row = 0; row < element->order; row++) {
        const double eta = element->eta[row * element->order];
        fw_jet power[FW_MOST_FAMILIES] = {{1 - eta, 0, -1}, {1 - eta, 0, -1}};
        for (size_t d = 2; d <= element->degree; d++)
            power[d] = (fw_jet){(1 - eta) * power[d - 1].value, 0, -(double)d * power[d - 1].value};
        power[element->degree + 1] = (fw_jet){1, 0, 0};
        fw_element_upward(element, eta, work, work + n);
        for (size_t i = 0; i < n; i++) {
            const size_t f = element->function[i];
            const fw_jet own = power[element->family[f]];
            element->heights[row + 2 * rows * i] = element->by_height[i + n * row] =
                own.value * work[f];
            element->heights[rows + row + 2 * rows * i] = element->by_height[i + n * (rows + row)] =
                own.value * work[n + f] + own.d_eta * work[f];
        }
    }
}

/* Give unit energy to the interior functions of a family. A weight is the product of the first in
 * its row and the first in its column, over weight[0]. */
static void scale_family(fw_element *element, size_t family)
{
    const size_t order = element->order, rows = element->rows;
    const double *products = element->products + 3 * order * family * (element->families + 1);
    double square = 0, cross = 0, slope = 0;
    for (size_t q = 0; q < order; q++) {
        const double r = 1 + element->nodes[q];
        square += element->weight[q] * (4 + r * r) * products[q];
        cross += element->weight[q] * 2 * r * products[2 * order + q];
        slope += element->weight[q] * products[order + q];
    }
    for (size_t i = element->first[family] + 1; i < element->first[family + 1]; i++) {
        const double *g = element->heights + 2 * rows * i;
        double energy = 0;
        for (size_t row = 0; row < order; row++) {
            const double over = g[row] / (1 - element->eta[row * order]), up = g[rows + row];
            energy += element->weight[row * order] *
                      (square * over * over + cross * over * up + slope * up * up);
        }
        element->scale[element->function[i]] = sqrt(element->weight[0] / energy);
    }
}

static size_t product_count(const fw_element *element)
{
    return 3 * element->order * element->families * element->families;
}

double fw_element_bytes(const fw_element *element)
{
    return (double)((product_count(element) +
                     4 * (element->rows * element->size + fw_lower_size(element))) *
                        sizeof(double) +
                    element->size * element->size * sizeof *element->entries);
}

fw_status fw_element_new(fw_pool *pool, size_t degree, fw_element *element)
{
    const size_t n = (degree + 1) * (degree + 2) / 2, order = degree + 2;
    *element = (fw_element){.degree = degree,
                            .size = n,
                            .families = degree + 2,
                            .order = order,
                            .rows = order + order % 2,
                            .points = order * order};
    FW_NEW_RAW(pool, element->xi, 3 * element->points + order);
    element->eta = element->xi + element->points;
    element->weight = element->eta + element->points;
    element->nodes = element->weight + element->points;
    FW_NEW_RAW(pool, element->family, n);
    FW_NEW_RAW(pool, element->function, n);
    FW_NEW_RAW(pool, element->scale, n);
    FW_NEW(pool, element->recurrence, 3 * n);
    FW_NEW(pool, element->heights, 2 * element->rows * n);
    FW_NEW(pool, element->by_height, 2 * element->rows * n);
    FW_NEW_RAW(pool, element->products, product_count(element));
    FW_NEW_RAW(pool, element->entries, n * n);
    FW_NEW_RAW(pool, element->straight, 4 * fw_lower_size(element));
    double *work = NULL;
    FW_NEW_RAW(pool, work, 2 * n);
    for (size_t f = 0; f < n; f++)
        element->scale[f] = 1;
    sort_into_families(element);
    fill_recurrence(element);
    fill_rule(element);
    fill_products(element);
    fill_heights(element, work);
    for (size_t family = 2; family < degree; family++)
        scale_family(element, family);
    fill_heights(element, work);
    fw_free(work);
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, fw_element_integrate_straight(&scratch, element));
}
