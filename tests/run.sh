#!/bin/sh
# Run the test programs and scripts that are named, $JOBS at a time, and add up their counts.
# A test that ends without its line "N passed, N failed", or with a bad status, counts as a failure.
set -u
BUILD=$(cd "${BUILD:-build}" && pwd) || exit 1
FURROW=$BUILD/furrow
export BUILD FURROW
results=$(mktemp -d "${TMPDIR:-/tmp}/furrow-tests.XXXXXX") || exit 1
workers=
trap 'rm -rf "$results"' EXIT
trap 'kill $workers 2>/dev/null; exit 130' HUP INT TERM

# Run the test $1, and leave its counts in the folder $2.
run_one() {
    case $1 in
    *.sh) sh "$1" ;;
    *) ${EMULATOR:-} "$1" ;;
    esac >"$2/output" 2>&1 </dev/null
    awk -v status=$? -v name="tests/${1##*tests/}" -v counts="$2/counts" '
        { output = output "    " $0 "\n" }
        /^[0-9]+ passed, [0-9]+ failed/ { passed = $1; failed = $3 }
        END {
            if (failed == 0 && (status != 0 || passed == 0))
                failed = 1
            print passed + 0, failed + 0 >counts
            if (failed)
                printf "FAIL %s (exit status %d)\n%s", name, status, output
            else
                printf "ok   %s (%d)\n", name, passed
        }' "$2/output"
}

# Run each test that no other worker has claimed.
work() {
    number=0
    for test in "$@"; do
        number=$((number + 1))
        if mkdir "$results/$number" 2>/dev/null; then
            run_one "$test" "$results/$number"
        fi
    done
}

left=${JOBS:-2}
while [ "$left" -gt 0 ]; do
    work "$@" &
    workers="$workers $!"
    left=$((left - 1))
done
wait
cat "$results"/*/counts 2>/dev/null | awk -v expected=$# '
    { passed += $1; failed += $2 }
    END {
        failed += expected - NR
        printf "%d passed, %d failed\n", passed, failed
        exit failed > 0 || passed == 0
    }'
