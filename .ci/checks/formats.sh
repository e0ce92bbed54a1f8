#!/bin/sh
# Read every output format back with its usual reader, and test the Python binding.
# packages: python3-numpy python3-scipy python3-pil python3-meshio python3-pandas python3-pytest
# packages: pngcheck librsvg2-bin
. .ci/common.sh

cc -O2 -shared -fPIC -Isrc src/cli/formats/deflate.c -o "$work/deflate.so"
DEFLATE=$work/deflate.so FURROW=$PWD/build/furrow PYTHONPATH=examples/python \
    /usr/bin/python3 -B -m pytest -q -p no:cacheprovider --basetemp="$work/tests" tests/cli
