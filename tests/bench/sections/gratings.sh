# Against the methods made for gratings, on one thread. A script times its solve alone, without the
# start of Python. The error is the larger of those of R(-1) and R(0).

have_numpy() {
    for python in ${PYTHON:-python3 /usr/bin/python3}; do
        "$python" -c 'import numpy' 2>/dev/null && return
    done
    return 1
}

# Run a script of peers/, leaving $peer_efficiencies and $peer_seconds.
peer() {
    script=$1
    shift
    figures=$(OPENBLAS_NUM_THREADS=1 "$python" "$here/peers/$script" "$@" 2>"$work/errors") ||
        failed "status $? from $script" || return
    peer_efficiencies=${figures% *}
    peer_seconds=${figures##* }
}

# R(-1) and R(0) from a JSON file.
efficiencies() {
    sed -n -e 's/.*"order": -1,.*"efficiency": \([^,}]*\).*/\1/p' \
        -e 's/.*"order": 0,.*"efficiency": \([^,}]*\).*/\1/p' "$1" | paste -s -d ' ' -
}

efficiency_error() {
    echo "$1 $2" | awk 'NF != 4 || /[^-+.0-9e ]/ { print "none"; exit }
        { a = ($1 - $3) ^ 2; b = ($2 - $4) ^ 2; printf "%.1e\n", sqrt(a > b ? a : b) }'
}

# errors EFFICIENCIES: those of the last script and the last output.
errors() {
    remark '    error' "$(efficiency_error "$1" "$peer_efficiencies")" \
        "$(efficiency_error "$1" "$(efficiencies "$work/output")")"
}

against_fourier_modes() {
    file=$(find "$cases" -name "metal-lamellar-$1.case")
    peer rcwa.py "$1" && measure "$FURROW" solve --json --quiet --threads 1 "$file" ||
        return 0
    speedup "metal-lamellar-$1, Fourier modes" "$peer_seconds" "$seconds"
    errors "$(efficiencies "${file%.case}.json")"
}

# With 14 orders each way the script has converged to 1e-10.
against_coordinate_method() {
    file=$here/cases/metal-sinusoid.case
    peer chandezon.py 14 && converged=$peer_efficiencies && peer chandezon.py &&
        sweep "$file" --vary wavelength=0.8:1.2:300 --threads 1 || return 0
    speedup 'metal-sinusoid, coordinate method, each of 300' "$peer_seconds" \
        "$(calculate "$seconds / 300")"
    solve "$file" || return 0
    errors "$converged"
}

section_gratings() {
    heading 'Grating methods in NumPy, on one thread' script Furrow ratio
    if ! have_numpy; then
        echo '  Skipping: Python with NumPy is not installed.'
        return 0
    fi
    against_fourier_modes te
    against_fourier_modes tm
    against_coordinate_method
}
