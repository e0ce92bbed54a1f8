/* A surface given as a C function, lit from several angles. One solver serves them all, so the
 * later angles reuse the first one's factorisations. */
#include <furrow.h>

#include <math.h>
#include <stdio.h>

#define PI 3.141592653589793

typedef struct ripple {
    double period, amplitude;
} ripple;

static double height(void *user, double x)
{
    const ripple *shape = user;
    return shape->amplitude * cos(2 * PI * x / shape->period);
}

static furrow_status describe(furrow_case *description, ripple *shape)
{
    static const char *const keys[][2] = {{"wavelength", "0.64"},
                                          {"defect", "-0.3 * cos(pi*x/1.2)^4"},
                                          {"defect_range", "-0.6, 0.6"},
                                          {"incident", "plane"},
                                          {"probe", "0.1, 0.5"}};
    furrow_status status = furrow_case_set_numbers(description, "period", 1, &shape->period);
    if (status == FURROW_OK)
        status = furrow_case_set_function(description, "surface", height, shape);
    for (size_t i = 0; status == FURROW_OK && i < sizeof keys / sizeof keys[0]; i++)
        status = furrow_case_set(description, keys[i][0], keys[i][1]);
    return status;
}

static furrow_status print_result(const furrow_solver *solver, double angle)
{
    furrow_summary summary = {.size = sizeof summary};
    furrow_item item = {.size = sizeof item};
    furrow_status status = furrow_get_summary(solver, &summary);
    if (status == FURROW_OK)
        status = furrow_get_item(solver, FURROW_PROBES, 0, &item);
    if (status != FURROW_OK)
        return status;
    printf("angle %2.0f: u = %+.6f %+.6fi, efficiencies", angle, item.value.re, item.value.im);
    for (size_t i = 0; status == FURROW_OK && i < summary.orders; i++) {
        status = furrow_get_item(solver, FURROW_ORDERS, i, &item);
        printf(" %ld: %.4f", item.order, item.efficiency);
    }
    printf("\n");
    return status;
}

static furrow_status scan_angles(furrow_solver *solver, furrow_case *description)
{
    furrow_status status = FURROW_OK;
    for (int step = 0; status == FURROW_OK && step < 5; step++) {
        const double angle = 15.0 * step;
        status = furrow_case_set_numbers(description, "angle", 1, &angle);
        if (status == FURROW_OK)
            status = furrow_solve(solver, description);
        if (status == FURROW_OK)
            status = print_result(solver, angle);
    }
    return status;
}

int main(void)
{
    ripple shape = {1.5, 0.15};
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_status status = furrow_context_new(NULL, &context);
    if (status == FURROW_OK)
        status = furrow_case_new(context, &description);
    if (status == FURROW_OK)
        status = describe(description, &shape);
    if (status == FURROW_OK)
        status = furrow_solver_new(context, &solver);
    if (status == FURROW_OK)
        status = scan_angles(solver, description);
    if (status != FURROW_OK)
        fprintf(stderr, "%s\n", furrow_message(context));
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    return (int)status;
}
