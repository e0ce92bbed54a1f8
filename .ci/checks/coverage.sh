#!/bin/sh
# The test suite runs at least 90% of the lines of src/. Lists the files that fall short.
. .ci/common.sh

# Without threads, which would make every count an atomic operation.
build counted test CC=gcc OPENMP=no \
    CFLAGS='-O1 -fno-inline-functions-called-once --coverage' >"$work/log" || fail "$(cat "$work/log")"
find "$work/counted/objects/src" -name '*.o' -exec gcov --stdout {} + 2>/dev/null | awk -F: '
    $2 + 0 == 0 && $3 == "Source" { file = $4 }
    file ~ /^src\// && $1 ~ /^ *([0-9]+\*?|#####)$/ { ran[file ":" $2 + 0] += $1 !~ /#/ }
    END {
        for (place in ran) {
            split(place, part, ":")
            lines[part[1]]++
            covered[part[1]] += ran[place] > 0
        }
        for (file in lines) {
            if (covered[file] < 0.9 * lines[file])
                printf "%s: %d of %d lines\n", file, covered[file], lines[file] | "sort"
            all += lines[file]
            all_covered += covered[file]
        }
        close("sort")
        printf "line coverage of src/: %.1f%% of %d\n", 100 * all_covered / all, all
        exit !(all > 0 && all_covered >= 0.9 * all)
    }'
