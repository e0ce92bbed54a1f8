#!/bin/sh
# The library on bare-metal ARM with newlib, its code size, and its stack.
# packages: gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-user
. .ci/common.sh

most_frame=4608
most_stack=32768
cortex_m7='-mcpu=cortex-m7 -mthumb -mfloat-abi=hard -mfpu=fpv5-d16'
sections='-ffunction-sections -fdata-sections'

build m7 static CC=arm-none-eabi-gcc AR=arm-none-eabi-ar \
    CFLAGS="-Os $cortex_m7 $sections -fstack-usage -Wall -Wextra -Wconversion -Werror"
arm-none-eabi-size -t "$work/m7/libfurrow.a" | awk 'END {
    print "Cortex-M7:", $1, "bytes of code and constants,", $2 + $3, "of variables"
    exit $1 == 0 || $2 + $3 != 0 }'

# The emulator cannot start a Cortex-M as a process, so the same objects run on a Cortex-A's newlib.
arm-none-eabi-gcc -mcpu=cortex-a7 -mthumb -mfloat-abi=hard --specs=rdimon.specs -Iinclude \
    -Wl,--gc-sections,--no-warn-mismatch tests/portability/embedded.c "$work/m7/libfurrow.a" -lm \
    -o "$work/bare"
make -s static
cc -Iinclude tests/portability/embedded.c build/libfurrow.a -pthread -lm -o "$work/hosted"
"$work/hosted" >"$work/hosted.txt"
qemu-arm "$work/bare" >"$work/bare.txt"
cmp "$work/hosted.txt" "$work/bare.txt"

build host static CC=gcc OPENMP=no CFLAGS=-fstack-usage
find "$work" -name '*.su' -exec cat {} + | awk -F '\t' -v most=$most_frame '
    $2 > largest { largest = $2 }
    $2 > most || $3 == "dynamic" { print "frame too large:", $0; bad = 1 }
    END { print "largest frame:", largest, "bytes"; exit bad || !largest }'
cc -Iinclude tests/portability/stack.c "$work/host/libfurrow.a" -pthread -lm -Wl,-z,now \
    -o "$work/stack"
used=$("$work/stack" tests/portability/cases/*.case tests/reference/*.case)
echo "deepest stack: $used bytes"
[ "$used" -le $most_stack ] || fail "the stack must stay within $most_stack bytes"
