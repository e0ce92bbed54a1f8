/* The grating's response to a load, as a function of alpha, and its inverse Bloch transform. */
#ifndef FW_SPECTRUM_H
#define FW_SPECTRUM_H

#include "bloch/rule.h"
#include "problem/problem.h"
#include "problem/waves.h"

typedef struct fw_load {
    const fw_incident *incident; /* falls on the top; may be NULL */
    double first;                /* loads on the ports of `cells` cells from this one on */
    size_t cells;
    const fw_complex *ports;
    double centre; /* a cell near the load; its phase is left out so that the rest varies slowly */
} fw_load;

/* The numerator of the response on one panel: Chebyshev coefficients of the cell's vector and its
 * modes, first all for alpha and then all for -alpha. */
typedef struct fw_leaf {
    fw_panel *panel;
    fw_complex *coefficients;
    double tail, error, mass;
    double before; /* the error of the leaf that this is half of */
} fw_leaf;

typedef struct fw_spectrum {
    fw_rule *rule;
    fw_load load;
    size_t width; /* of a vector with its modes */
    size_t count;
    fw_leaf *leaves; /* piece by piece, ascending in s */
    double scale;    /* the response's mean size */
    double error;    /* what it misses of the rule's accuracy, if it ran out of panels */
} fw_spectrum;

fw_status fw_spectrum_new(fw_pool *pool, fw_rule *rule, const fw_load *load, fw_spectrum *spectrum);

/* The load's transform at alpha or -alpha. `work` has room for the modes and for the cells. */
void fw_load_at(const fw_load *load, const fw_periodic *periodic, fw_momentum alpha, bool mirrored,
                const fw_complex *rows, fw_complex *work, fw_complex *vector);

/* Add the response in `count` cells from `first` on to their vectors. */
void fw_spectrum_add_cells(const fw_spectrum *spectrum, double first, size_t count,
                           fw_complex *vectors);

/* The response above the top as waves, for points within `x` of the load's centre and between two
 * heights above the top. They come in batches, from zeroed `leaf` and `part` until the leaves end.
 */
typedef struct fw_synthesis {
    double x, lowest, highest;
    size_t leaf, part;
} fw_synthesis;

/* Replace the list's waves by the next batch. */
fw_status fw_spectrum_waves(const fw_spectrum *spectrum, fw_synthesis *at, fw_waves *waves);

const fw_leaf *fw_spectrum_leaf(const fw_spectrum *spectrum, const fw_piece *piece, double s);

/* Add `count` entries of a leaf's numerator from `first` on, with the centre's phase put back. */
void fw_leaf_add(const fw_spectrum *spectrum, const fw_leaf *leaf, double s, bool mirrored,
                 size_t first, size_t count, fw_complex *out);

#endif
