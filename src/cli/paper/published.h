/* The figures that Lechleiter and Zhang published, by example, N and h; 0 where there is none. */
#ifndef CLI_PAPER_PUBLISHED_H
#define CLI_PAPER_PUBLISHED_H

#include <stddef.h>

#define EXAMPLES 8
#define TABLE_SIDE 5

/* Each N is twice the one before, and each h half. */
extern const size_t table_bloch_points[TABLE_SIDE];
extern const double table_mesh_sizes[TABLE_SIDE];

extern const double published_errors[EXAMPLES][TABLE_SIDE][TABLE_SIDE];

/* MATLAB on one thread of an Intel i7-4790. */
extern const double published_seconds[EXAMPLES][TABLE_SIDE][TABLE_SIDE];

#endif
