/* How much memory the system lets this process have. */
#ifndef CLI_BASE_ALLOWANCE_H
#define CLI_BASE_ALLOWANCE_H

/* In bytes: the least of the machine's memory, the process's limits, those of its control groups
 * and that of its Slurm job, less room for what is not counted. Infinite if none is known. `root`
 * is put before /proc and /sys, and is "" except in tests. */
double memory_allowance(const char *root);

#endif
