# What the sections of run.sh share: building, measuring and printing.

# Build the program $1 of this folder, with further arguments for the linker.
compile() {
    program=$1
    shift
    $CC -std=c11 -O2 -Iinclude -Isrc -o "$work/$program" "$here/$program.c" "$@" -lm \
        2>"$work/errors"
}

# The same against the library, which may need OpenMP.
compile_with_library() {
    program=$1
    shift
    compile "$program" "$BUILD/libfurrow.a" "$@" ||
        compile "$program" "$BUILD/libfurrow.a" -fopenmp "$@"
}

failed() {
    echo "  FAILED: $*"
    sed 's/^/    /; 5q' "$work/errors"
    failures=$((failures + 1))
    return 1
}

# Run a command, leaving $seconds, $megabytes and $work/output.
measure() {
    figures=$("$work/measure" "$work/output" "$@" 2>"$work/errors") ||
        failed "status $? from $*" || return
    seconds=${figures% *}
    megabytes=${figures#* }
}

# solve_with PROGRAM ARGUMENT...: on one thread if CLOCK=cpu, since waiting threads would count.
solve_with() {
    program=$1
    shift
    [ "$CLOCK" != cpu ] || set -- "$@" --threads 1
    measure "$program" solve --json --quiet "$@"
}

solve() {
    solve_with "$FURROW" "$@"
}

calculate() {
    awk "BEGIN { print ($1) }"
}

duration() {
    awk -v t="$1" 'BEGIN { if (t < 0.9995) printf "%.3g ms", 1e3 * t; else printf "%.3g s", t }'
}

# heading TITLE COLUMN COLUMN COLUMN
heading() {
    printf '\n%s\n' "$1"
    shift
    remark '' "$@"
}

# remark LABEL COLUMN...
remark() {
    printf '  %-50s %10s %10s %8s\n' "$1" "$2" "$3" "${4:-}" | sed 's/ *$//'
}

# row LABEL COLUMN COLUMN FORMULA
row() {
    remark "$1" "$2" "$3" "$(awk "BEGIN { r = $4; printf(r < 100 ? \"%.3g\" : \"%.0f\", r) }")"
}

# slowdown LABEL SECONDS SECONDS, and the same with the inverse ratio.
slowdown() {
    row "$1" "$(duration "$2")" "$(duration "$3")" "$3 / $2"
}

speedup() {
    row "$1" "$(duration "$2")" "$(duration "$3")" "$2 / $3"
}

# A sweep from its start, with the file in $work/sweep.csv.
sweep() {
    measure sh -c 'rm -f "$0" && exec "$@" --out "$0"' "$work/sweep.csv" "$FURROW" sweep --quiet "$@"
}

# difference GROUP REFERENCE: leave in $error that of the last output.
difference() {
    error=$(awk -v group="$1" -f "$here/difference.awk" "$2" "$work/output") ||
        failed "the output lacks the $1 of $2"
}
