/* What the mesher promises for particular kinds of scene. */
#include "mesh/meshes.h"

#include "api/case.h"

#define SINE "surface = 0.15*cos(2*pi*x)\n"
#define RIDGES "surface_points = -0.25, 0; -0.25, 0.3; 0.25, 0.3; 0.25, 0\n"
#define GLASS_TM "substrate = 1.5\npolarisation = tm\n"

static furrow_context *context;
static furrow_case *description;
static fw_pool pool;
static meshed m;
static const fw_mesh *mesh; /* the defect's, if there is one */

static void forget(void)
{
    fw_pool_clear(&pool);
    furrow_case_free(description);
    description = NULL;
}

static fw_status try_scene(const char *scene, fw_resolution resolution)
{
    char words[1000];
    const fw_problem *problem = NULL;
    forget();
    snprintf(words, sizeof words, "period = 1\nwavelength = 0.8\nincident = plane\nangle = 0\n%s",
             scene);
    FW_TRY(furrow_case_new(context, &description));
    FW_TRY(furrow_case_parse(description, "scene", words, strlen(words)));
    FW_TRY(fw_case_problem(description, &problem));
    m = (meshed){.resolution = resolution};
    FW_TRY(make_meshes(&pool, &problem->scene, &m));
    mesh = m.strip.periods ? &m.meshes.defect : &m.meshes.grating;
    return FURROW_OK;
}

static fw_resolution at(size_t degree, double accuracy)
{
    return resolution_for(&(fw_scene){.k = 2 * FW_PI / 0.8}, degree, accuracy);
}

static bool meshes(const char *scene, fw_resolution resolution)
{
    if (!CHECK(try_scene(scene, resolution) == FURROW_OK)) {
        printf("    %s\n", furrow_message(context));
        return false;
    }
    check_meshes(&pool, &m);
    return true;
}

static double widest_angle(void)
{
    double widest = 0;
    for (size_t e = 0; e < 3 * mesh->triangle_count; e++) {
        const fw_point a = fw_edge_start(mesh, e), b = fw_edge_end(mesh, e);
        const fw_point c = fw_edge_start(mesh, fw_previous_edge(e));
        widest = fmax(
            widest, atan2(fw_turn(a, b, c), (b.x - a.x) * (c.x - a.x) + (b.z - a.z) * (c.z - a.z)));
    }
    return widest * 180 / FW_PI;
}

/* The longest side of the triangle at a point, which may lie in any cell of a grating. */
static double size_at(double x, double z)
{
    const double cell = m.strip.periods ? 0 : floor(x - m.strip.left);
    const size_t t = fw_locate(mesh, (fw_point){x - cell, z}).triangle;
    double size = 0;
    for (size_t e = 3 * t; e < 3 * t + 3; e++)
        size = fmax(size, fw_distance(fw_edge_start(mesh, e), fw_edge_end(mesh, e)));
    return size;
}

static double roughest(void)
{
    double most = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        most = fmax(most, mesh->roughness[t]);
    return most;
}

static void flat_lattice_is_regular(void)
{
    fw_resolution fine = at(6, 1e-6);
    fine.columns = fine.bottom_columns = 9;
    REQUIRE(meshes("surface = 0\n", fine));
    for (size_t t = 0; t < mesh->triangle_count; t++)
        CHECK(fw_is_on_lattice(mesh, t));
}

static void thin_layers_are_cheap(void)
{
    REQUIRE(meshes(SINE GLASS_TM, at(8, 1e-7)));
    const size_t bare = mesh->triangle_count;
    static const char *const coated[] = {SINE GLASS_TM "layer = 2, above - 1e-3\n",
                                         SINE GLASS_TM "layer = 2, above - 1e-8\n"};
    for (size_t i = 0; i < 2; i++) {
        REQUIRE(meshes(coated[i], at(8, 1e-7)));
        CHECK(mesh->triangle_count <= 2 * bare);
        CHECK_AT_MOST(widest_angle(), 150);
    }
}

static void skin_is_cheap_and_resolved(void)
{
    REQUIRE(meshes(SINE "substrate = 1000 + 1000i\npolarisation = te\n", at(8, 1e-7)));
    CHECK(mesh->triangle_count < 400);
    const double depth = 0.8 / (2 * FW_PI * 1000);
    for (int i = 0; i < 20; i++) {
        const double x = m.strip.left + (i + 0.5) / 20, z = 0.15 * cos(2 * FW_PI * x);
        CHECK(fw_locate(mesh, (fw_point){x, z - depth / 2}).triangle !=
              fw_locate(mesh, (fw_point){x, z - 8 * depth}).triangle);
    }
}

static void layers_follow_the_exponent(void)
{
    double before = HUGE_VAL;
    for (int digits = 2; digits <= 11; digits++) {
        REQUIRE(meshes(RIDGES, at(8, pow(10, -digits))));
        const double size = size_at(0.25 + 1e-13, 0.3 + 1e-13);
        CHECK_AT_MOST(size, 1.2 * before);
        before = size;
    }
    CHECK_AT_MOST(before, 1e-5);
    CHECK(size_at(0.25 + 1e-13, 1e-13) > 0.05); /* the field in a right angle is smooth */
    REQUIRE(meshes(RIDGES "substrate = 1.5\npolarisation = te\n", at(8, 1e-6)));
    CHECK(size_at(0.25 + 1e-13, 0.3 + 1e-13) > 0.02);
}

static void watched_corner_gets_more(void)
{
    fw_resolution watching = at(8, 1e-7);
    REQUIRE(meshes(RIDGES, watching));
    const double plain = size_at(0.25 + 1e-13, 0.3 + 1e-13);
    watching.watched = &(fw_point){0.25 + 1e-8, 0.3 + 1e-8};
    watching.watched_count = 1;
    REQUIRE(meshes(RIDGES, watching));
    CHECK_AT_MOST(size_at(0.25 + 1e-13, 0.3 + 1e-13), 1e-4 * plain);
}

static void critical_corner_is_named(void)
{
    REQUIRE(
        meshes(RIDGES "substrate = permittivity(-2 + 0.001i)\npolarisation = tm\n", at(8, 1e-7)));
    CHECK(m.meshes.corner_error > 0.01 && mesh->triangle_count < 500);
    CHECK_NEAR(fabs(remainder(m.meshes.worst_corner.x, 1)), 0.25, 1e-12);
    REQUIRE(meshes(RIDGES "substrate = permittivity(-12 + i)\npolarisation = tm\n", at(8, 1e-7)));
    CHECK(m.meshes.corner_error == 0);
}

static void arcs_beside_corners_keep_their_curves(void)
{
    for (size_t degree = 3; degree <= 13; degree += 2) {
        REQUIRE(meshes("surface = 0.018*cos(8*pi*x)\ndefect = -0.2*(1-abs(20*x+4.8))\n"
                       "defect_range = -0.29, -0.19\n",
                       at(degree, pow(5, -(double)degree))));
        CHECK_AT_MOST(roughest(), 6 * m.resolution.roughness[1]);
    }
}

static void ripples_get_arcs_at_any_degree(void)
{
    REQUIRE(meshes("surface = 0.001*cos(2*pi*13*x)\n", at(16, 1e-7)));
    for (int i = 0; i < 10; i++)
        CHECK_AT_MOST(size_at(0.1 * i, 0.0011), 2.0 / 13);
}

static void necks_are_graded(void)
{
    REQUIRE(
        meshes("surface = 0\nboundary = neumann\ndefect_body = solid, circle(0, 0.200001, 0.2)\n",
               at(8, 1e-7)));
    CHECK_AT_MOST(size_at(1e-5, 5e-7), 3 * sqrt(2 * 0.2 * 1e-6));
}

static void parts_that_touch_share_no_vertex(void)
{
    REQUIRE(meshes("surface = 0\ndefect_body = solid, circle(0, 0.2, 0.2)\n", at(8, 1e-7)));
    size_t count = 0;
    for (size_t v = 0; v < mesh->vertex_count; v++)
        count += fw_distance(mesh->vertices[v], (fw_point){0, 0}) < 1e-7;
    CHECK(count == 2);
    /* A point deep in the solid gets the nearest place on its wall. */
    const fw_place place = fw_locate(mesh, (fw_point){0, 0.25});
    CHECK_AT_MOST(
        fw_distance(fw_map(mesh, place.triangle, place.xi, place.eta).point, (fw_point){0, 0.4}),
        0.076);
}

static void sizes_far_apart(void)
{
    REQUIRE(
        meshes("surface = 0\n" GLASS_TM "defect_body = 2, circle(0, 4e-4, 4e-4)\n", at(8, 1e-7)));
    CHECK(mesh->triangle_count < 500);
    REQUIRE(meshes("surface = 0\n" GLASS_TM "defect_body = 1.3, circle(0, 8, 8)\n", at(4, 1e-3)));
    REQUIRE(meshes(
        "surface = 0.5*sin(2*pi*x)\ndefect = -3*exp(-(x/0.02)^2)\ndefect_range = -0.5, 0.5\n",
        at(6, 1e-6)));
    REQUIRE(meshes(
        "surface = 0.1*abs(sin(pi*x))\ndefect = -sqrt(0.09 - x^2)\ndefect_range = -0.3, 0.3\n",
        at(6, 1e-6)));
}

static void too_many_triangles_are_refused(void)
{
    fw_resolution fine = at(4, 1e-3);
    fine.columns = 3000;
    CHECK(try_scene(SINE, fine) == FURROW_BAD_INPUT);
    CHECK_CONTAINS(furrow_message(context), "triangles");
}

int main(void)
{
    if (furrow_context_new(NULL, &context))
        return 1;
    pool.context = context;
    RUN(flat_lattice_is_regular);
    RUN(thin_layers_are_cheap);
    RUN(skin_is_cheap_and_resolved);
    RUN(layers_follow_the_exponent);
    RUN(watched_corner_gets_more);
    RUN(critical_corner_is_named);
    RUN(arcs_beside_corners_keep_their_curves);
    RUN(ripples_get_arcs_at_any_degree);
    RUN(necks_are_graded);
    RUN(parts_that_touch_share_no_vertex);
    RUN(sizes_far_apart);
    RUN(too_many_triangles_are_refused);
    forget();
    furrow_context_free(context);
    return finish();
}
