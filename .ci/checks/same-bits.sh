#!/bin/sh
# Results are the same bytes with every compiler, C library, processor, kernel and thread count.
# packages: clang tcc musl-tools qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
# packages: gcc-arm-linux-gnueabihf libc6-dev-armhf-cross gcc-s390x-linux-gnu libc6-dev-s390x-cross
. .ci/common.sh

cases=tests/portability/cases
chosen=$(echo $cases/*.case)

# results FOLDER OPTIONS PROGRAM...: write a file for each case and command.
results() {
    out=$1 options=$2
    shift 2
    mkdir "$out"
    for file in $chosen; do
        "$@" solve "$file" --json --quiet $options >"$out/${file##*/}.json"
    done
    for kind in condensed ilu0; do
        "$@" paper --example 3 --bloch-points 4 --mesh-size 0.6 --preconditioner $kind --json \
            --quiet $options >"$out/$kind.json"
    done
    "$@" sweep $cases/plane.case --set tolerance=1e-2 --vary wavelength=0.9:1.1:2 \
        --vary angle=0:10:2 --quiet $options --out "$out/sweep.csv"
    "$@" sweep $cases/paper.case --vary wavenumber=1:1.1:2 --quiet $options --out "$out/paper.csv"
    "$@" fit tests/portability/fit/line.case --data tests/portability/fit/line.csv \
        --free depth,angle --json --quiet $options >"$out/fit.json"
}

# compare NAME OPTIONS PROGRAM...
compare() {
    name=$1
    shift
    results "$work/$name.out" "$@"
    for file in "$work/$name.out"/*; do
        diff "$work/expected/${file##*/}" "$file" || fail "$name gives other bits"
    done
    echo "same bits: $name"
}

# variant NAME MAKE-ARGUMENT...
variant() {
    name=$1
    shift
    make -s BUILD="$work/$name" "$@" program
    compare "$name" '' "$work/$name/furrow"
}

# emulated NAME TRIPLE
emulated() {
    make -s BUILD="$work/$1" CC="$2-gcc" AR="$2-ar" program
    compare "$1" '' "qemu-$1" -L "/usr/$2" "$work/$1/furrow"
}

# threaded COMMAND...: small cases seldom start threads, so try larger ones too.
threaded() {
    build/furrow "$@" --json --quiet --threads 1 >"$work/large"
    build/furrow "$@" --json --quiet --threads 3 | cmp - "$work/large" || fail "threads change $*"
}

first_half() {
    for kernel in portable avx2 avx512; do
        if [ $kernel = portable ] || grep -qwE "${kernel}f?" /proc/cpuinfo; then
            compare $kernel "--kernel $kernel" build/furrow
        else
            echo "skipped: this processor lacks $kernel"
        fi
    done
    for threads in 2 3 8; do
        compare threads-$threads "--threads $threads" build/furrow
    done
    threaded solve tests/reference/point-k10.case
    threaded solve tests/reference/wide-defect.case
    threaded solve examples/scratch.case --derivative wavelength,angle
    threaded paper --example 3 --bloch-points 20 --mesh-size 0.04
    variant gcc-O0 CC=gcc CFLAGS=-O0
    variant gcc-O3-native CC=gcc CFLAGS='-O3 -march=native'
    variant clang-O0 CC=clang CFLAGS=-O0
    variant clang-native CC=clang CFLAGS=-march=native
    # The documented build without make.
    cc -std=c11 -O2 -ffp-contract=off -Iinclude -Isrc src/*/*.c src/*/*/*.c -lm -o "$work/plain"
    compare plain-cc '' "$work/plain"
}

second_half() {
    variant tcc CC=tcc
    variant musl CC=musl-gcc
    # Emulation is slow, and the sweeps and the fit already solve the plainer kinds.
    chosen=$(printf "$cases/%s.case " bodies folded-scan guided metal wood)
    emulated aarch64 aarch64-linux-gnu
    emulated arm arm-linux-gnueabihf
    emulated s390x s390x-linux-gnu
    # The cases cannot reach every line, so look for fused operations where they are on by default.
    fused=$(aarch64-linux-gnu-objdump -d "$work/aarch64/furrow" | grep -wE 'fn?m(add|sub)|fc?ml[as]' || :)
    [ -z "$fused" ] || fail "fused multiply-add on AArch64: $fused"
}

make -s program
results "$work/expected" '--threads 1' build/furrow
first_half &
first=$!
second_half &
second=$!
status=0
wait $first || status=1
wait $second || status=1

for flag in -ffast-math -Ofast -ffinite-math-only -mfpmath=387; do
    ! gcc $flag -std=c11 -fsyntax-only -x c src/base/ieee.h 2>/dev/null || fail "$flag is accepted"
done
exit $status
