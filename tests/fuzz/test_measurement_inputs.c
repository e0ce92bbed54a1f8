#define _POSIX_C_SOURCE 200809L
#include "fuzz_measurements.c" /* NOLINT(bugprone-suspicious-include) */

#include "replay.h"

int main(void)
{
    return replay("tests/fuzz/seeds/measurements");
}
