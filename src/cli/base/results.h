/* A solver's last result, as entries that all the writers read alike. */
#ifndef CLI_BASE_RESULTS_H
#define CLI_BASE_RESULTS_H

#include "cli/base/quantity.h"
#include "furrow.h"

#define GROUP_COUNT (FURROW_CROSS_SECTION + 1)

/* What the quantity does not hold is NaN, and so is the value in unpolarised light. */
typedef struct entry {
    quantity quantity;
    double x, z, direction, number, power, magnitude;
    furrow_complex value;
} entry;

typedef struct results {
    const furrow_solver *solver;
    furrow_summary summary;
    size_t layers;
    size_t counts[GROUP_COUNT];
    const entry *derivatives; /* NULL, or these in place of the solver's values */
} results;

/* The solver must hold the result of this case. */
furrow_status results_read(results *found, const furrow_solver *solver, furrow_case *description);

entry result_entry(const results *found, furrow_group group, size_t index);

/* Of all the groups that come before this one. */
size_t entries_before(const results *found, int group);

/* The solver's last derivative of `found`, copied into room for all its entries. */
results results_of_derivative(const results *found, entry *room);

/* Lists leave out the parts of a scene that cannot absorb, and powers that do not exist. */
int is_listed(const entry *each);

#endif
