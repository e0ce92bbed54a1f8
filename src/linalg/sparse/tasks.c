#include "linalg/sparse/tasks.h"

#include "base/elementary.h"
#include "linalg/sparse/frontal.h"

#define TASKS_A_THREAD 8 /* subtrees, so that the threads end together */

double fw_front_flops(const fw_subdomain *domain)
{
    const double n = (double)domain->size, m = (double)(domain->size - domain->own_size);
    return (n * n * n - m * m * m) / 3 + FW_COST_OF_A_MOVE * n * n;
}

void fw_plan_tasks(const fw_dissection *tree, size_t threads, fw_front_job *jobs)
{
    const fw_subdomain *domains = tree->domains;
    for (size_t i = tree->count; i-- > 0;) {
        jobs[i].flops += fw_front_flops(&domains[i]);
        if (i)
            jobs[domains[i].parent].flops += jobs[i].flops;
    }
    jobs[0].ends_task = true;
    if (threads == 1)
        return;
    const double most = fw_max(jobs[0].flops / (double)(threads * TASKS_A_THREAD), FW_LEAST_TASK);
    for (size_t i = tree->count; i-- > 0;) {
        if (jobs[i].flops <= most || domains[i].child[0] == FW_NONE)
            continue;
        fw_front_job *left = &jobs[domains[i].child[0]], *right = &jobs[domains[i].child[1]];
        left->ends_task = right->ends_task = true;
        jobs[i].wave = 1 + fw_larger(left->wave, right->wave);
    }
}
