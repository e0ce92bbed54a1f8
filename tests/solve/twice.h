/* A case beside itself at a tighter tolerance. */
#ifndef TWICE_H
#define TWICE_H

#include "solve/run.h"

static outcome one, other;

/* Into `one` as it is written, and into `other` at a tighter tolerance. */
static inline int solved_twice(const char *words, const char *tighter)
{
    SOLVE(&one, words, NULL);
    SOLVE(&other, words, "tolerance", tighter);
    return solved(&one) && solved(&other);
}

#endif
