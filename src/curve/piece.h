/* One polynomial piece of a curve, and curves put together from such pieces. */
#ifndef FW_PIECE_H
#define FW_PIECE_H

#include "curve/chebyshev.h"
#include "curve/curve.h"

#define FW_PIECE_TERMS (FW_CURVE_DEGREE + 1)

/* The sum of c[n] T_n(t) over n < count, where t runs from -1 at `from` to 1 at `to`. */
typedef struct fw_piece {
    double from, to;
    size_t count; /* at least 2 */
    double c[FW_PIECE_TERMS];
} fw_piece;

fw_piece fw_piece_line(double from, double left, double to, double right);
fw_piece fw_piece_of(const fw_curve *curve, size_t index);

/* The value at x, and the derivative by x unless `slope` is NULL. */
double fw_piece_value(const fw_piece *piece, double x, double *slope);

/* The same polynomial on another span. Slopes stay accurate however short that is. */
void fw_piece_move_ends(fw_piece *piece, double from, double to);

/* Drop the last terms as long as they sum to at most `negligible`. */
void fw_piece_shorten(fw_piece *piece, double negligible);

/* Steps lower than this, in periods and at right angles to the curve, come from rounding. */
#define FW_SEAM 1e-11

/* Start as {.pool = pool}. */
typedef struct fw_curve_builder {
    fw_pool *pool;
    fw_curve curve;
    size_t break_room, first_room, coefficient_room;
} fw_curve_builder;

/* Add a piece that starts where the last one ends. */
fw_status fw_curve_append(fw_curve_builder *builder, const fw_piece *piece);

/* Close the step between the end of piece `left` and the start of piece `right` by tilting one of
 * them, if that moves it by no more than its slack or than FW_SEAM at right angles. */
void fw_curve_weld(fw_curve *curve, size_t left, size_t right, double left_slack,
                   double right_slack);

#endif
