/* What every mesh must be, on random polygons with walls and on curved surfaces. */
#include "check.h"

#include "api/case.h"
#include "base/quadrature.h"
#include "mesh/mesher.h"

/* From the bent triangles' own map. */
static double area_of(const fw_mesh *mesh)
{
    double node[12];
    double weight[12];
    double area = 0;
    fw_gauss(12, node, weight);
    for (size_t t = 0; t < mesh->triangle_count; t++)
        for (size_t q = 0; q < 144; q++) {
            const double eta = (1 + node[q / 12]) / 2;
            const double determinant =
                fw_map(mesh, t, (1 - eta) * (1 + node[q % 12]) / 2, eta).determinant;
            area += determinant > 0 ? determinant * weight[q / 12] * weight[q % 12] * (1 - eta) / 4
                                    : NAN;
        }
    return area;
}

static double area_over(const fw_curve *curve, double top)
{
    double node[12];
    double weight[12];
    double area = 0;
    fw_gauss(12, node, weight);
    for (size_t i = 0; i < 12 * curve->count; i++)
        area += weight[i % 12] * (curve->breaks[i / 12 + 1] - curve->breaks[i / 12]) / 2 *
                (top - fw_curve_piece(curve, i / 12, node[i % 12], NULL));
    return area;
}

/* Returns the sum of the heights at which the edges of one side begin and end. */
static double check_edges(const fw_mesh *mesh, fw_side side)
{
    double heights = 0;
    for (size_t e = 0; e < 3 * mesh->triangle_count; e++) {
        const fw_half_edge *half = mesh->edges + e;
        CHECK((half->twin == FW_NONE) == (half->side != FW_INSIDE));
        CHECK(half->twin == FW_NONE ||
              (mesh->edges[half->twin].twin == e &&
               mesh->edges[fw_next_edge(half->twin)].vertex == half->vertex));
        CHECK(fw_mesh_find(mesh, fw_triangle_centre(mesh, e / 3)) == e / 3);
        heights += half->side == side ? fw_edge_start(mesh, e).z + fw_edge_end(mesh, e).z + 10 : 0;
    }
    return heights;
}

static void check_scene(const char *shape)
{
    char words[2000];
    snprintf(words, sizeof words, "period = 1\nwavelength = 1\nincident = plane\nangle = 0\n%s",
             shape);
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    const fw_problem *problem = NULL;
    REQUIRE(!furrow_context_new(NULL, &context) && !furrow_case_new(context, &description));
    REQUIRE(!furrow_case_parse(description, "scene", words, strlen(words)) &&
            !fw_case_problem(description, &problem));
    fw_pool pool = {context, NULL};
    fw_stretch stretches[2];
    for (size_t i = 0; i < 2; i++) {
        stretches[i].fineness = (fw_fineness){.degree = 6,
                                              .columns = 5,
                                              .top = 0.77,
                                              .accuracy = 1e-6,
                                              .roughness = 1e-10,
                                              .deviation = 1,
                                              .details = 300};
        REQUIRE(!fw_surface_cut(&pool, &problem->scene.surface, i, -0.937, 0.063 + (double)i,
                                &stretches[i].curve));
    }
    REQUIRE(!fw_mesh_stretches(&pool, 2, stretches));
    const double heights = check_edges(&stretches[0].mesh, FW_LEFT);
    for (size_t i = 0; i < 2; i++) {
        CHECK_NEAR(area_of(&stretches[i].mesh), area_over(&stretches[i].curve, 0.77), 1e-8);
        CHECK_NEAR(check_edges(&stretches[i].mesh, FW_RIGHT), heights, 1e-11);
        CHECK(stretches[i].mesh.top_count == 5 * (i + 1));
    }
    fw_pool_clear(&pool);
    furrow_case_free(description);
    furrow_context_free(context);
}

static void polygons(void)
{
    uint64_t seed = 11;
    for (size_t i = 0; i < 20; i++) {
        double x[3];
        double z[6];
        for (size_t j = 0; j < 6; j++) {
            x[j / 2] = draw(&seed, 0.1, 0.3) + 0.3 * floor((double)j / 2);
            z[j] = draw(&seed, -0.6, 0.6);
        }
        char shape[1000];
        snprintf(shape, sizeof shape,
                 "surface_points = 0, 0; %g, %g; %g, %g; %g, %g; %g, %g; 1, 0\ndefect_points = "
                 "-0.3, %g; 0.45, %g\n",
                 x[0], z[0], x[1], z[1], x[1], z[2], x[2], z[3], z[4], z[5]);
        check_scene(shape);
    }
}

static void curves(void)
{
    check_scene(
        "surface = 0.5*sin(2*pi*x)\ndefect = -3*exp(-(x/0.02)^2)\ndefect_range = -0.5, 0.5\n");
    check_scene(
        "surface = 0.1*abs(sin(pi*x))\ndefect = -sqrt(0.09 - x^2)\ndefect_range = -0.3, 0.3\n");
    check_scene(
        "surface = 0.2*tanh(30*sin(2*pi*x))\ndefect = 0.01*sin(90*x)\ndefect_range = -0.6, 0.8\n");
}

int main(void)
{
    RUN(polygons);
    RUN(curves);
    return finish();
}
