/* The action against a dense arrow matrix that is assembled here from the formulas, in the user's
 * unit and with nothing of the library but complex arithmetic. The defect fills the
 * whole period. */
#include "check.h"

#include "base/complex.h"

#define PI 3.14159265358979323846
#define K 1.3
#define TOP 3.5

enum {
    N = 3,
    COLUMNS = 9,
    LEVELS = 5,
    M = (COLUMNS + 1) * LEVELS,
    PERIODIC = COLUMNS * LEVELS,
    SIZE = (N + 1) * M
};

static const char text[] = "period = 2*pi\nwavenumber = 1.3\nsurface = 1 + sin(x + 0.2)/4\n"
                           "defect = cos(x/2)/5\ndefect_range = -pi, pi\n"
                           "incident = point\nsource = 0.5, 3\n"
                           "method = paper\nmesh_size = 1\nbloch_points = 3\nheight = 3.5\n";

static const double width = 2 * PI / COLUMNS, delta = 1.0 / N;
static double node_x[M], node_z[M];
static double stiffness[M][M], mass[M][M], drift[M][M], perturbation[M][M];
static fw_complex arrow[SIZE][SIZE];

static double surface(double x)
{
    return 1 + sin(x + 0.2) / 4;
}

/* The height of Phi_p, with both surfaces straight over the column that starts at `left`. */
static double mapped(double left, double x, double z)
{
    const double s = (x - left) / width;
    const double zeta = (1 - s) * surface(left) + s * surface(left + width);
    const double lift = ((1 - s) * cos(left / 2) + s * cos((left + width) / 2)) / 5;
    return z + pow((z - TOP) / (zeta - TOP), 3) * lift;
}

/* One point of a quadrature rule, with barycentric coordinates `phi`. */
static void add_point(const int v[3], double gradient[3][2], const double phi[3], double weight)
{
    const double left = fmin(node_x[v[0]], fmin(node_x[v[1]], node_x[v[2]]));
    const double x = phi[0] * node_x[v[0]] + phi[1] * node_x[v[1]] + phi[2] * node_x[v[2]];
    const double z = phi[0] * node_z[v[0]] + phi[1] * node_z[v[1]] + phi[2] * node_z[v[2]];
    const double by_x = (mapped(left, x + 1e-5, z) - mapped(left, x - 1e-5, z)) / 2e-5;
    const double by_z = (mapped(left, x, z + 1e-5) - mapped(left, x, z - 1e-5)) / 2e-5;
    for (int l = 0; l < 3; l++) {
        for (int m = 0; m < 3; m++) {
            const double *a = gradient[l];
            const double *b = gradient[m];
            const double plain = a[0] * b[0] + a[1] * b[1];
            const double moved = (a[0] - a[1] * by_x / by_z) * (b[0] - b[1] * by_x / by_z) +
                                 a[1] * b[1] / (by_z * by_z);
            stiffness[v[l] % PERIODIC][v[m] % PERIODIC] += weight * plain;
            mass[v[l] % PERIODIC][v[m] % PERIODIC] += weight * phi[l] * phi[m];
            drift[v[l] % PERIODIC][v[m] % PERIODIC] += weight * b[0] * phi[l];
            perturbation[v[l]][v[m]] +=
                weight * (by_z * moved - plain - K * K * (by_z - 1) * phi[l] * phi[m]);
        }
    }
}

/* Radon's rule of seven points. */
static void add_triangle(int a, int b, int c)
{
    const int v[3] = {a, b, c};
    const double twice = (node_x[b] - node_x[a]) * (node_z[c] - node_z[a]) -
                         (node_x[c] - node_x[a]) * (node_z[b] - node_z[a]);
    double gradient[3][2];
    for (int i = 0; i < 3; i++) {
        gradient[i][0] = (node_z[v[(i + 1) % 3]] - node_z[v[(i + 2) % 3]]) / twice;
        gradient[i][1] = (node_x[v[(i + 2) % 3]] - node_x[v[(i + 1) % 3]]) / twice;
    }
    add_point(v, gradient, (const double[]){1. / 3, 1. / 3, 1. / 3}, 9 * twice / 80);
    for (int i = 0; i < 6; i++) {
        const double root = i < 3 ? sqrt(15) : -sqrt(15);
        double phi[3] = {(6 + root) / 21, (6 + root) / 21, (6 + root) / 21};
        phi[i % 3] = 1 - 2 * phi[0];
        add_point(v, gradient, phi, (155 + root) * twice / 2400);
    }
}

static void assemble_cell(void)
{
    for (int i = 0; i <= COLUMNS; i++) {
        for (int l = 0; l < LEVELS; l++) {
            const double x = node_x[i * LEVELS + l] = -PI + width * i;
            node_z[i * LEVELS + l] = surface(x) + (TOP - surface(x)) * l / (LEVELS - 1);
        }
    }
    for (int a = 0; a < PERIODIC; a++) {
        const int b = a + LEVELS;
        if (a % LEVELS == LEVELS - 1)
            continue;
        const int rising = fabs(node_z[b + 1] - node_z[a]) <= fabs(node_z[a + 1] - node_z[b]);
        add_triangle(a, b, rising ? b + 1 : a + 1);
        add_triangle(rising ? a : b, b + 1, a + 1);
    }
}

static fw_complex mean_beta(double xi)
{
    const int steps = 20000;
    fw_complex sum = {0, 0};
    for (int i = 0; i < steps; i++) {
        const double square = K * K - pow(xi + delta * ((i + 0.5) / steps - 0.5), 2);
        sum = fw_caxpy(sum, sqrt(fabs(square)) / steps, fw_c(square > 0, square < 0));
    }
    return sum;
}

static void subtract_dtn(int j, double alpha)
{
    for (int n = -COLUMNS; n <= COLUMNS; n++) {
        const double hat = n ? width * pow(sin(n * width / 2) / (n * width / 2), 2) : width;
        const fw_complex symbol = fw_cmul(fw_c(0, -hat * hat / (2 * PI)), mean_beta(n - alpha));
        for (int l = LEVELS - 1; l < PERIODIC; l += LEVELS)
            for (int m = LEVELS - 1; m < PERIODIC; m += LEVELS)
                arrow[j * M + l][j * M + m] = fw_cmadd(arrow[j * M + l][j * M + m], symbol,
                                                       fw_cis(n * (node_x[l] - node_x[m])));
    }
}

static void assemble_block(int j)
{
    const double alpha = -0.5 + (j + 0.5) * delta;
    for (int l = 0; l < M; l++) {
        const fw_complex g =
            fw_cscale(2 * sin(delta * node_x[l] / 2) / node_x[l], fw_cis(-alpha * node_x[l]));
        fw_complex *row = arrow[j * M + l];
        fw_complex *folded = arrow[j * M + l % PERIODIC] + N * M;
        arrow[N * M + l][j * M + l] = fw_cscale(-1, g);
        arrow[N * M + l][N * M + l] = row[j * M + l] = fw_c(1, 0);
        if (l % LEVELS == 0)
            continue;
        if (l >= PERIODIC)
            row[j * M + l - PERIODIC] = fw_c(-1, 0);
        for (int m = 0; m < M; m++) {
            folded[m] = fw_caxpy(folded[m], perturbation[l][m] / delta, fw_conj(g));
            if (l < PERIODIC)
                row[j * M + m] = fw_c(stiffness[l][m] +
                                          (alpha * alpha + delta * delta / 12 - K * K) * mass[l][m],
                                      alpha * (drift[l][m] - drift[m][l]));
        }
    }
    subtract_dtn(j, alpha);
}

static void compare(furrow_system *system)
{
    static fw_complex unit[SIZE], column[SIZE], row[SIZE];
    double x[M];
    double z[M];
    REQUIRE(furrow_system_size(system) == SIZE && furrow_system_nodes(system) == M);
    REQUIRE(furrow_system_points(system, x, z) == FURROW_OK);
    for (int l = 0; l < M; l++)
        CHECK_CLOSE(fw_c(x[l], z[l]), fw_c(node_x[l], mapped(node_x[l], node_x[l], node_z[l])),
                    1e-12);
    for (int m = 0; m < SIZE; m++) {
        unit[m] = fw_c(1, 0);
        REQUIRE(furrow_system_apply(system, unit, column) == FURROW_OK);
        REQUIRE(furrow_system_adjoint(system, unit, row) == FURROW_OK);
        unit[m] = fw_c(0, 0);
        for (int l = 0; l < SIZE; l++) { /* P comes from another rule, which is not exact either */
            REQUIRE(CHECK_CLOSE(column[l], arrow[l][m], m < N * M ? 1e-7 : 1e-5));
            REQUIRE(CHECK_CLOSE(row[l], fw_conj(arrow[m][l]), l < N * M ? 1e-7 : 1e-5));
        }
    }
}

static void action_and_adjoint_equal_the_dense_matrix(void)
{
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_system *system = NULL;
    assemble_cell();
    for (int j = 0; j < N; j++)
        assemble_block(j);
    if (CHECK(furrow_context_new(NULL, &context) == FURROW_OK &&
              furrow_case_new(context, &description) == FURROW_OK &&
              furrow_case_parse(description, "tiny", text, strlen(text)) == FURROW_OK &&
              furrow_system_new(description, &system) == FURROW_OK))
        compare(system);
    furrow_system_free(system);
    furrow_case_free(description);
    furrow_context_free(context);
}

int main(void)
{
    RUN(action_and_adjoint_equal_the_dense_matrix);
    return finish();
}
