#include "tangent/form.h"

#include "base/quadrature.h"

#define EXTRA_NODES 4 /* on a wall, as in its matrix */

/* What a side adds to the matrix is this times its mass matrix. */
static fw_dual wall_factor(const fw_moving_form *form, size_t edge)
{
    if (form->space->mesh->edges[edge].side != FW_SURFACE ||
        (fw_is_zero(form->space->scene->wall.admittance) &&
         fw_is_zero(form->variation->admittance)))
        return fw_dreal(0, 0);
    const fw_dual a = fw_moving_stiffness(form->variation, fw_region_of(form->space, edge / 3));
    return fw_dscale(-1, fw_moving_wall(form->variation, a));
}

bool fw_form_changes(const fw_moving_form *form, size_t triangle)
{
    const fw_medium rate = form->variation->media[fw_region_of(form->space, triangle)];
    bool changes = form->variation->k != 0 || !fw_is_zero(rate.a) || !fw_is_zero(rate.b) ||
                   fw_is_deformed(form->velocity, triangle);
    for (size_t edge = 3 * triangle; !changes && edge < 3 * triangle + 3; edge++)
        changes = !fw_is_zero(wall_factor(form, edge).rate);
    return changes;
}

static double dot(fw_point a, fw_point b)
{
    return a.x * b.x + a.z * b.z;
}

static fw_dual times_real(fw_dual factor, double value, double rate)
{
    return (fw_dual){fw_cscale(value, factor.value),
                     fw_caxpy(fw_cscale(value, factor.rate), rate, factor.value)};
}

/* Those of u_xi v_xi, of u_xi v_eta + u_eta v_xi, of u_eta v_eta and of u v. */
static void factors_of(const fw_mapped *at, const fw_mapped *change, fw_dual a, fw_dual mass,
                       fw_dual factors[4])
{
    const fw_mapped map = *at, rate = *change;
    const double over = 1 / map.determinant, growth = rate.determinant * over;
    const double values[3] = {dot(map.d_eta, map.d_eta), -dot(map.d_xi, map.d_eta),
                              dot(map.d_xi, map.d_xi)};
    const double rates[3] = {2 * dot(map.d_eta, rate.d_eta),
                             -dot(rate.d_xi, map.d_eta) - dot(map.d_xi, rate.d_eta),
                             2 * dot(map.d_xi, rate.d_xi)};
    for (size_t i = 0; i < 3; i++)
        factors[i] = times_real(a, over * values[i], over * (rates[i] - growth * values[i]));
    factors[3] = times_real(mass, -map.determinant, -rate.determinant);
}

/* Returns how far apart the points' factors are, which is 0 where they are all the same. */
static size_t fill_factors(fw_moving_form *form, size_t triangle)
{
    const fw_element *element = form->space->element;
    const size_t region = fw_region_of(form->space, triangle);
    const bool curving = fw_is_curving(form->velocity, triangle);
    if (form->triangle != triangle) {
        const fw_dual a = fw_moving_stiffness(form->variation, region);
        const fw_dual mass = fw_moving_mass(form->variation, region);
        const fw_moving_triangle moving = fw_moving_triangle_of(form->velocity, triangle);
        for (size_t q = 0; q < (curving ? element->points : 1); q++) {
            fw_mapped map, rate;
            fw_moving_map(&moving, element->xi[q], element->eta[q], form->shapes->sides + 3 * q,
                          &map, &rate);
            factors_of(&map, &rate, a, mass, form->factors + 4 * q);
        }
    }
    form->triangle = triangle;
    return curving ? 4 : 0;
}

/* The derivatives by xi and eta and the value of one field of the batch. */
static inline void jet_at(const double *field, size_t points, size_t q, fw_complex jet[3])
{
    for (size_t i = 0; i < 3; i++)
        jet[i] = fw_c(field[q + points * i], field[q + points * (i + 3)]);
}

static void weigh(fw_moving_form *form, size_t triangle, double *field)
{
    const fw_element *element = form->space->element;
    const size_t points = element->points;
    const fw_dual *factor = form->factors;
    fill_factors(form, triangle);
    for (size_t q = 0; q < points; q++, factor += 4) {
        fw_complex u[3];
        jet_at(field, points, q, u);
        const fw_complex out[3] = {fw_cmadd(fw_cmul(factor[0].rate, u[0]), factor[1].rate, u[1]),
                                   fw_cmadd(fw_cmul(factor[1].rate, u[0]), factor[2].rate, u[1]),
                                   fw_cmul(factor[3].rate, u[2])};
        for (size_t i = 0; i < 3; i++) {
            field[q + points * i] = -element->weight[q] * out[i].re;
            field[q + points * (i + 3)] = -element->weight[q] * out[i].im;
        }
    }
}

/* From the four matrices of a straight triangle times a field. */
static void combine_straight(fw_moving_form *form, size_t triangle, const double *images,
                             fw_complex *load)
{
    const size_t n = form->space->element->size;
    fill_factors(form, triangle);
    const fw_dual *factor = form->factors;
    for (size_t f = 0; f < n; f++) {
        fw_complex sum = {0, 0};
        for (size_t i = 0; i < 4; i++)
            sum = fw_cmadd(sum, factor[i].rate, fw_c(images[f + n * i], images[f + n * (i + 4)]));
        load[f] = fw_cscale(-1, sum);
    }
}

/* A quadrature rule on a wall, with its factor and its length in the weights. */
typedef struct wall_rule {
    size_t count;
    double node[FW_MAX_DEGREE + EXTRA_NODES];
    fw_dual weight[FW_MAX_DEGREE + EXTRA_NODES];
} wall_rule;

static void fill_wall_rule(const fw_moving_form *form, size_t edge, wall_rule *rule)
{
    const fw_dual factor = wall_factor(form, edge);
    double weights[FW_MAX_DEGREE + EXTRA_NODES];
    rule->count = 0;
    if (fw_is_zero(factor.value) && fw_is_zero(factor.rate))
        return;
    rule->count = form->space->element->degree + EXTRA_NODES;
    const fw_moving_triangle moving = fw_moving_triangle_of(form->velocity, edge / 3);
    fw_gauss(rule->count, rule->node, weights);
    for (size_t q = 0; q < rule->count; q++) {
        fw_mapped map, rate;
        const fw_place place = fw_edge_place(edge, rule->node[q]);
        fw_moving_map(&moving, place.xi, place.eta, NULL, &map, &rate);
        const fw_point tangent = fw_side_tangent(edge, &map);
        const double length = sqrt(dot(tangent, tangent));
        rule->weight[q] =
            times_real(factor, weights[q] * length,
                       weights[q] * dot(tangent, fw_side_tangent(edge, &rate)) / length);
    }
}

/* The functions at a node of a wall go into `planes`. */
static void shapes_on_wall(const fw_moving_form *form, size_t edge, double s)
{
    const fw_place place = fw_edge_place(edge, s);
    fw_element_values(form->space->element, place.xi, place.eta, form->shapes->planes);
}

static fw_complex combine(const fw_moving_form *form, const fw_complex *field)
{
    fw_complex sum = {0, 0};
    for (size_t f = 0; f < form->space->element->size; f++)
        sum = fw_caxpy(sum, form->shapes->planes[f], field[f]);
    return sum;
}

/* For `count` fields on the same triangle. */
static void add_wall_loads(const fw_moving_form *form, size_t edge, size_t count,
                           const fw_complex *fields, fw_complex *loads)
{
    const size_t n = form->space->element->size;
    wall_rule rule;
    fill_wall_rule(form, edge, &rule);
    for (size_t q = 0; q < rule.count; q++) {
        shapes_on_wall(form, edge, rule.node[q]);
        for (size_t j = 0; j < count; j++) {
            const fw_complex flux = fw_cmul(rule.weight[q].rate, combine(form, fields + n * j));
            for (size_t f = 0; f < n; f++)
                loads[f + n * j] = fw_caxpy(loads[f + n * j], -form->shapes->planes[f], flux);
        }
    }
}

void fw_form_loads(fw_moving_form *form, size_t count, const size_t *triangles,
                   const fw_complex *fields, fw_complex *loads)
{
    const fw_shapes *shapes = form->shapes;
    const size_t n = shapes->element->size, rows = 3 * shapes->element->points;
    if (fw_is_curving(form->velocity, *triangles)) {
        fw_shapes_apply(shapes, shapes->table, rows, count, fields);
        for (size_t j = 0; j < count; j++)
            weigh(form, triangles[j], shapes->images + 2 * rows * j);
        fw_shapes_integrate(shapes, count, loads);
    } else {
        fw_shapes_apply(shapes, shapes->straight, 4 * n, count, fields);
        for (size_t j = 0; j < count; j++)
            combine_straight(form, triangles[j], shapes->images + 8 * n * j, loads + n * j);
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && triangles[end] == triangles[first])
            end++;
        for (size_t side = 0; side < 3; side++)
            add_wall_loads(form, 3 * triangles[first] + side, end - first, fields + n * first,
                           loads + n * first);
    }
}

/* The rate of -Im (factor) Re (conj(u) v). */
static double loss_rate(fw_dual factor, fw_dual u, fw_dual v)
{
    const fw_dual product = fw_dmul(fw_dconj(u), v);
    return -factor.rate.im * product.value.re - factor.value.im * product.rate.re;
}

void fw_form_absorption(fw_moving_form *form, size_t triangle, const fw_complex *field,
                        double *medium, double *walls)
{
    const fw_element *element = form->space->element;
    const size_t points = element->points, stride = fill_factors(form, triangle);
    const fw_dual *factor = form->factors;
    fw_shapes_apply(form->shapes, form->shapes->table, 3 * points, 2, field);
    for (size_t q = 0; q < points; q++, factor += stride) {
        fw_complex value[3], rate[3];
        jet_at(form->shapes->images, points, q, value);
        jet_at(form->shapes->images + 6 * points, points, q, rate);
        const fw_dual u[3] = {{value[0], rate[0]}, {value[1], rate[1]}, {value[2], rate[2]}};
        *medium += element->weight[q] *
                   (loss_rate(factor[0], u[0], u[0]) + 2 * loss_rate(factor[1], u[0], u[1]) +
                    loss_rate(factor[2], u[1], u[1]) + loss_rate(factor[3], u[2], u[2]));
    }
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        wall_rule rule;
        fill_wall_rule(form, edge, &rule);
        for (size_t q = 0; q < rule.count; q++) {
            shapes_on_wall(form, edge, rule.node[q]);
            const fw_dual u = {combine(form, field), combine(form, field + element->size)};
            *walls += loss_rate(rule.weight[q], u, u);
        }
    }
}
