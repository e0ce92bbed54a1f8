#!/bin/sh
# The quick cells of all eight published tables: each error is at most 1.1 times the published one.
. .ci/common.sh

for table in 1 2 3 4 5 6 7 8; do
    build/furrow paper --table $table --quiet --plot "$work/plot.svg" >"$work/table" ||
        fail "table $table did not converge"
    awk '$1 ~ /^[0-9]+$/ { cells++; if (!($4 > 0 && $4 + 0 <= 1.1 * $5)) { print; bad = 1 } }
        END { exit bad || cells < 9 }' "$work/table" || fail "table $table misses a published error"
    grep -q 'along h' "$work/table" || fail "table $table has no rates"
    grep -q '</svg>' "$work/plot.svg" || fail "table $table has no plot"
done
