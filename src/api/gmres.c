/* Restarted GMRES on a caller's operator. */
#include "linalg/gmres.h"
#include "api/iteration.h"

#include <math.h>
#include <stdint.h>

/* The first release's iteration ends with `residual`. */
#define OLDEST_ITERATION (offsetof(furrow_iteration, residual) + sizeof(double))

fw_status fw_check_iteration(fw_context *context, const char *function,
                             const furrow_iteration *iteration)
{
    if (!iteration)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the iteration is NULL", function);
    if (iteration->size < OLDEST_ITERATION || iteration->size > sizeof *iteration)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s: the iteration's size is %zu; set it to sizeof(furrow_iteration)",
                       function, iteration->size);
    if (!(iteration->tolerance >= 0 && iteration->tolerance < 1))
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the tolerance %g is not between 0 and 1",
                       function, iteration->tolerance);
    return FURROW_OK;
}

fw_status fw_check_vector(fw_context *context, const char *function, const char *name, size_t count,
                          const fw_complex *vector)
{
    if (!vector)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the %s is NULL", function, name);
    for (size_t i = 0; i < count; i++)
        if (!(fabs(vector[i].re) < HUGE_VAL && fabs(vector[i].im) < HUGE_VAL))
            return fw_fail(context, FURROW_BAD_INPUT, "%s: entry %zu of the %s is not finite",
                           function, i, name);
    return FURROW_OK;
}

fw_status fw_check_in_and_out(fw_context *context, const char *function, size_t count,
                              const fw_complex *in, const fw_complex *out)
{
    const uintptr_t a = (uintptr_t)in;
    const uintptr_t b = (uintptr_t)out;
    if (!out)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the result is NULL", function);
    if ((a < b ? b - a : a - b) / sizeof *in < count)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the two vectors overlap", function);
    return fw_check_vector(context, function, "given vector", count, in);
}

typedef struct caller {
    fw_context *context;
    furrow_action apply, precondition;
    void *user;
} caller;

/* An action that fails through this library has left its own message. */
static fw_status call(const caller *c, furrow_action action, const fw_complex *in, fw_complex *out)
{
    c->context->message[0] = '\0';
    const fw_status status = action(c->user, in, out);
    if (status == FURROW_OK || c->context->message[0])
        return status;
    return fw_fail(c->context, status, "furrow_gmres: an action ended the iteration with status %d",
                   (int)status);
}

static fw_status call_apply(void *user, const fw_complex *in, fw_complex *out)
{
    return call(user, ((const caller *)user)->apply, in, out);
}

static fw_status call_precondition(void *user, const fw_complex *in, fw_complex *out)
{
    return call(user, ((const caller *)user)->precondition, in, out);
}

furrow_status furrow_gmres(furrow_context *context, size_t n, furrow_action apply,
                           furrow_action precondition, void *user, const furrow_complex *b,
                           furrow_complex *x, furrow_iteration *iteration)
{
    if (!context)
        return FURROW_BAD_INPUT;
    if (!apply)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the action is NULL", __func__);
    FW_TRY(fw_check_iteration(context, __func__, iteration));
    FW_TRY(fw_check_in_and_out(context, __func__, n, b, x));
    FW_TRY(fw_check_vector(context, __func__, "guess", n, x));
    caller c = {context, apply, precondition, user};
    const fw_operator a = {n, call_apply, precondition ? call_precondition : NULL, &c};
    return fw_gmres(context, &a, b, x, iteration);
}
