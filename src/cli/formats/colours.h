/* Colour maps whose perceived lightness changes in equal steps, computed in the Oklab space. */
#ifndef CLI_FORMATS_COLOURS_H
#define CLI_FORMATS_COLOURS_H

/* Red, green and blue in sRGB. */
typedef struct colour {
    unsigned char channel[3];
} colour;

/* `share` runs from 0 to 1. */
typedef colour colour_map(double share);

/* For signed values: blue, through nearly white at one half, to an equally dark red. */
colour diverging_colour(double share);

/* For magnitudes: nearly black, through violet and orange, to pale yellow. */
colour sequential_colour(double share);

#endif
