#!/bin/sh
# Programs of release 1.0.0 run with today's libraries: one that was compiled with its header and
# linked as its manual says, and one that uses its furrow.py.
# packages: git python3-numpy python3-scipy
. .ci/common.sh

release=8c6d213
git show $release:include/furrow.h >"$work/furrow.h"
git show $release:examples/python/furrow.py >"$work/furrow.py"
make -s static shared

cc -std=c11 -I"$work" -Itests -c tests/release/test_functions.c -o "$work/old.o"
cc -E -P "$work/furrow.h" | grep -v '^typedef' | grep -o 'furrow_[a-z_0-9]*(' | tr -d '(' |
    sort -u >"$work/declared"
nm -u "$work/old.o" | grep -o 'furrow_.*' | sort | diff "$work/declared" - ||
    fail 'the program must call every function of the release'

cc "$work/old.o" -Lbuild -lfurrow -lm -o "$work/dynamic"
readelf -d "$work/dynamic" | grep -q 'NEEDED.*libfurrow\.so\.1\]' || fail 'the soname has changed'
LD_LIBRARY_PATH=build "$work/dynamic"
cc "$work/old.o" build/libfurrow.a -fopenmp -lm -o "$work/static"
"$work/static"

for module in "$work" examples/python; do
    FURROW_LIBRARY=$PWD/build/libfurrow.so PYTHONPATH=$module \
        /usr/bin/python3 -B tests/release/binding.py
done
