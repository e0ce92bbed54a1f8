#!/bin/sh
# The tests in tests/cli that need Python: every output format read back by its usual reader,
# signals, memory limits, and the failure of each of the program's own allocations.
# packages: python3-numpy python3-pil python3-meshio python3-pandas python3-pytest
# packages: pngcheck librsvg2-bin time
. .ci/common.sh

cc -O2 -shared -fPIC -Isrc src/cli/formats/deflate.c -o "$work/deflate.so"

# The library's allocations go around the wrappers: its own tests fail those.
flags='-std=c11 -g -fsanitize=address,undefined -fno-sanitize-recover=all -DFW_THREADS
    -Iinclude -Isrc'
cc $flags -Dmalloc=__real_malloc -c src/cli/base/heap.c -o "$work/heap.o"
cc $flags -pthread $(find src/cli -name '*.c' ! -name heap.c) tests/cli/failing_memory.c \
    "$work/heap.o" build/libfurrow.a -lm -o "$work/failing" \
    $(printf ' -Wl,--wrap=%s' malloc calloc realloc strdup strndup open_memstream)

FURROW=$PWD/build/furrow FAILING_FURROW=$work/failing DEFLATE=$work/deflate.so \
    /usr/bin/python3 -B -m pytest -q -p no:cacheprovider \
    --basetemp="$work/tests" tests/cli
