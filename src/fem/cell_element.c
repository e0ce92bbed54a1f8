#include "fem/cell_element.h"

#include "base/elementary.h"
#include "linalg/dense/entry.h"

#include <string.h>

/* An interior function with a smaller pivot is near a resonance of its triangle, and joins the
 * skeleton. */
#define PIVOT_THRESHOLD 1e-3

size_t fw_condense_element_workspace(const fw_element *element, size_t parts)
{
    return (parts * element->size + 1) * element->size + fw_element_workspace(element);
}

size_t fw_element_factor_size(const fw_element *element, size_t parts)
{
    return parts * element->size * (element->size - 3 * element->degree);
}

fw_complex fw_wall_factor(const fw_space *space, size_t edge)
{
    const fw_scene *scene = space->scene;
    if (space->mesh->edges[edge].side != FW_SURFACE || fw_cnorm(scene->wall.admittance) == 0)
        return fw_c(0, 0);
    return fw_cmul(fw_cmul(fw_c(0, -fw_wavenumber(scene, 0).re), scene->wall.admittance),
                   fw_medium_of(space, edge / 3).a);
}

size_t fw_triangle_parts(const fw_space *space, size_t triangle, bool with_walls)
{
    bool lossy = fw_is_lossy(fw_medium_of(space, triangle));
    for (size_t edge = 3 * triangle; with_walls && edge < 3 * triangle + 3; edge++)
        lossy = lossy || fw_wall_factor(space, edge).im != 0;
    return lossy ? 2 : 1;
}

/* What an arc leaves out of its curve acts like a film whose area is about the roughness: it moves
 * a Dirichlet wall into the wave, and lengthens the way along any other. Either changes the energy
 * by that area times |grad u|^2, as does this factor on the triangle's stiffness. If one of two
 * discretisations has it, their difference holds each result's true response to the roughness. */
static double stiffening(const fw_space *space, size_t triangle)
{
    const fw_mesh *mesh = space->mesh;
    if (!mesh->roughness || space->roughness_weight == 0)
        return 1;
    double sign = -1;
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        sign = space->of_edge[edge] == FW_NONE ? 1 : sign;
    const double area = fw_turn(fw_edge_start(mesh, 3 * triangle), fw_edge_end(mesh, 3 * triangle),
                                fw_edge_start(mesh, 3 * triangle + 2)) /
                        2;
    return 1 + sign * fw_min(space->roughness_weight * mesh->roughness[triangle] / fabs(area), 0.5);
}

bool fw_is_plain_triangle(const fw_space *space, size_t triangle)
{
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (fw_cnorm(fw_wall_factor(space, edge)) != 0)
            return false;
    return fw_is_on_lattice(space->mesh, triangle) && stiffening(space, triangle) == 1;
}

void fw_remaining_signs(const fw_space *space, size_t triangle, size_t rest, double *signs)
{
    const size_t per_side = space->element->degree - 1;
    for (size_t i = 0; i < rest; i++)
        signs[i] = 1;
    for (size_t side = 0; side < 3 && per_side > 1; side++) {
        const double sign = fw_space_sign(space, triangle, 3 + side * per_side + 1);
        for (size_t i = 1; i < per_side; i += 2)
            signs[rest - (3 - side) * per_side + i] = sign;
    }
}

/* Both triangles of the block that starts at `from`, in the signs of the space. */
static void unfold(size_t n, size_t rest, const double *signs, const double *from,
                   size_t from_parts, double *to, size_t parts)
{
    fw_complex *entries = (fw_complex *)to;
    for (size_t j = 0; j < rest; j++) {
        const double sign = signs[j], *column = from + from_parts * n * j;
        if (parts == 1) {
            for (size_t i = j; i < rest; i++)
                to[i + rest * j] = to[j + rest * i] = sign * signs[i] * column[i];
        } else {
            for (size_t i = j; i < rest; i++)
                entries[i + rest * j] = entries[j + rest * i] =
                    fw_cscale(sign * signs[i], fw_entry(from_parts, column + from_parts * i));
        }
    }
}

static void keep_loss(size_t rest, const double *remains, double *loss)
{
    for (size_t j = 0; j < rest; j++)
        for (size_t i = j; i < rest; i++)
            *loss++ = -remains[2 * (i + rest * j) + 1];
}

static void add_wall(const fw_space *space, size_t edge, size_t rest, size_t parts, double *remains)
{
    const fw_complex factor = fw_wall_factor(space, edge);
    if (fw_cnorm(factor) == 0)
        return;
    const size_t degree = space->element->degree;
    const size_t first = rest - 3 * degree;
    fw_side_mass mass;
    fw_element_side_mass(space->element, space->mesh, edge, &mass);
    for (size_t j = 0; j <= degree; j++)
        for (size_t i = 0; i <= degree; i++) {
            const double value = fw_space_sign(space, edge / 3, mass.function[i]) *
                                 fw_space_sign(space, edge / 3, mass.function[j]) *
                                 mass.value[i][j];
            double *entry =
                remains + parts * (first + mass.function[i] + rest * (first + mass.function[j]));
            entry[0] += factor.re * value;
            if (parts == 2)
                entry[1] += factor.im * value;
        }
}

fw_status fw_condense_element(fw_pool *pool, fw_pool *scratch, const fw_space *space,
                              size_t triangle, const fw_dense *dense, double *work, size_t parts,
                              fw_condensed_element *condensed, double **remains)
{
    const size_t n = space->element->size;
    const size_t skeleton = 3 * space->element->degree;
    const size_t own = condensed->parts;
    const fw_medium medium = fw_medium_of(space, triangle);
    const fw_complex stiffness = fw_cscale(stiffening(space, triangle), medium.a);
    const fw_complex mass = fw_cscale(-space->scene->k * space->scene->k, medium.b);
    double *signs = work + own * n * n;
    fw_element_helmholtz(space->element, dense, space->mesh, triangle, own, stiffness, mass,
                         signs + n, work);
    for (size_t f = 0; f < n; f++)
        condensed->functions[fw_element_row(space->element, f)] = f;
    const size_t e =
        fw_eliminate(dense, own, n, n - skeleton, PIVOT_THRESHOLD, work, n, condensed->functions);
    const size_t rest = n - e;
    const double *left = work + own * e * (n + 1);
    condensed->eliminated = e;
    fw_remaining_signs(space, triangle, rest, signs);
    if (condensed->factor)
        memcpy(condensed->factor, work, own * n * e * sizeof *work);
    if (rest > skeleton)
        FW_NEW_RAW(scratch, *remains, parts * rest * rest);
    unfold(n, rest, signs, left, own, *remains, parts);
    if (own == 2 && condensed->factor) {
        FW_NEW_RAW(pool, condensed->loss, rest * (rest + 1) / 2);
        keep_loss(rest, *remains, condensed->loss);
    }
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        add_wall(space, edge, rest, parts, *remains);
    return FURROW_OK;
}

double fw_wall_absorption(const fw_space *space, size_t edge, const fw_complex *skeleton)
{
    const double loss = -fw_wall_factor(space, edge).im;
    if (loss == 0)
        return 0;
    const size_t degree = space->element->degree;
    fw_side_mass mass;
    fw_complex values[FW_MAX_DEGREE + 1];
    fw_element_side_mass(space->element, space->mesh, edge, &mass);
    for (size_t i = 0; i <= degree; i++)
        values[i] =
            fw_cscale(fw_space_sign(space, edge / 3, mass.function[i]), skeleton[mass.function[i]]);
    double square = 0;
    for (size_t i = 0; i <= degree; i++)
        for (size_t j = 0; j <= degree; j++)
            square += mass.value[i][j] * fw_cmul(fw_conj(values[i]), values[j]).re;
    return loss * square;
}
