#include "cli/picture/outline.h"

#include <math.h>

#define MARGIN 4 /* pixels; more than half of any line's width */

static void to_pixels(const scenery *raster, const double xz[2], double at[2])
{
    const window *frame = &raster->frame;
    at[0] = (xz[0] - frame->x0) / (frame->x1 - frame->x0) * (double)raster->width;
    at[1] = (frame->z1 - xz[1]) / (frame->z1 - frame->z0) * (double)raster->height;
}

/* Liang and Barsky's clipping: narrow the shares of the way, from 0 to 1, that lie on
 * the raster. */
static void clip(const scenery *raster, const double from[2], const double step[2], double kept[2])
{
    const double sizes[2] = {(double)raster->width, (double)raster->height};
    for (int c = 0; c < 2; c++) {
        const double low = -MARGIN - from[c], high = sizes[c] + MARGIN - from[c];
        if (step[c] != 0) {
            kept[0] = fmax(kept[0], fmin(low / step[c], high / step[c]));
            kept[1] = fmin(kept[1], fmax(low / step[c], high / step[c]));
        } else if (low > 0 || high < 0) {
            kept[1] = -1;
        }
    }
}

void trace_outline(const outline *lines, const scenery *raster, piece_visitor *visit, void *user)
{
    for (size_t i = 0; i + 1 < lines->count; i++) {
        double from[2], to[2], kept[2] = {0, 1};
        to_pixels(raster, lines->xz + 2 * i, from);
        to_pixels(raster, lines->xz + 2 * i + 2, to);
        const double step[2] = {to[0] - from[0], to[1] - from[1]};
        clip(raster, from, step, kept);
        const double length = hypot(step[0], step[1]) * (kept[1] - kept[0]);
        const size_t pieces = length > 0 && isfinite(length) ? (size_t)length + 1 : 0;
        for (size_t piece = 0; piece < pieces; piece++) {
            double ends[2][2];
            for (size_t end = 0; end < 2; end++) {
                const double share =
                    kept[0] + (kept[1] - kept[0]) * (double)(piece + end) / (double)pieces;
                ends[end][0] = from[0] + share * step[0];
                ends[end][1] = from[1] + share * step[1];
            }
            visit(user, ends[0], ends[1]);
        }
    }
}

int medium_at(const scenery *raster, double x, double y)
{
    const size_t i = (size_t)fmax(0, fmin(x, (double)raster->width - 1));
    const size_t j = (size_t)fmax(0, fmin(y, (double)raster->height - 1));
    return raster->media[j * raster->width + i];
}
