/* A solver's last result, as text to read or as JSON. */
#ifndef CLI_SOLVE_RESULTS_H
#define CLI_SOLVE_RESULTS_H

#include "furrow.h"

#include <stdio.h>

/* These need a result, and an index below the group's size. */
furrow_summary result_summary(const furrow_solver *solver);
furrow_item result_item(const furrow_solver *solver, furrow_group group, size_t index);
size_t group_size(const furrow_summary *summary, furrow_group group);

void print_results(FILE *file, const furrow_solver *solver);

/* `record` becomes the member "case" unless it is NULL. */
void print_results_json(FILE *file, const furrow_solver *solver, const char *record);

#endif
