#!/bin/sh
# Fuzz each tests/fuzz/fuzz_NAME.c from its seeds for $FUZZ_SECONDS, under the sanitizers.
# An input that fails is left as build/fuzz-NAME-*: fix the fault and add it to the seeds.
# packages: clang libclang-rt-dev
. .ci/common.sh

flags='-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'
build fuzz static CC=clang OPENMP=no \
    CFLAGS="$flags -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp"
mkdir -p build
for target in tests/fuzz/fuzz_*.c; do
    name=${target##*/fuzz_}
    name=${name%.c}
    clang -std=c11 -ffp-contract=off $flags -fsanitize=fuzzer -Iinclude -Isrc -Itests \
        -o "$work/$name" "$target" "$work/fuzz/libfurrow.a" -lm
    mkdir "$work/$name-corpus"
    if ! "$work/$name" -max_total_time="${FUZZ_SECONDS:-8}" -max_len=1500 -timeout=120 -seed=1 \
        -artifact_prefix="build/fuzz-$name-" "$work/$name-corpus" "tests/fuzz/seeds/$name" \
        >"$work/log" 2>&1; then
        tail -n 60 "$work/log" >&2
        fail "$target found a fault"
    fi
    echo "$name: $(tail -n 1 "$work/log")"
done
