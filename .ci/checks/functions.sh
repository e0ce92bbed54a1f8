#!/bin/sh
# The tables are what their script writes, and our functions hold at 3000 high-precision values each.
# packages: clang-format python3-mpmath
. .ci/common.sh

/usr/bin/python3 tests/base/make_tables.py 2>/dev/null | clang-format | diff - src/base/tables.c
/usr/bin/python3 tests/base/make_references.py 3000 >"$work/references"
make -s test-programs TESTS=base/test_accuracy
build/tests/base/test_accuracy "$work/references"
