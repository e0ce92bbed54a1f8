/* How threads share the fronts of a dissection: whole subtrees first, and then waves of fronts. */
#ifndef FW_TASKS_H
#define FW_TASKS_H

#include "linalg/sparse/dissect.h"

#define FW_LEAST_TASK 1e7 /* operations */

/* What is known of a subdomain's work. */
typedef struct fw_front_job {
    double flops;   /* with all the subdomains within it */
    size_t wave;    /* 0 in a subtree that one thread takes whole; else more than its children's */
    bool ends_task; /* its update has a block of its own, since another thread may take it */
    double *update; /* that block */
    size_t offset;  /* else the update's place on the stack */
} fw_front_job;

double fw_front_flops(const fw_subdomain *domain);

/* Split the tree into tasks, in zeroed jobs. That changes no sum, so it may depend on the number of
 * threads. */
void fw_plan_tasks(const fw_dissection *tree, size_t threads, fw_front_job *jobs);

#endif
