#include "cli/formats/colours.h"

#include <math.h>

#define PI 3.141592653589793

/* Linear sRGB from Oklab, by Bjorn Ottosson's matrices. Returns whether a screen can show it. */
static int to_linear(double lightness, double a, double b, double rgb[3])
{
    static const double to_cones[3][2] = {{0.3963377774, 0.2158037573},
                                          {-0.1055613458, -0.0638541728},
                                          {-0.0894841775, -1.2914855480}};
    static const double to_screen[3][3] = {{4.0767416621, -3.3077115913, 0.2309699292},
                                           {-1.2684380046, 2.6097574011, -0.3413193965},
                                           {-0.0041960863, -0.7034186147, 1.7076147010}};
    int inside = 1;
    for (int i = 0; i < 3; i++) {
        rgb[i] = 0;
        for (int cone = 0; cone < 3; cone++) {
            const double root = lightness + to_cones[cone][0] * a + to_cones[cone][1] * b;
            rgb[i] += to_screen[i][cone] * root * root * root;
        }
        inside = inside && rgb[i] >= 0 && rgb[i] <= 1;
    }
    return inside;
}

/* A colour that no screen shows gives up chroma, never lightness. The hue is in degrees. */
static colour from_oklch(double lightness, double chroma, double hue)
{
    const double a = cos(hue * PI / 180), b = sin(hue * PI / 180);
    double rgb[3];
    while (!to_linear(lightness, chroma * a, chroma * b, rgb))
        chroma *= 0.99;
    colour result;
    for (int i = 0; i < 3; i++) {
        const double coded =
            rgb[i] <= 0.0031308 ? 12.92 * rgb[i] : 1.055 * pow(rgb[i], 1 / 2.4) - 0.055;
        result.channel[i] = (unsigned char)(255 * coded + 0.5);
    }
    return result;
}

colour diverging_colour(double share)
{
    const double size = fabs(2 * share - 1);
    const double hue = share < 0.5 ? 228 + 36 * size : 56 - 38 * size;
    return from_oklch(0.98 - 0.60 * size, 0.15 * sin(0.66 * PI * size), hue);
}

colour sequential_colour(double share)
{
    const double chroma = 0.04 + 0.135 * sin(PI * (0.02 + 0.91 * share));
    return from_oklch(0.2 + 0.77 * share, chroma, 272 + 192 * share * (0.7 + 0.3 * share));
}
