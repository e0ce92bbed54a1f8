/* A stroke font with the characters that the pictures' labels use. Others are drawn as a box. */
#ifndef CLI_PICTURE_FONT_H
#define CLI_PICTURE_FONT_H

#include "cli/picture/canvas.h"

/* `size` is the height of a digit in pixels. */
double text_width(const char *text, double size);

/* (x, y) is on the baseline. `align` is 0 for the text's left end, 0.5 for its middle and 1 for its
 * right end. */
void draw_text(canvas *sheet, const char *text, double size, double x, double y, double align);

#endif
