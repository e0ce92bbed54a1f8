#!/bin/sh
# One shard of a sweep for each task of a Slurm job array. From the project's root, with furrow on
# the PATH:
#
#     job=$(sbatch --parsable examples/cluster/slurm.sh)
#     sbatch --dependency=afterok:$job --kill-on-invalid-dep=yes \
#         --wrap 'furrow merge blazed-task-*.csv --out blazed-slurm.csv'
#
# A task that ran out of time goes on from its file: sbatch --array=3 examples/cluster/slurm.sh

#SBATCH --job-name=furrow
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=10
#SBATCH --requeue

# Exit code 3 marks points that failed or missed the tolerance, which the merge counts. Any other
# error fails the task and cancels the merge, such as a file that is left from another case.
furrow sweep examples/blazed.case --vary wavelength=0.4:2:33 \
    --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/4" \
    --out "blazed-task-$SLURM_ARRAY_TASK_ID.csv" || test $? -eq 3
