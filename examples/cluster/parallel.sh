#!/bin/sh
# A sweep in eight shards under GNU parallel, one on each core at a time. Run it from the project's
# root with furrow on the PATH. If it is stopped, run it again.
set -eu

# Exit code 3 marks points that failed or missed the tolerance, which the merge counts. Any other
# error ends the script, such as a shard's file that is left from another case.
parallel --halt soon,fail=1 'furrow sweep examples/blazed.case --vary wavelength=0.4:2:33 \
    --threads 1 --quiet --shard {}/8 --out blazed-{}.csv || test $? -eq 3' ::: 1 2 3 4 5 6 7 8
furrow merge blazed-[1-8].csv --out blazed-parallel.csv
