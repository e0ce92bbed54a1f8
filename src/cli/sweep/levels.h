/* The different values that one key takes in a sweep's file: numbers ascending, then words. */
#ifndef CLI_SWEEP_LEVELS_H
#define CLI_SWEEP_LEVELS_H

#include "cli/sweep/file.h"

typedef struct levels {
    size_t number_count, room, word_count;
    double *numbers;
    char *words[MOST_SWEEP_WORDS];
} levels;

/* Start from zeros, add every value, and then sort. Returns an exit code. */
int levels_add(levels *found, sweep_value value);
void levels_sort(levels *found);
void levels_free(levels *found);

size_t levels_count(const levels *found);

/* The place of a value that was added. */
size_t levels_find(const levels *found, sweep_value value);

/* For people. */
void levels_name(const levels *found, size_t index, char *text, size_t size);

/* Whether there are only numbers above zero, at least four, and in equal ratios. */
int levels_are_geometric(const levels *found);

#endif
