#!/bin/sh
# furrow paper: the coarsest cell of every table, ILU(0) and its stall, and mistakes.
. tests/cli/common.sh

# at_most A FACTOR B
at_most() {
    awk -v a="$1" -v factor="$2" -v b="$3" 'BEGIN { exit !(a > 0 && a + 0 <= factor * b) }'
}

value() {
    member out "\"$1\"" "$1"
}

example=0
for published in 8.55e-3 3.79e-1 8.98e-3 3.78e-1 8.87e-3 3.93e-1 9.23e-3 4.36e-1; do
    example=$((example + 1))
    size=$(if [ $((example % 2)) -eq 1 ]; then echo 0.16; else echo 0.08; fi)
    check exits 0 paper --example $example --bloch-points 20 --mesh-size "$size" --threads 1 --json
    check near "$(value published_error)" $published 1e-12
    check at_most "$(value error)" 1.1 $published
    check at_most "$(value residual)" 1 1e-6
    check has out '"converged": true'
done

small='--bloch-points 4 --mesh-size 0.3'
# shellcheck disable=SC2086
{
    check exits 0 paper --example 1 $small --json
    condensed=$(value error)
    check exits 0 paper --example 1 $small --json --preconditioner ilu0
    check near "$(value error)" "$condensed" 1e-5
    check exits 0 paper --example 1 $small
    check has out 'true residual'

    check says 3 '--preconditioner condensed' paper --example 2 --bloch-points 4 --mesh-size 0.16 \
        --preconditioner ilu0 --json
    check has out '"converged": false'
    check at_most "$(value iterations)" 1 1000

    check says 2 '--example' paper
    check says 2 '--example' paper --example 9 $small
    check says 2 '--mesh-size' paper --example 1 --bloch-points 4
    check says 2 '--mesh-size: 1e-05' paper --example 1 --bloch-points 4 --mesh-size 1e-5
    check says 2 '--bloch-points' paper --example 1 --bloch-points 50000 --mesh-size 0.01
    check says 2 'goes with --table' paper --example 1 $small --plot plot.svg
    check says 2 '.svg' paper --table 1 --plot plot.png
    check says 1 'MB are needed' paper --example 1 --bloch-points 320 --mesh-size 0.01 \
        --memory-limit 1G
}

# No cell reaches this tolerance, so the table ends after its first.
check exits 3 paper --table 5 --tolerance 1e-30 --threads 1 --plot plot.svg
check has out '8.87e-03'
check has out 'not converged'
check has plot.svg 'Example 5'

finish
