#!/bin/sh
# What the library takes from the system and gives to a program, and the order of its folders.
. .ci/common.sh

# Of libm, only what IEEE 754 defines exactly.
allowed='mem(chr|cmp|cpy|move|set)|str(c?spn|r?chr|n?cmp|len|str)
sqrt|fabs|floor|ceil|round|trunc|fmod|frexp|ldexp|copysign|nextafter
fw_.*|furrow_.*
_GLOBAL_OFFSET_TABLE_|__cpu_(model|features2|indicator_init)|__stack_chk_fail'
allowed_in_one_file='objects/src/api/context.o: (malloc|free)
objects/src/base/cores.o: (getenv|sched_getaffinity|__sched_cpucount|sysconf)
objects/src/base/team.o: (pthread_.*|sig(fill|del)set|sched_(yield|getcpu|getaffinity)|getpid|clock_gettime)
objects/src/data/file.o: (fopen|setvbuf|fread|ferror|fclose|__errno_location)'

refuse() {
    [ -z "$2" ] || fail "$1:
$2"
}

make -s all
objects=$(find src -name '*.c' ! -path 'src/cli/*' | sed 's|^|objects/|; s|c$|o|')
refuse 'the library calls what it must not' "$(cd build && nm -Au $objects | awk '{ print $1, $NF }' |
    grep -Ev "$(echo "$allowed" | sed 's/.*/ (&)$/')" | grep -Evx "$allowed_in_one_file")"
refuse 'the library has writable data' "$(cd build && nm -A --format=sysv $objects |
    grep -E '\|(\.t?data|\.t?bss|\*COM\*)[^|]*$' | grep -Fv '.data.rel.ro')"
refuse 'global names without a prefix' "$(nm -g --defined-only build/libfurrow.a |
    awk 'NF == 3 && $3 !~ /^(fw|furrow)_/')"

cc -E -P include/furrow.h | grep -v '^typedef' | grep -o 'furrow_[a-z_0-9]*(' | tr -d '(' |
    sort -u >"$work/declared"
nm -D --defined-only build/libfurrow.so | awk '{ print $3 }' | sort | diff "$work/declared" - ||
    fail 'the shared library must export the functions of furrow.h and nothing else'

refuse 'arithmetic without base/ieee.h' "$(grep -E '^build/objects/src/.*\.o: ' build/rules.mk |
    grep -Ev 'src/cli/|ieee\.h' | cut -d ' ' -f 2 | xargs -r grep -lw double)"

# Each folder with each that it includes from. A circle among them makes tsort fail.
grep -rE '^#include "[a-z_]+/' src | sed -E 's|^src/([a-z_]+)/[^"]*"([a-z_]+)/.*|\1 \2|' | sort -u |
    tsort >/dev/null || fail 'these folders of src need each other'
refuse 'the program goes past furrow.h' "$(grep -r '#include "' src/cli | grep -Ev '"(cli/|furrow.h)')"
