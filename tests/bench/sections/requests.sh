# What it costs to ask more of one case.

section_tolerance() {
    heading 'A tighter tolerance on smooth surfaces' 1e-6 1e-10 ratio
    for name in point-k1p3 point-k10 plane-pit sinusoid-dirichlet; do
        solve "$cases/$name.case" --set tolerance=1e-6 || continue
        loose=$seconds
        solve "$cases/$name.case" --set tolerance=1e-10 || continue
        slowdown "$name" "$loose" "$seconds"
    done
}

# further CASE KEY VALUE...
further() {
    name=$1
    shift
    "$work/reuse" "$cases/$name.case" "$@" >"$work/output" 2>"$work/errors" ||
        failed "status $? from a further $1 for $name" || return 0
    read -r first mean factorised <"$work/output"
    slowdown "$name, $(($# - 1)) ${1}s, $factorised factorised anew" "$first" "$mean"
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
            slowdown "$name, 1000 far-field angles" "$plain" "$seconds"
        fi
        if solve "$cases/$name.case" --field "$work/field.npy" --resolution 500x200; then
            slowdown "$name, 500 by 200 field map" "$plain" "$seconds"
        fi
    done
}
