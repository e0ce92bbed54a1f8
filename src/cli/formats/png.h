/* PNG images with a palette. */
#ifndef CLI_FORMATS_PNG_H
#define CLI_FORMATS_PNG_H

#include "cli/formats/colours.h"

#include <stdio.h>

/* `pixels` holds palette indices, row by row from the top. Returns 0 if memory ran out. */
int write_png(FILE *file, size_t width, size_t height, const unsigned char *pixels,
              const colour palette[256]);

#endif
