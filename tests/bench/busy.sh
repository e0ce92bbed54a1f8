#!/bin/bash
# Two threads against one while other programs keep every core busy. Run after make.
set -euo pipefail
export LC_ALL=C
furrow=${FURROW:-build/furrow}
trap 'kill $(jobs -p)' EXIT

for ((core = 0; core < $(getconf _NPROCESSORS_ONLN); core++)); do
    while :; do :; done &
done

# compare ARGUMENT...: by the sum of many runs in turn, since the best run would hide the waiting.
compare() {
    local round threads start
    for ((round = 0; round < ${ROUNDS:-20}; round++)); do
        for threads in 1 2; do
            start=$EPOCHREALTIME
            "$furrow" "$@" --quiet --threads $threads >/dev/null
            echo $threads "$start" "$EPOCHREALTIME"
        done
    done | awk -v name="$*" '
        { seconds[$1] += $3 - $2 }
        END { printf "%.2f times as fast on two threads: %s\n", seconds[1] / seconds[2], name }'
}

compare solve examples/scratch.case
compare solve examples/missing-ridge.case
compare solve tests/reference/point-k10.case
compare solve examples/scratch.case --set wavelength=0.2
compare paper --example 3 --bloch-points 20 --mesh-size 0.08
