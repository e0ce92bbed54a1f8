/* The default memory limit, under made-up control groups and Slurm jobs. */
#include "cli/base/allowance.c" /* NOLINT(bugprone-suspicious-include) */

#include "check.h"

/* What is not counted makes the allowance a little less than the limit. */
static int is_just_under(double allowance, double megabytes)
{
    return allowance < megabytes * MEGABYTE && allowance > 0.8 * megabytes * MEGABYTE;
}

static void test_control_groups(void)
{
    CHECK(is_just_under(memory_allowance("tests/cli/systems/job"), 100));
    CHECK(is_just_under(memory_allowance("tests/cli/systems/container"), 150));
    CHECK(memory_allowance("tests/cli/systems/absent") > 150 * MEGABYTE);
}

static void test_slurm(void)
{
    setenv("SLURM_MEM_PER_CPU", "40", 1);
    setenv("SLURM_CPUS_ON_NODE", "3", 1);
    CHECK(is_just_under(memory_allowance("tests/cli/systems/absent"), 120));
    setenv("SLURM_MEM_PER_NODE", "0", 1); /* all of the node's */
    CHECK(is_just_under(memory_allowance("tests/cli/systems/absent"), 120));
    setenv("SLURM_MEM_PER_NODE", "90", 1);
    CHECK(is_just_under(memory_allowance("tests/cli/systems/job"), 90));
}

int main(void)
{
    RUN(test_control_groups);
    RUN(test_slurm);
    return finish();
}
