#!/bin/sh
# Layout and linters on all code; strict warnings and types on all but the tests.
# packages: clang clang-format clang-tidy libopenblas-dev mypy pyflakes3 python3-numpy
# packages: python3-scipy gcc-aarch64-linux-gnu libc6-dev-arm64-cross
. .ci/common.sh

flags='-std=c11 -DFW_THREADS -Iinclude -Isrc'
strict='-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
    -Wvla -Werror'
status=0

# each COMMAND: run it on every file named on standard input, two at a time, with the file as $0.
each() {
    xargs -n 1 -P 2 sh -c "$(echo $1)"
}

code() {
    pattern=$1
    shift
    find "$@" -name "$pattern" | sort
}

code '*.[ch]' include src tests examples .ci | xargs clang-format --dry-run --Werror || status=1
code '*.c' src tests examples .ci | each "out=\$(clang-tidy --quiet \$0 -- $flags -Itests 2>&1) ||
    { echo \"\$out\" | grep -v 'warnings generated'; exit 1; }" || status=1
code '*.py' src tests examples docs .ci | xargs /usr/bin/python3 -m pyflakes || status=1

# gcc finds some faults only while it optimises. The NEON kernel is seen only on AArch64.
code '*.c' src examples | each "gcc $flags $strict -O2 -S -o - \$0 >/dev/null &&
    clang $flags $strict -fsyntax-only \$0" || status=1
code 'kernel*.c' src | each "aarch64-linux-gnu-gcc $flags $strict -fsyntax-only \$0" || status=1
code '*.py' src examples docs | xargs -r /usr/bin/python3 -m mypy --strict \
    --ignore-missing-imports --cache-dir="$work/mypy" || status=1
exit $status
