# Shared by the checks: stop at an error, a scratch folder $work, and builds inside it.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' HUP INT TERM

fail() {
    echo "$0: $*" >&2
    exit 1
}

# build NAME ARGUMENT...: run make into $work/NAME.
build() {
    folder=$work/$1
    shift
    make -s -j2 BUILD="$folder" "$@"
}
