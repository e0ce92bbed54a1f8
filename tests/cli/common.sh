# For the program's tests: a scratch folder as the working directory, two small cases, and checks.
root=$PWD
scratch=$(mktemp -d "${TMPDIR:-/tmp}/furrow-cli.XXXXXX") || exit 1
trap 'cd / && rm -rf "$scratch"' EXIT
trap 'exit 130' HUP INT TERM
cd "$scratch" || exit 1
passed=0
failed=0

cat >plane.case <<END
param depth = 0.1
param aim = 20
period = 1
wavelength = 0.9
surface = depth * cos(2*pi*x)
defect = -0.1 * cos(pi*x)^4
defect_range = -0.5, 0.5
incident = plane
angle = aim
probe = 0.25, 0.5
far_field = -20, 35
tolerance = 1e-3
END

cat >mirror.case <<END
period = 1
wavelength = 2
surface = 0
incident = plane
angle = 0
probe = 0, 0.5
tolerance = 1e-3
END

# check COMMAND...: it must succeed.
check() {
    if "$@"; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "failed: $*"
        [ ! -f err ] || sed 's/^/    /' err
    fi
}

not() {
    ! "$@"
}

# has FILE TEXT
has() {
    grep -qF -e "$2" "$1"
}

# exits CODE ARGUMENT...: run the program, with its output in the files out and err.
exits() {
    expected=$1
    shift
    "$FURROW" "$@" >out 2>err
    [ $? -eq "$expected" ]
}

# says CODE TEXT ARGUMENT...: the same, and the text must be on standard error.
says() {
    code=$1
    text=$2
    shift 2
    exits "$code" "$@" && has err "$text"
}

# near A B BOUND: fails unless A is a number.
near() {
    awk -v a="$1" -v b="$2" -v bound="$3" \
        'BEGIN { exit !(a ~ /^-?[0-9][-+.e0-9]*$/ && a - b <= bound && b - a <= bound) }'
}

# member FILE LINE NAME: a number from the first line of JSON that matches LINE.
member() {
    sed -n "/$2/s/.*\"$3\": \\([^,}]*\\).*/\\1/p" "$1" | head -n 1
}

# column FILE N: the values of a column, one for each point.
column() {
    awk -F, -v n="$2" 'NR > 1 && $1 != last { printf "%s%s", last ? " " : "", $n; last = $1 }' "$1"
}

no_temporary_files() {
    [ -z "$(find . -name '.furrow-*')" ]
}

finish() {
    echo "$passed passed, $failed failed"
    [ "$failed" -eq 0 ]
}
