/* The arrow system with its preconditioners, and its solution. */
#ifndef FW_PAPER_SYSTEM_H
#define FW_PAPER_SYSTEM_H

#include "paper/block_ilu.h"
#include "paper/condensed_cell.h"

struct furrow_system {
    fw_pool pool;
    fw_paper_arrow arrow;
    fw_paper_cell *cell; /* these two are built when first used */
    fw_paper_ilu *ilu;
};

/* On failure *system is NULL. */
fw_status fw_paper_system_of_case(fw_context *context, const fw_problem *problem,
                                  furrow_system **system);
fw_status fw_paper_system_of_example(fw_context *context, int example, size_t intervals,
                                     double mesh_size, furrow_system **system);
void fw_paper_system_free(furrow_system *system);

/* Free the preconditioners, which are most of the memory. */
void fw_paper_system_trim(furrow_system *system);

/* As furrow_system_precondition and furrow_system_solve, without the checks of their arguments. */
fw_status fw_paper_precondition(furrow_system *system, furrow_preconditioner kind,
                                const fw_complex *in, fw_complex *out);
fw_status fw_paper_iterate(furrow_system *system, furrow_preconditioner kind, fw_complex *x,
                           furrow_iteration *iteration);

#endif
