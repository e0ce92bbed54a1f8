/* The grating's response to a load, as a function of alpha, and its inverse Bloch transform. */
#ifndef FW_SPECTRUM_H
#define FW_SPECTRUM_H

#include "floquet/rule.h"
#include "problem/problem.h"
#include "problem/waves.h"

typedef struct fw_load {
    const fw_incident *incident; /* may be NULL */
    fw_way lit;                  /* the face that it falls on */
    double first;                /* loads on the traces of `cells` cells from this one on */
    size_t cells;
    const fw_complex *traces;
    double centre; /* a cell near the load; its phase is left out so that the rest varies slowly */
} fw_load;

/* The response at one alpha or -alpha. */
typedef struct fw_node_state {
    fw_momentum alpha;
    bool mirrored;
    const fw_complex *table, *load;
    fw_complex *vector;
    /* In a spectrum the load and the vector are times the panel's denominator. */
    const fw_panel *panel;
    double s;
    const fw_inverse *inverse;
} fw_node_state;

/* Something linear in the response, to be interpolated in place of its state. */
typedef struct fw_readout {
    size_t width;
    void (*read)(const void *data, const fw_node_state *node, size_t thread, fw_complex *out);
    const void *data;
    bool squared; /* it is a numerator over the square of the denominator */
    double noise; /* an error of a leaf that no halving removes */
} fw_readout;

/* The numerator of the response on one panel: Chebyshev coefficients of the state,
 * first all for alpha and then all for -alpha. */
typedef struct fw_leaf {
    fw_panel *panel;
    fw_complex *coefficients;
    double tail, error;
    double
        mass; /* the numerator's size times the weight of an error, which rounding is relative to */
    double mean;   /* its part of the spectrum's scale */
    double before; /* the error of the leaf that this is half of */
} fw_leaf;

typedef struct fw_spectrum {
    fw_rule *rule;
    fw_load load;
    size_t width; /* of a state, or of what is read out */
    size_t count;
    fw_leaf *leaves; /* sector by sector, ascending in s */
    double scale;    /* the response's mean size */
    double error;    /* what it misses of the rule's accuracy, if it ran out of panels */
    size_t skipped;  /* the first terms of each leaf, which its cells and waves leave out */
} fw_spectrum;

/* `readout` may be NULL. */
fw_status fw_spectrum_new(fw_pool *pool, fw_rule *rule, const fw_load *load,
                          const fw_readout *readout, fw_spectrum *spectrum);

/* About what that takes for a load on so many cells. */
fw_bytes fw_spectrum_bytes(fw_rule_plan plan, size_t width, size_t cells);

/* The load's transform at alpha or -alpha, laid out as a state. `work` has room for the cells. */
void fw_load_at(const fw_load *load, const fw_floquet *floquet, fw_momentum alpha, bool mirrored,
                fw_complex *work, fw_complex *out);

/* Add the response in `count` cells from `first` on to their vectors. */
void fw_spectrum_add_cells(const fw_spectrum *spectrum, double first, size_t count,
                           fw_complex *vectors);

/* An edge's modes as outgoing waves, for points within `x` of the load's centre and between two
 * distances beyond the face. They come in batches, from zeroed `leaf` and `part` until the leaves
 * end. */
typedef struct fw_synthesis {
    const fw_open_edge *edge;
    size_t first; /* of the modes among the spectrum's entries */
    bool level;   /* they are those of a level line, and do not travel from it */
    double x, lowest, highest;
    size_t leaf, part;
} fw_synthesis;

/* Replace the list's waves by the next batch. */
fw_status fw_spectrum_waves(const fw_spectrum *spectrum, fw_synthesis *at, fw_waves *waves);

const fw_leaf *fw_spectrum_leaf(const fw_spectrum *spectrum, const fw_sector *sector, double s);

/* Add `count` entries of a leaf's numerator from `first` on, with the centre's phase put back. */
void fw_leaf_add(const fw_spectrum *spectrum, const fw_leaf *leaf, double s, bool mirrored,
                 size_t first, size_t count, fw_complex *out);

#endif
