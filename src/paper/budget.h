/* Memory: what a solve needs at the least, and how many factorised blocks it can keep besides. A
 * block that is not kept is factorised again whenever it is used, which gives the same bits. */
#ifndef FW_PAPER_BUDGET_H
#define FW_PAPER_BUDGET_H

#include "paper/arrow.h"

/* Blocks of one relaxation of the condensed cell go through its factor together, in so
 * many pairs. */
#define FW_PAPER_BATCH_PAIRS 8

/* From the planned grid alone: refuse if the memory limit cannot hold the system, a solution vector
 * and the scene's preconditioner. */
fw_status fw_paper_budget_system(const fw_paper_arrow *arrow);

/* The same for building a preconditioner and solving with it, once the rest is there. */
fw_status fw_paper_budget_solve(const fw_paper_arrow *arrow, furrow_preconditioner kind);

/* How many of `count` blocks of `bytes` each to keep, once the rest of a preconditioner
 * is built. */
size_t fw_paper_budget_blocks(const fw_paper_arrow *arrow, furrow_preconditioner kind, size_t count,
                              size_t bytes);

/* The cycle length of GMRES on the whole system, once the preconditioner is built. */
size_t fw_paper_budget_restart(const fw_paper_arrow *arrow, furrow_preconditioner kind);

#endif
