#!/bin/sh
# The test suite under the address, leak and undefined-behaviour sanitizers.
. .ci/common.sh

export ASAN_OPTIONS=allocator_may_return_null=1 UBSAN_OPTIONS=print_stacktrace=1
build sanitized test \
    CFLAGS='-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'
