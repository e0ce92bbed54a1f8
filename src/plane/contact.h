/* Where two strokes meet. Whatever is within `reach` touches. */
#ifndef FW_CONTACT_H
#define FW_CONTACT_H

#include "plane/figure.h"
#include "plane/series.h"

#define FW_MOST_CONTACTS (FW_SERIES_TERMS + 8)
#define FW_LONGEST_CONTACT 2e-4 /* of two curves that leave a node together, in periods */

/* Whether a point is on a stroke, and at which t. */
bool fw_stroke_touches(const fw_figure *figure, size_t stroke, fw_point point, double reach,
                       double *t);

/* Points at which two strokes cross or touch, away from the ends of both. A stretch along which
 * they stay within reach gives one point, or none if it holds an end of either. Where it
 * reaches more than FW_LONGEST_CONTACT past those, it also gives the point at which they part. */
size_t fw_stroke_contacts(const fw_figure *figure, size_t one, size_t other, double reach,
                          fw_point contacts[FW_MOST_CONTACTS]);

#endif
