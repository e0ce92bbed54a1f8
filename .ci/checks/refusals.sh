#!/bin/sh
# Any allocation may fail, and any report of progress may cancel, in scenes with materials and bodies.
. .ci/common.sh

cases=tests/portability/cases
make -s static
cc -O2 -Iinclude tests/portability/refusals.c build/libfurrow.a -pthread -lm -o "$work/refusals"
printf '%s\n' $cases/coated.case $cases/bodies.case $cases/metal.case | xargs -n 1 -P 2 "$work/refusals"
