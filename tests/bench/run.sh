#!/bin/sh
# sh tests/bench/run.sh [SECTION]...: measure Furrow against its speed targets, after `make`, from
# the project's root. Times are those of the whole process unless a section says otherwise, and the
# best of three or more runs, or of as many as start within a minute. A missed target is printed as
# such; only a failed run fails the script.
# KERNEL names one of Furrow's kernels for the section "kernels".
set -eu
export LC_ALL=C
unset OPENBLAS_CORETYPE # it could hold back both peers

sections='freefem kernels tolerance threads reuse outputs growth'
BUILD=${BUILD:-build}
CC=${CC:-cc}
FURROW=${FURROW:-$BUILD/furrow}
here=tests/bench
cases=tests/reference
failures=0

# ---- Measuring and printing ----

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

solve() {
    measure "$FURROW" solve --json --quiet "$@"
}

calculate() {
    awk "BEGIN { print ($1) }"
}

duration() {
    awk -v t="$1" 'BEGIN { if (t < 0.9995) printf "%.3g ms", 1e3 * t; else printf "%.3g s", t }'
}

# heading TITLE COLUMN COLUMN RATIO
heading() {
    printf '\n%s\n  %-46s %10s %10s %8s  %s\n' "$1" '' "$2" "$3" "$4" target
}

# row LABEL COLUMN COLUMN RATIO TARGET, with a formula for the ratio and a target such as '<= 8'.
row() {
    verdict=MISSED
    [ "$(calculate "($4) $5")" = 0 ] || verdict=met
    shown=$(awk "BEGIN { r = $4; printf(r < 100 ? \"%.3g\" : \"%.0f\", r) }")
    printf '  %-46s %10s %10s %8s  %-8s %s\n' "$1" "$2" "$3" "$shown" "$5" "$verdict"
}

# A row without a target.
remark() {
    printf '  %-46s %10s %10s\n' "$@"
}

# slowdown LABEL SECONDS SECONDS LIMIT
slowdown() {
    row "$1" "$(duration "$2")" "$(duration "$3")" "$3 / $2" "<= $4"
}

# ---- Against FreeFEM ----

have_freefem() {
    command -v FreeFem++-nw >/dev/null || return 1
    for folder in "${FF_LOADPATH:-}" /usr/lib/freefem++ /usr/lib*/ff++/*/lib \
        /usr/local/lib/ff++/*/lib; do
        if [ -f "$folder/Element_P4.so" ] || [ -f "$folder/Element_P4.dylib" ]; then
            export FF_LOADPATH="$folder"
            return 0
        fi
    done
    return 1
}

# Leave in $error that of the last output against the reference values of the case $1.
probe_error() {
    error=$(awk -f "$here/probe_error.awk" "$cases/$1.json" "$work/output") ||
        failed "the output lacks the probes of $1"
}

# against_freefem CASE ARGUMENT...
against_freefem() {
    name=$1
    shift
    solve "$cases/$name.case" && probe_error "$name" || return 0
    our_error=$error our_seconds=$seconds our_megabytes=$megabytes
    if have_freefem && measure FreeFem++-nw -ne -v 0 "$here/supercell.edp" "$@" &&
        probe_error "$name"; then
        remark "$name, error of the probes" "$error" "$our_error"
        row "$name, time" "$(duration "$seconds")" "$(duration "$our_seconds")" \
            "$seconds / $our_seconds" '>= 100'
        row "$name, peak memory in MB" "$megabytes" "$our_megabytes" \
            "$megabytes / $our_megabytes" '>= 5'
    else
        remark "$name, error of the probes" - "$our_error" "$name, time" - \
            "$(duration "$our_seconds")" "$name, peak memory in MB" - "$our_megabytes"
    fi
}

section_freefem() {
    heading 'A supercell in FreeFEM, and Furrow at its default tolerance' FreeFEM Furrow ratio
    have_freefem || echo '  Skipping FreeFEM: FreeFem++-nw or its Element_P4 is not installed.'
    against_freefem point-k1p3 -k 1.3 -surface 1 -half 40 -h 0.4
    against_freefem point-k10 -k 10 -surface 2 -half 40 -h 0.12
}

# ---- Against OpenBLAS ----

# OpenBLAS falls back on a slow kernel for a processor that it does not know. So it also runs those
# that suit Furrow's kernel $1, and each row takes its best.
time_openblas() {
    "$work/kernels" openblas >"$work/openblas-own" || return
    case $1 in
    avx512) cores=SkylakeX ;;
    avx2) cores='Haswell Zen' ;;
    *) cores= ;;
    esac
    for core in $cores; do
        OPENBLAS_CORETYPE=$core "$work/kernels" openblas >"$work/openblas-$core" || return
    done
}

section_kernels() {
    heading 'Dense routines on one core, in Gflop/s' OpenBLAS Furrow ratio
    echo 'int main(void) { return 0; }' >"$work/empty.c"
    if ! $CC -o "$work/empty" "$work/empty.c" -lopenblas 2>/dev/null; then
        echo '  Skipping OpenBLAS: it is not installed.'
        return 0
    fi
    compile_with_library kernels -lopenblas || failed 'cannot build kernels.c' || return 0
    "$work/kernels" furrow ${KERNEL:+"$KERNEL"} >"$work/ours" 2>"$work/errors" &&
        time_openblas "$(sed 1q "$work/ours")" 2>"$work/errors" ||
        failed 'the dense routines' || return 0
    awk 'FNR == 1 { core = $1; next }
         FILENAME ~ /ours$/ { print best[FNR], by[FNR], $0; next }
         $1 > best[FNR] { best[FNR] = $1; by[FNR] = core }' "$work"/openblas-* "$work/ours" \
        >"$work/rates"
    while read -r theirs core ours label; do
        row "$label" "$theirs" "$ours" "$ours / $theirs" '>= 0.5'
    done <"$work/rates"
    echo "  Furrow's kernel: $(sed 1q "$work/ours"). OpenBLAS's best:" \
        "$(cut -d ' ' -f 2 "$work/rates" | sort -u | paste -s -d ' ' -)."
}

# ---- Furrow alone ----

section_tolerance() {
    heading 'A tighter tolerance on smooth surfaces' 1e-6 1e-10 ratio
    for name in point-k1p3 point-k10 plane-pit sinusoid-dirichlet; do
        solve "$cases/$name.case" --set tolerance=1e-6 || continue
        loose=$seconds
        solve "$cases/$name.case" --set tolerance=1e-10 || continue
        slowdown "$name" "$loose" "$seconds" 8
    done
}

# with_probes CASE PROBE...: write a reference case with other probes as $work/probes.case.
with_probes() {
    sed '/^probe/d' "$cases/$1.case" >"$work/probes.case"
    shift
    printf 'probe = %s\n' "$@" >>"$work/probes.case"
}

# The cases that can grow. Each takes its size and then further options.
with_wavelengths() {
    count=$1
    shift
    solve "$cases/point-k10.case" --set "wavenumber=$count" "$@"
}

with_defect_periods() {
    width="$1*1.5"
    shift
    with_probes wide-defect '0.1, 0.9' '-1.2, 1' '4, 1.5'
    solve "$work/probes.case" --set "defect=0.25*cos(pi*x/($width))^4" \
        --set "defect_range=-$width/2, $width/2" "$@"
}

with_bloch_points() {
    count=$1
    shift
    measure "$FURROW" paper --example 2 --mesh-size 0.04 --bloch-points "$count" --json "$@"
}

with_probe_distance() {
    with_probes point-distant-probes "$1*1.5, 0.8" "0.5 - $1*1.5, 0.7"
    solve "$work/probes.case"
}

# A blazed grating with rounded corners, as an instrument would sample it.
with_samples() {
    awk -v n="$1" 'BEGIN {
        for (i = 0; i < n; i++) {
            t = 8 * atan2(1, 1) * i / n
            printf "%.9f %.9f\n", i / n, 0.08 * atan2(0.8 * sin(t), 1 + 0.8 * cos(t))
        }
    }' >"$work/profile.txt"
    printf '%s\n' 'period = 1' 'wavelength = 0.3' 'surface_file = profile.txt' \
        'incident = plane' 'angle = 25' >"$work/profile.case"
    solve "$work/profile.case"
}

# speedup FUNCTION UNIT SIZE...: at the first size that takes one thread over a second.
speedup() {
    grown=$1 unit=$2
    shift 2
    for size in "$@"; do
        "$grown" "$size" --threads 1 || return 0
        [ "$(calculate "$seconds > 1")" = 0 ] || break
    done
    alone=$seconds
    "$grown" "$size" --threads 2 || return 0
    if [ "$(calculate "$alone > 1")" = 0 ]; then
        remark "$size $unit: too short to count" "$(duration "$alone")" "$(duration "$seconds")"
    else
        row "$size $unit" "$(duration "$alone")" "$(duration "$seconds")" "$alone / $seconds" \
            '>= 1.7'
    fi
}

section_threads() {
    heading 'Threads, on runs of over a second' one two speedup
    speedup with_wavelengths 'wavelengths a period' 20 30 45 70 100
    speedup with_defect_periods 'periods of defect' 25 50 100
    speedup with_bloch_points 'Bloch points, published scheme' 40 80 160 320 640
}

# further CASE KEY VALUE...
further() {
    name=$1
    shift
    "$work/reuse" "$cases/$name.case" "$@" >"$work/output" 2>"$work/errors" ||
        failed "status $? from a further $1 for $name" || return 0
    read -r first mean factorised <"$work/output"
    slowdown "$name, $(($# - 1)) ${1}s, $factorised factorised anew" "$first" "$mean" 0.05
}

section_reuse() {
    heading 'Further incident fields, in furrow_solve alone' first 'each other' ratio
    compile_with_library reuse || failed 'cannot build reuse.c' || return 0
    for grating in plane-pit sinusoid-dirichlet; do
        further "$grating" angle -55 -43 -31 -19 -7 5 17 29 41 53
    done
    for grating in point-k1p3 point-k10; do
        further "$grating" source -2.5,3 -2,3.2 -1.5,3.4 -1,3 -0.5,3.2 0,3.4 1,3 1.5,3.2 2,3.4 2.5,3
    done
}

section_outputs() {
    heading 'More output' without with ratio
    for name in point-k1p3 point-k10 plane-pit; do
        solve "$cases/$name.case" || continue
        plain=$seconds
        if solve "$cases/$name.case" --set far_field=-89:89:1000; then
            slowdown "$name, 1000 far-field angles" "$plain" "$seconds" 2
        fi
        if solve "$cases/$name.case" --field "$work/field.npy" --resolution 500x200; then
            slowdown "$name, 500 by 200 field map" "$plain" "$seconds" 2
        fi
    done
}

# growth FUNCTION SIZE UNIT FACTOR: the job itself grows by FACTOR at ten times the size.
growth() {
    "$1" "$2" || return 0
    usual_seconds=$seconds usual_megabytes=$megabytes
    "$1" "${2}0" || return 0
    slowdown "$2 to ${2}0 $3, time" "$usual_seconds" "$seconds" "$4"
    row '    peak memory in MB' "$usual_megabytes" "$megabytes" \
        "$megabytes / $usual_megabytes" "<= $4"
}

section_growth() {
    heading "Ten times the size; the target is the growth of the job itself" usual tenfold ratio
    growth with_wavelengths 10 'wavelengths a period' 100 # the cell's area in wavelengths
    growth with_defect_periods 5 'periods of defect' 10
    growth with_samples 2000 'profile samples' 10
    growth with_probe_distance 30 'periods to the probes' 10
}

# ---- Main ----

describe_machine() {
    processor=$(sed -n 's/^model name[^:]*: //p' /proc/cpuinfo 2>/dev/null | sed 1q)
    echo "$("$FURROW" --version | sed 1q), built by $($CC --version 2>&1 | sed 1q)"
    echo "$(uname -sm), ${processor:-unknown processor}, $(getconf _NPROCESSORS_ONLN) cores"
}

for section in "$@"; do
    case " $sections " in
    *" $section "*) ;;
    *)
        echo "There is no section '$section'. The sections are: $sections." >&2
        exit 2
        ;;
    esac
done
if [ ! -x "$FURROW" ] || [ ! -d "$here" ]; then
    echo "Run this from the project's root, after make." >&2
    exit 2
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
compile measure || failed 'cannot build measure.c'
describe_machine
for section in ${*:-$sections}; do
    "section_$section"
done
[ "$failures" -eq 0 ]
