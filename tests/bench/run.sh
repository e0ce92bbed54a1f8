#!/bin/sh
# sh tests/bench/run.sh [SECTION]...: measure Furrow, after `make`, from the project's root. Times
# are those of the whole process unless a section says otherwise, and the best of several runs if
# they are short. Only a failed run fails the script.
# CLOCK=cpu counts user and system time on one thread, for a machine that is not idle.
# KERNEL names one of Furrow's kernels for the section "kernels".
set -eu
export LC_ALL=C CLOCK="${CLOCK:-wall}"
unset OPENBLAS_CORETYPE # it could hold back the peers

sections='release hard gratings freefem kernels threads tolerance reuse outputs growth derivatives'
BUILD=${BUILD:-build}
CC=${CC:-cc}
FURROW=${FURROW:-$BUILD/furrow}
here=tests/bench
cases=tests/reference
failures=0
busy=

for file in "$(dirname "$0")/measuring.sh" "$(dirname "$0")"/sections/*.sh; do
    . "$file"
done

release_cores() {
    [ -z "$busy" ] || kill $busy
    busy=
}

describe_machine() {
    processor=$(sed -n 's/^model name[^:]*: //p' /proc/cpuinfo 2>/dev/null | sed 1q)
    echo "$("$FURROW" --version | sed 1q), built by $($CC --version 2>&1 | sed 1q)"
    echo "$(uname -sm), ${processor:-unknown processor}, $(getconf _NPROCESSORS_ONLN) cores," \
        "$CLOCK time"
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
trap 'release_cores; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
compile measure || failed 'cannot build measure.c'
describe_machine
for section in ${*:-$sections}; do
    "section_$section"
done
[ "$failures" -eq 0 ]
