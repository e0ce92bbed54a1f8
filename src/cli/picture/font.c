#include "cli/picture/font.h"

#include <math.h>
#include <stdlib.h>

#define DIGIT_HEIGHT 14.0
#define SPACING 3.4
#define STROKE 1.55
#define CURVE_STEPS 12
#define RADIANS 0.017453292519943295

/* Paths, with y up from the baseline; small letters are 10 high.
 *     M x y                    move
 *     L x y                    line
 *     C x1 y1 x2 y2 x y        cubic Bezier curve
 *     O x y rx ry from to      arc of an ellipse about (x, y), in degrees, as a new stroke */
typedef struct glyph {
    char character;
    double width;
    const char *path;
} glyph;

static const glyph glyphs[] = {
    {'0', 8, "M4 14 C7 14 8 11 8 7 C8 3 7 0 4 0 C1 0 0 3 0 7 C0 11 1 14 4 14"},
    {'1', 8, "M1 11 L4.8 14 L4.8 0"},
    {'2', 8, "O4 10.3 3.8 3.7 165 -35 L0 0 L8 0"},
    {'3', 8, "O3.8 10.7 3.6 3.3 155 -90 L3 7.4 O3.8 3.7 4.2 3.7 90 -160"},
    {'4', 8, "M6.2 0 L6.2 14 L-0.3 3.8 L8.5 3.8"},
    {'5', 8, "M7.3 14 L1.3 14 L0.6 7.3 O3.7 4.4 4.3 4.4 137 -150"},
    {'6', 8, "O4 4.3 4 4.3 0 360 M0 4.3 C0 11 2 14.8 6.8 13.8"},
    {'7', 8, "M0 14 L8 14 L2.6 0"},
    {'8', 8, "O4 10.8 3.4 3.2 0 360 O4 3.8 4 3.8 0 360"},
    {'9', 8, "O4 9.7 4 4.3 0 360 M8 9.7 C8 3 6 -0.8 1.2 0.2"},
    {'-', 7, "M0 6 L7 6"},
    {'.', 1, "O0.5 0.3 0.3 0.3 0 360"},
    {',', 1, "M1 0.8 L-0.2 -2.6"},
    {':', 1, "O0.5 0.3 0.3 0.3 0 360 O0.5 9 0.3 0.3 0 360"},
    {' ', 2.6, ""},
    {'F', 7, "M0 0 L0 14 L7.8 14 M0 7.2 L6.8 7.2"},
    {'S', 9, "M8.4 12.2 C7 15 0.4 14.6 0.4 10.6 C0.4 6.4 9 8.2 9 3.6 C9 -0.8 1.4 -1 0 2.2"},
    {'T', 8, "M0 14 L10 14 M5 14 L5 0"},
    {'a', 7.4,
     "M0.7 8.6 C2 10.6 7.4 10.8 7.4 6.8 L7.4 0 M7.4 5.8 C3 5.8 0 5.4 0 2.6 "
     "C0 -0.8 6 -0.8 7.4 3"},
    {'c', 7.2, "O4.4 5 4.4 5 45 315"},
    {'d', 8.2, "O4.1 5 4.1 5 0 360 M8.2 14.6 L8.2 0"},
    {'e', 8.2, "M0 5.3 L8.2 5.3 O4.1 5 4.1 5 3 320"},
    {'f', 4.8, "M1.8 0 L1.8 11.6 C1.8 14 3 14.8 5.2 14.5 M-0.4 10 L4.8 10"},
    {'g', 8.2, "O4.1 5.2 4.1 4.8 0 360 M8.2 10 L8.2 0 C8.2 -4.6 2.4 -4.8 0.7 -2.6"},
    {'h', 7.6, "M0 14.6 L0 0 M0 6 C1 11.2 7.6 11.4 7.6 6.4 L7.6 0"},
    {'i', 0.6, "M0.3 10 L0.3 0 O0.3 13.8 0.25 0.25 0 360"},
    {'l', 0.6, "M0.3 14.6 L0.3 0"},
    {'m', 12.8,
     "M0 10 L0 0 M0 6.4 C1 11 6.4 11.4 6.4 6.6 L6.4 0 M6.4 6.4 "
     "C7.4 11 12.8 11.4 12.8 6.6 L12.8 0"},
    {'n', 7.6, "M0 10 L0 0 M0 6 C1 11.2 7.6 11.4 7.6 6.4 L7.6 0"},
    {'o', 8.6, "O4.3 5 4.3 5 0 360"},
    {'p', 8.2, "O4.1 5 4.1 5 0 360 M0 10 L0 -4"},
    {'r', 4.4, "M0 10 L0 0 M0 5.6 C0.6 8.8 2.4 10.2 4.9 10"},
    {'s', 6.8,
     "M6.4 8.6 C5 10.8 0.3 10.4 0.3 7.6 C0.3 4.4 6.8 5.8 6.8 2.6 C6.8 -0.6 1.2 -0.8 0 1.6"},
    {'t', 4.8, "M1.6 13 L1.6 2.6 C1.6 0.2 3 -0.3 4.9 0.2 M-0.5 10 L4.7 10"},
    {'u', 7.6, "M7.6 0 L7.6 10 M7.6 4 C6.6 -1.2 0 -1.4 0 3.6 L0 10"},
    {'w', 12, "M-0.3 10 L2.8 0 L6 10 L9.2 0 L12.3 10"},
    {'x', 7.6, "M0 10 L7.6 0 M7.6 10 L0 0"},
    {'z', 7.2, "M0.2 10 L7 10 L0 0 L7.2 0"},
    {'\0', 8, "M0 0 L8 0 L8 14 L0 14 L0 0"}};

/* A pen that moves in a glyph's own units. */
typedef struct tracer {
    canvas *sheet;
    double left, baseline, scale;
    double x, y;
} tracer;

static const glyph *find_glyph(char character)
{
    const glyph *each = glyphs;
    while (each->character && each->character != character)
        each++;
    return each;
}

static void go_to(tracer *t, double x, double y, int drawing)
{
    if (drawing)
        canvas_line(t->sheet, (pen){STROKE * t->scale, 0}, t->left + t->scale * t->x,
                    t->baseline - t->scale * t->y, t->left + t->scale * x,
                    t->baseline - t->scale * y);
    t->x = x;
    t->y = y;
}

static void trace_curve(tracer *t, const double v[6])
{
    const double x = t->x, y = t->y;
    for (int step = 1; step <= CURVE_STEPS; step++) {
        const double s = (double)step / CURVE_STEPS, r = 1 - s;
        go_to(t, r * r * (r * x + 3 * s * v[0]) + s * s * (3 * r * v[2] + s * v[4]),
              r * r * (r * y + 3 * s * v[1]) + s * s * (3 * r * v[3] + s * v[5]), 1);
    }
}

static void trace_arc(tracer *t, const double v[6])
{
    for (int step = 0; step <= 2 * CURVE_STEPS; step++) {
        const double angle = RADIANS * (v[4] + (v[5] - v[4]) * step / (2 * CURVE_STEPS));
        go_to(t, v[0] + v[2] * cos(angle), v[1] + v[3] * sin(angle), step > 0);
    }
}

static void trace_path(tracer *t, const char *path)
{
    while (*path) {
        const char command = *path++;
        double v[6];
        for (int i = 0; i < 6; i++) {
            char *end = NULL;
            v[i] = strtod(path, &end);
            path = end;
        }
        if (command == 'C')
            trace_curve(t, v);
        else if (command == 'O')
            trace_arc(t, v);
        else if (command != ' ')
            go_to(t, v[0], v[1], command == 'L');
    }
}

double text_width(const char *text, double size)
{
    double width = -SPACING;
    for (; *text; text++)
        width += find_glyph(*text)->width + SPACING;
    return width * size / DIGIT_HEIGHT;
}

void draw_text(canvas *sheet, const char *text, double size, double x, double y, double align)
{
    tracer t = {sheet, x - align * text_width(text, size), floor(y) + 0.5, size / DIGIT_HEIGHT, 0,
                0};
    for (; *text; text++) {
        const glyph *shape = find_glyph(*text);
        trace_path(&t, shape->path);
        t.left += (shape->width + SPACING) * t.scale;
    }
}
