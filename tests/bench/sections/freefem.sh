# Against a supercell in a general finite element package.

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

# against_freefem CASE ARGUMENT...
against_freefem() {
    name=$1
    shift
    solve "$cases/$name.case" && difference probes "$cases/$name.json" || return 0
    our_error=$error our_seconds=$seconds our_megabytes=$megabytes
    if have_freefem && measure FreeFem++-nw -ne -v 0 "$here/peers/supercell.edp" "$@" &&
        difference probes "$cases/$name.json"; then
        remark "$name, error of the probes" "$error" "$our_error"
        speedup "$name, time" "$seconds" "$our_seconds"
        row "$name, peak memory in MB" "$megabytes" "$our_megabytes" "$megabytes / $our_megabytes"
    else
        remark "$name, error of the probes" - "$our_error"
        remark "$name, time" - "$(duration "$our_seconds")"
        remark "$name, peak memory in MB" - "$our_megabytes"
    fi
}

section_freefem() {
    heading 'A supercell in FreeFEM, and Furrow at its default tolerance' FreeFEM Furrow ratio
    have_freefem || echo '  Skipping FreeFEM: FreeFem++-nw or its Element_P4 is not installed.'
    against_freefem point-k1p3 -k 1.3 -surface 1 -half 40 -h 0.4
    against_freefem point-k10 -k 10 -surface 2 -half 40 -h 0.12
}
