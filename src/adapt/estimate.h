/* The error of a level's outputs, from those of the level before, and what causes it. */
#ifndef FW_ESTIMATE_H
#define FW_ESTIMATE_H

#include "adapt/level.h"
#include "adapt/outputs.h"

typedef enum fw_cause {
    FW_ELEMENTS,  /* nothing in particular: the levels differ */
    FW_ZERO,      /* a group is zero to within rounding */
    FW_FAINT,     /* or so small that rounding matters */
    FW_ROUGHNESS, /* what the arcs leave out of the curves */
    FW_CORNER,
    FW_SLIVER, /* rounding in very thin triangles */
    FW_RESONANCE,
    FW_LEAK,      /* of a guided wave, in the cross section */
    FW_ZONE_RULE, /* the rule in alpha */
    FW_ITERATION  /* GMRES */
} fw_cause;

typedef struct fw_estimate {
    double error;  /* relative; infinite if a value is not finite */
    double change; /* the part of it that is the difference of the levels */
    double ratio;  /* of that to the one before, or 0 if unknown */
    size_t degree; /* of the finer level */
    fw_cause cause;
    size_t group;     /* the worst */
    double size;      /* its largest magnitude */
    double roughness; /* the part of the error that is usually due to that */
    double lasting;   /* the part due to corners and slivers, which levels hardly lower */
    fw_point corner;  /* the worst */
} fw_estimate;

/* Needs only the coarse level's values, not its solution. */
fw_estimate fw_estimate_error(const fw_layout *layout, const fw_outputs *coarse,
                              const fw_outputs *fine);

/* Raise an estimate if the levels converge slowly. `coarse` is the one before, or zeros. */
void fw_extrapolate(const fw_estimate *coarse, fw_estimate *fine);

/* FURROW_OK if the estimate meets the tolerance, and else FURROW_NOT_CONVERGED with the cause. */
fw_status fw_verdict(fw_context *context, const fw_problem *problem, const fw_estimate *estimate);

#endif
