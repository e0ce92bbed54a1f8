# What ten derivatives cost on top of a solve.

# differentiate CASE NAME...
differentiate() {
    name=$1
    shift
    "$work/derivatives" "$here/derivatives/$name.case" "$@" >"$work/output" 2>"$work/errors" ||
        failed "status $? from the derivatives of $name" || return 0
    read -r solving deriving <"$work/output"
    slowdown "$name" "$solving" "$deriving"
}

section_derivatives() {
    heading 'Ten derivatives, in the C interface alone' solve derivatives ratio
    compile_with_library derivatives || failed 'cannot build derivatives.c' || return 0
    differentiate resist-line foot crest tall resist oxide glass silicon wavelength angle period
    differentiate defect-shape c1 c2 c3 c4 c5 c6 c7 c8 c9 c10
    differentiate line-and-particle width tall line depth film radius lift wavelength angle period
    differentiate smooth-mirror c1 c2 c3 c4 c5 c6 c7 wavelength angle period
}
