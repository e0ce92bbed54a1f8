# Two threads against one. These need the wall clock and an idle machine.

with_bloch_points() {
    count=$1
    shift
    measure "$FURROW" paper --example 2 --mesh-size 0.04 --bloch-points "$count" --json "$@"
}

# two_threads LABEL COMMAND...
two_threads() {
    label=$1
    shift
    "$@" --threads 1 || return 0
    alone=$seconds
    "$@" --threads 2 || return 0
    speedup "$label" "$alone" "$seconds"
}

# Each sweep must also write the same file as the first.
small_sweep() {
    sweep examples/blazed.case --vary wavelength=0.6:1.6:1500 "$@" || return
    [ -f "$work/first.csv" ] || cp "$work/sweep.csv" "$work/first.csv"
    cmp "$work/first.csv" "$work/sweep.csv" >"$work/errors" || failed "the sweep differs with $*"
}

occupy_cores() {
    left=$(getconf _NPROCESSORS_ONLN)
    while [ "$left" -gt 0 ]; do
        sh -c 'while kill -0 "$0"; do :; done' $$ 2>/dev/null &
        busy="$busy $!"
        left=$((left - 1))
    done
}

section_threads() {
    heading 'Threads' one two speedup
    if [ "$CLOCK" = cpu ]; then
        echo '  Skipping: threads need the wall clock.'
        return 0
    fi
    two_threads '100 wavelengths a period' with_wavelengths 100
    two_threads '100 periods of defect' with_defect_periods 100
    two_threads '80 Bloch points, published scheme' with_bloch_points 80
    two_threads 'blazed, 1500 wavelengths' small_sweep
    occupy_cores
    two_threads 'the same while every core is busy' small_sweep
    release_cores
}
