# Cases that can grow. Each function takes the size and then further options.

# with_probes CASE PROBE...: write a reference case with other probes as $work/probes.case.
with_probes() {
    sed '/^probe/d' "$cases/$1.case" >"$work/probes.case"
    shift
    printf 'probe = %s\n' "$@" >>"$work/probes.case"
}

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

with_defect_height() {
    solve "$here/cases/tall-defect.case" --set "defect=$1*cos(pi*x/4)^4"
}

# The bump keeps its size in wavelengths, and the grooves their shape.
with_fine_periods() {
    solve "$here/cases/fine-grating-bump.case" --set "period=1/$1" \
        --set "surface=0.25/$1*cos(2*pi*x*$1)"
}

# Write a glass sinusoid as $work/glass.case, with the lines on standard input.
glass_with() {
    printf '%s\n' 'period = 1' 'wavelength = 0.8' 'surface = 0.1*cos(2*pi*x)' 'substrate = 1.5' \
        'polarisation = te' 'incident = plane' 'angle = 25' >"$work/glass.case"
    cat >>"$work/glass.case"
}

with_layers() {
    awk -v n="$1" 'BEGIN {
        for (i = 0; i < n; i++)
            printf "layer = %s, above - 0.1\n", i % 2 ? 1.38 : 2.1
    }' | glass_with
    solve "$work/glass.case"
}

with_bodies() {
    awk -v n="$1" 'BEGIN {
        for (i = 0; i < n; i++)
            printf "body = 2, circle(%g, %g, 0.12)\n", 0.25 + i % 2 / 2, 0.4 + int(i / 2) / 2
    }' | glass_with
    solve "$work/glass.case"
}

# growth FUNCTION SIZE UNIT
growth() {
    "$1" "$2" || return 0
    usual_seconds=$seconds usual_megabytes=$megabytes
    "$1" "${2}0" || return 0
    slowdown "$2 to ${2}0 $3, time" "$usual_seconds" "$seconds"
    row '    peak memory in MB' "$usual_megabytes" "$megabytes" "$megabytes / $usual_megabytes"
}

section_growth() {
    heading 'Ten times the size' usual tenfold ratio
    growth with_wavelengths 10 'wavelengths a period'
    growth with_fine_periods 5 'periods a wavelength'
    growth with_defect_periods 5 'periods of defect'
    growth with_defect_height 2 "periods of the defect's height"
    growth with_layers 4 layers
    growth with_bodies 4 bodies
    growth with_samples 2000 'profile samples'
    growth with_probe_distance 30 'periods to the probes'
}
