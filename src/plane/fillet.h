/* The circular arc that rounds a corner, tangent to both its flanks. */
#ifndef FW_FILLET_H
#define FW_FILLET_H

#include "plane/strand.h"

/* Links without a corner between them. A place on it is a length, measured along their chords. */
typedef struct fw_flank {
    const fw_figure *figure;
    size_t count;
    const fw_link *links;
    const double *marks; /* the place where each link starts, and where the last ends */
} fw_flank;

/* What a link has between two places, in the strand's direction, or false if nothing. */
bool fw_flank_part(const fw_flank *flank, size_t link, double from, double to, fw_stroke *part);

typedef struct fw_fillet {
    double places[2]; /* where it leaves the flank before the corner, and joins the one after it */
    fw_point ends[2];
    fw_ellipse circle;
    bool turns_left;
} fw_fillet;

/* Whether the direction changes from one link to the next by more than the noise of a fit. */
bool fw_is_corner(const fw_figure *figure, fw_link before, fw_link after);

/* The arc of that radius nearest to the corner, if it touches both flanks within `reach` of it. */
fw_status fw_find_fillet(fw_context *context, const fw_flank *before, const fw_flank *after,
                         double radius, double reach, fw_fillet *fillet, bool *found);

/* Add the arc as strokes with the values of `like`, from its start to its end. */
fw_status fw_add_fillet(fw_figure *figure, const fw_fillet *fillet, fw_stroke like);

#endif
