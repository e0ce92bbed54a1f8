/* An irregular load on the vertices of a cell, and the size of the response to it: the sum of
 * |u|^2 over the vertices, each weighted by a share of the area.
 *
 * A large cell keeps no factors to find u with. Its matrix is bordered by samples instead, columns
 * that are eliminated along with it: the two parts of the load, and vectors g with random signs,
 * for which the mean of |g^T u|^2 estimates that sum to about a quarter. */
#ifndef FW_EXCITATION_H
#define FW_EXCITATION_H

#include "fem/skeleton.h"

#define FW_SAMPLES 32

/* The samples are scaled by this power of two, which keeps them out of the choice of pivots. */
#define FW_SAMPLE_SCALE 0x1p-60

typedef struct fw_corner_loads {
    double mass; /* of each corner */
    fw_complex value[3];
} fw_corner_loads;

/* The load on a corner is its mass times its value. */
fw_corner_loads fw_corner_loads_of(const fw_space *space, size_t triangle);

/* samples[r + FW_SAMPLES c] = entry r at corner c. */
void fw_corner_samples(const fw_space *space, size_t triangle, double *samples);

#endif
