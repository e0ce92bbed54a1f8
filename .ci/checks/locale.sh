#!/bin/sh
# Solvers in the threads of a host whose locale has a decimal comma and a dotless i.
# packages: locales
. .ci/common.sh

localedef -i tr_TR -f ISO-8859-9 "$work/comma"
make -s test-programs TESTS=portability/test_host
LOCPATH=$work LC_ALL=comma build/tests/portability/test_host >"$work/log" || fail "$(cat "$work/log")"
grep -x 'decimal point: ,' "$work/log"
