/* Restarted GMRES on an operator that is known only by its action. */
#ifndef FW_GMRES_H
#define FW_GMRES_H

#include "base/complex.h"
#include "base/context.h"

typedef struct fw_operator {
    size_t size;
    furrow_action apply;
    furrow_action precondition; /* from the right; may be NULL */
    void *user;
} fw_operator;

/* What was asked for, with the defaults filled in. */
furrow_iteration fw_gmres_settings(const furrow_iteration *asked);

/* The bytes that fw_gmres holds once a cycle has so many steps. */
double fw_gmres_bytes(size_t size, size_t steps, bool preconditioned);

/* As furrow_gmres, without the checks of its arguments. */
fw_status fw_gmres(fw_context *context, const fw_operator *a, const fw_complex *b, fw_complex *x,
                   furrow_iteration *iteration);

/* The same for an iteration that may crawl: it also stops once its latest rate would not reach the
 * tolerance in the steps that are left. */
fw_status fw_gmres_impatient(fw_context *context, const fw_operator *a, const fw_complex *b,
                             fw_complex *x, furrow_iteration *iteration);

#endif
