/* The factor that a condensation leaves: one front for each subdomain of the dissection. */
#ifndef FW_FRONTS_H
#define FW_FRONTS_H

#include "linalg/sparse/condense.h"

typedef struct fw_front {
    size_t parent;
    size_t size, eliminated;
    size_t *unknown; /* the eliminated first */
    double *factor;  /* size by eliminated, as fw_eliminate leaves it */
} fw_front;

struct fw_fronts {
    size_t parts, count;
    fw_front *front; /* each before its children; NULL if they were not kept */
    size_t largest;
};

#endif
