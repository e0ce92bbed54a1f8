/* The palette holds the map, then greys from ink to paper, then a coarse map mixed with ink and
 * with white for the edges of lines. */
#include "cli/picture/canvas.h"

#include "cli/formats/png.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FULL_COVER = 127,
    SHADE_INK = MAP_LEVELS,
    GREYS = SHADE_PAPER - SHADE_INK + 1,
    FIRST_MIX = SHADE_PAPER + 1,
    MIX_LEVELS = 12,
    MIX_STEPS = 3, /* a quarter, a half and three quarters */
    INK = 28
};

int canvas_new(canvas *sheet, size_t width, size_t height)
{
    *sheet = (canvas){width, height, malloc(width * height), calloc(width, height), {0}};
    canvas_unclip(sheet);
    if (sheet->shade)
        memset(sheet->shade, SHADE_PAPER, width * height);
    return sheet->shade && sheet->cover;
}

void canvas_free(canvas *sheet)
{
    free(sheet->shade);
    free(sheet->cover);
}

void canvas_unclip(canvas *sheet)
{
    sheet->clip = (box){0, 0, (int)sheet->width, (int)sheet->height};
}

static int clamp_pixel(double at, int low, int high)
{
    return at > high ? high : at > low ? (int)at : low;
}

void canvas_line(canvas *sheet, pen with, double x0, double y0, double x1, double y1)
{
    const box clip = sheet->clip;
    const double reach = 0.5 * with.width + 0.5, dx = x1 - x0, dy = y1 - y0;
    const double inverse_square = 1 / (dx * dx + dy * dy + 1e-12);
    const int left = clamp_pixel(fmin(x0, x1) - reach, clip.left, clip.right);
    const int right = clamp_pixel(fmax(x0, x1) + reach + 1, clip.left, clip.right);
    const int top = clamp_pixel(fmin(y0, y1) - reach, clip.top, clip.bottom);
    const int bottom = clamp_pixel(fmax(y0, y1) + reach + 1, clip.top, clip.bottom);
    for (int j = top; j < bottom; j++)
        for (int i = left; i < right; i++) {
            const double x = i + 0.5 - x0, y = j + 0.5 - y0;
            const double along = (x * dx + y * dy) * inverse_square;
            const double t = along < 0 ? 0 : along > 1 ? 1 : along;
            const double gap = sqrt((x - t * dx) * (x - t * dx) + (y - t * dy) * (y - t * dy));
            const int amount = clamp_pixel(FULL_COVER * (reach - gap), 0, FULL_COVER);
            signed char *cover = &sheet->cover[(size_t)j * sheet->width + (size_t)i];
            if (amount > 0 && amount >= abs(*cover))
                *cover = (signed char)(with.white ? -amount : amount);
        }
}

static int mix_index(int white, int step, int level)
{
    return FIRST_MIX + (white * MIX_STEPS + step - 1) * MIX_LEVELS + level;
}

static void make_palette(colour_map *map, colour palette[256])
{
    for (int level = 0; level < MAP_LEVELS; level++)
        palette[level] = map(level / (MAP_LEVELS - 1.0));
    for (int grey = 0; grey < GREYS; grey++)
        memset(&palette[SHADE_INK + grey], INK + (255 - INK) * grey / (GREYS - 1), sizeof(colour));
    for (int level = 0; level < MIX_LEVELS; level++) {
        const colour below = map((level + 0.5) / MIX_LEVELS);
        for (int white = 0; white <= 1; white++)
            for (int step = 1; step <= MIX_STEPS; step++)
                for (int c = 0; c < 3; c++)
                    palette[mix_index(white, step, level)].channel[c] =
                        (unsigned char)(below.channel[c] +
                                        ((white ? 255 : INK) - below.channel[c]) * step /
                                            (MIX_STEPS + 1));
    }
}

static int covered_shade(int shade, int cover)
{
    const int white = cover < 0, amount = abs(cover), line = white ? SHADE_PAPER : SHADE_INK;
    if (shade >= SHADE_INK)
        return (shade * (FULL_COVER - amount) + line * amount + FULL_COVER / 2) / FULL_COVER;
    const int step = (amount * (MIX_STEPS + 1) + FULL_COVER / 2) / FULL_COVER;
    if (step == 0 || step > MIX_STEPS)
        return step ? line : shade;
    return mix_index(white, step, shade * MIX_LEVELS / MAP_LEVELS);
}

int canvas_write_png(canvas *sheet, colour_map *map, FILE *file)
{
    colour palette[256];
    make_palette(map, palette);
    for (size_t i = 0; i < sheet->width * sheet->height; i++)
        if (sheet->cover[i])
            sheet->shade[i] = (unsigned char)covered_shade(sheet->shade[i], sheet->cover[i]);
    return write_png(file, sheet->width, sheet->height, sheet->shade, palette);
}
