#!/bin/sh
# The benchmark's difference of two results, which must not pass over a missing or broken value.
work=$(mktemp -d) || exit 1
trap 'rm -rf "$work"' EXIT
passed=0 failed=0

echo '{"probes": [{"x": 0, "z": 1, "re": 3, "im": -4},
    {"x": 1, "z": 1, "re": 0, "im": 1e-1}], "far_field": [{"angle": 0, "re": 9, "im": 9}]}' \
    >"$work/reference"

# expect ERROR RESULT [GROUP]
expect() {
    printf '%b' "$2" >"$work/result"
    got=$(LC_ALL=C awk -v group="${3:-probes}" -f tests/bench/difference.awk "$work/reference" \
        "$work/result") || got=none
    if [ "$got" = "$1" ]; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $got instead of $1 for $2"
    fi
}

expect 1.0e-02 '{"probes": [{"re": 3, "im": -4}, {"re": 0.03, "im": 0.14}], "orders": []}\n'
expect 2.0e-01 'probe 0 1 3 -3\nprobe 1 1 0 0.1\nunknowns 7\n'
expect none 'probe 0 1 3 -4\n'
expect none 'probe 0 1 3 -4\nprobe 1 1 nan 0.1\n'
expect none '{"probes": [{"re": 3, "im": -4}, {"re": null, "im": 0.1}]}\n'
expect none ''
expect 1.0e+00 '{"far_field": [{"re": 0, "im": 0}]}\n' far_field
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
