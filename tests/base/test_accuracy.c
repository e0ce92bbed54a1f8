/* Our functions against high-precision values from make_references.py. Given a file of such
 * values, it uses those and prints the largest errors. */
#include "base/bessel.h"
#include "base/elementary.h"
#include "base/quadrature.h"
#include "check.h"

#include <stdlib.h>

#define MOST_TERMS 64

static double bessel_j(double x, double order)
{
    fw_complex h[2];
    fw_hankel(x, h);
    return h[order > 0].re;
}

static double bessel_y(double x, double order)
{
    fw_complex h[2];
    fw_hankel(x, h);
    return h[order > 0].im;
}

static double spherical(double x, double order)
{
    double j[16];
    fw_spherical_bessel(x, 16, j);
    return j[(size_t)order];
}

static double gauss_node(double count, double index)
{
    double nodes[MOST_TERMS], weights[MOST_TERMS];
    fw_gauss((size_t)count, nodes, weights);
    return nodes[(size_t)index];
}

static double gauss_weight(double count, double index)
{
    double nodes[MOST_TERMS], weights[MOST_TERMS];
    fw_gauss((size_t)count, nodes, weights);
    return weights[(size_t)index];
}

typedef struct function {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double bound; /* in units of the last place */
} function;

static const function functions[] = {
    {"sin", fw_sin, NULL, 1},
    {"cos", fw_cos, NULL, 1},
    {"tan", fw_tan, NULL, 3},
    {"asin", fw_asin, NULL, 3},
    {"acos", fw_acos, NULL, 3},
    {"atan", fw_atan, NULL, 2},
    {"atan2", NULL, fw_atan2, 2},
    {"hypot", NULL, fw_hypot, 2},
    {"exp", fw_exp, NULL, 1},
    {"expm1", fw_expm1, NULL, 2},
    {"sinh", fw_sinh, NULL, 2},
    {"cosh", fw_cosh, NULL, 2},
    {"tanh", fw_tanh, NULL, 3},
    {"log", fw_log, NULL, 1},
    {"log10", fw_log10, NULL, 1},
    {"pow", NULL, fw_pow, 1},
    {"bessel_j", NULL, bessel_j, 4},
    {"bessel_y", NULL, bessel_y, 4},
    {"spherical", NULL, spherical, 20},
    {"gauss_node", NULL, gauss_node, 2},
    {"gauss_weight", NULL, gauss_weight, 8},
};

static const char *given_path;

static double error_in_units(const function *tested, char *numbers)
{
    double field[5];
    for (size_t i = 0; i < 5; i++)
        field[i] = strtod(numbers, &numbers);
    const double value =
        tested->of_one ? tested->of_one(field[0]) : tested->of_two(field[0], field[1]);
    return fabs(ldexp(value - field[2], -(int)field[4]) - field[3]);
}

static void check_function(const function *tested)
{
    FILE *const file = fopen(given_path ? given_path : "tests/base/references.txt", "r");
    REQUIRE(file);
    const size_t length = strlen(tested->name);
    size_t count = 0;
    double worst = 0;
    for (char line[200]; fgets(line, sizeof line, file);) {
        if (strncmp(line, tested->name, length) != 0 || line[length] != ' ')
            continue;
        const double error = error_in_units(tested, line + length);
        if (!CHECK_AT_MOST(error, tested->bound))
            printf("    at %s", line);
        worst = fw_max(worst, error);
        count++;
    }
    fclose(file);
    CHECK(count > 0);
    if (given_path)
        printf("%-12s %5.2f\n", tested->name, worst);
}

static void every_function_is_within_its_bound(void)
{
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        check_function(&functions[i]);
}

int main(int argc, char **argv)
{
    given_path = argc > 1 ? argv[1] : NULL;
    RUN(every_function_is_within_its_bound);
    return finish();
}
