#!/bin/sh
# The library in a host that forks, unloads it or cannot start threads, and under the thread sanitizer.
. .ci/common.sh

make -s all
cc -Iinclude tests/portability/plugin_host.c -rdynamic -pthread -ldl -o "$work/host"
cc -shared -Wl,--whole-archive build/libfurrow.a -Wl,--no-whole-archive -pthread -lm \
    -o "$work/plugin.so"

# survives LIBRARY SCENARIO
survives() {
    "$work/host" "$@" >"$work/output" 2>&1 && [ ! -s "$work/output" ] ||
        fail "$* failed: $(cat "$work/output")"
}

for scenario in no-threads fork unload unload-unfreed; do
    survives build/libfurrow.so $scenario
done
survives "$work/plugin.so" unload

solve='build/furrow solve examples/scratch.case --json --quiet'
$solve --threads 1 >"$work/expected"
(ulimit -v 400000 && $solve --threads 64) | cmp - "$work/expected"

build raced static program CFLAGS='-O1 -g1 -fsanitize=thread'
cc -fsanitize=thread -Iinclude -Isrc -Itests tests/portability/test_host.c "$work/raced/libfurrow.a" \
    -pthread -lm -o "$work/races"
OMP_NUM_THREADS=3 setarch -R "$work/races"
setarch -R "$work/raced/furrow" fit tests/portability/fit/line.case --free depth,angle \
    --data tests/portability/fit/line.csv --threads 3 --quiet >/dev/null
setarch -R "$work/raced/furrow" solve examples/scratch.case --set tolerance=1e-3 \
    --set cross_section=yes --derivative wavelength,angle --threads 3 --quiet >/dev/null
