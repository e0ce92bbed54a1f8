/* The case is asked only about pixels near an interface. Any other has the medium above it. */
#include "cli/solve/scenery.h"

#include "cli/base/heap.h"
#include "cli/base/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DEVIATION 0.1   /* of the lines from the curves, in pixels */
#define FINEST_PERIOD 2 /* in pixels; a finer grating gets no lines */

int read_outline(session *work, furrow_lines which, const scenery *raster, outline *lines)
{
    const scenery any = {.frame = {0, 1, 0, 1}, .width = 1, .height = 1};
    raster = raster ? raster : &any;
    const window *frame = &raster->frame;
    const double pixel = (frame->x1 - frame->x0) / (double)raster->width;
    const double finer = fmin(pixel, (frame->z1 - frame->z0) / (double)raster->height);
    const double *xz = NULL;
    size_t count = 0;
    *lines = (outline){0, NULL};
    int code = library_outcome(
        work->context, furrow_case_lines(work->description, which, frame->x0 - 2 * pixel,
                                         frame->x1 + 2 * pixel, DEVIATION * finer, &count, &xz));
    if (!code)
        code = reserve_memory((double)count * 2 * sizeof *xz, "the picture");
    if (code || count == 0)
        return code;
    lines->xz = malloc(2 * count * sizeof *xz);
    if (!lines->xz)
        return fail_memory();
    lines->count = count;
    memcpy(lines->xz, xz, 2 * count * sizeof *xz);
    return EXIT_OK;
}

/* Past the list's room, new media share its last number. */
static unsigned char add_medium(media_list *media, size_t region, furrow_complex index)
{
    size_t number = 0;
    while (number < media->count &&
           (media->index[number].re != index.re || media->index[number].im != index.im))
        number++;
    if (number == NEAR_INTERFACE)
        return NEAR_INTERFACE - 1;
    media->count += number == media->count;
    media->index[number] = index;
    if (media->regions[number]++ == 0)
        media->first_region[number] = region;
    return (unsigned char)number;
}

static void mark_near(void *user, const double from[2], const double to[2])
{
    const scenery *raster = user;
    const long x = lround(0.5 * (from[0] + to[0]) - 0.5), y = lround(0.5 * (from[1] + to[1]) - 0.5);
    for (long j = y - 1; j <= y + 1; j++)
        for (long i = x - 1; i <= x + 1; i++)
            if (i >= 0 && j >= 0 && i < (long)raster->width && j < (long)raster->height)
                raster->media[(size_t)j * raster->width + (size_t)i] = NEAR_INTERFACE;
}

typedef struct survey {
    double *x, *z; /* these three have room for one row */
    size_t *regions;
    unsigned char *medium_of; /* each region */
    int asks_all;
} survey;

static furrow_status paint_row(const scenery *raster, furrow_case *description, const survey *asked,
                               size_t j)
{
    const window *frame = &raster->frame;
    unsigned char *row = raster->media + j * raster->width;
    const int asks_all = asked->asks_all || j == 0;
    size_t count = 0;
    for (size_t i = 0; i < raster->width; i++)
        if (asks_all || row[i]) {
            asked->x[count] =
                frame->x0 + (frame->x1 - frame->x0) * ((double)i + 0.5) / (double)raster->width;
            asked->z[count++] =
                frame->z1 - (frame->z1 - frame->z0) * ((double)j + 0.5) / (double)raster->height;
        }
    const furrow_status status =
        count ? furrow_case_regions(description, 1, count, asked->x, asked->z, asked->regions)
              : FURROW_OK;
    count = 0;
    for (size_t i = 0; !status && i < raster->width; i++)
        if (asks_all || row[i])
            row[i] |= asked->medium_of[asked->regions[count++]];
        else
            row[i] = (row - raster->width)[i] & (NEAR_INTERFACE - 1);
    return status;
}

static int paint(scenery *raster, media_list *media, session *work, size_t regions, int asks_all)
{
    const survey asked = {calloc(raster->width, sizeof(double)),
                          calloc(raster->width, sizeof(double)),
                          calloc(raster->width, sizeof(size_t)), malloc(regions), asks_all};
    raster->media = calloc(raster->width, raster->height);
    const int has_memory = asked.x && asked.z && asked.regions && asked.medium_of && raster->media;
    furrow_status status = FURROW_OK;
    for (size_t region = 0; has_memory && !status && region < regions; region++) {
        furrow_complex index = {0, 0};
        status = furrow_case_index(work->description, region, &index);
        asked.medium_of[region] = add_medium(media, region, index);
    }
    if (has_memory)
        trace_outline(&raster->interfaces, raster, mark_near, raster);
    for (size_t j = 0; has_memory && !status && j < raster->height; j++)
        status = paint_row(raster, work->description, &asked, j);
    free(asked.x);
    free(asked.z);
    free(asked.regions);
    free(asked.medium_of);
    return has_memory ? library_outcome(work->context, status) : fail_memory();
}

int scenery_make(scenery *raster, media_list *media, session *work, const furrow_scene *scene)
{
    const double pixel = (raster->frame.x1 - raster->frame.x0) / (double)raster->width;
    const int has_lines = scene->period == 0 || scene->period >= FINEST_PERIOD * pixel;
    *media = (media_list){.count = 1};
    int code = reserve_memory((double)raster->width * (double)raster->height, "the picture");
    if (!code && has_lines)
        code = read_outline(work, FURROW_LINES_INTERFACES, raster, &raster->interfaces);
    if (!code && has_lines && scene->has_defect)
        code = read_outline(work, FURROW_LINES_GRATING, raster, &raster->without_defect);
    const size_t regions = scene->layers + 2 + scene->bodies + scene->defect_bodies;
    return code ? code : paint(raster, media, work, regions, !has_lines);
}

void scenery_free(scenery *raster)
{
    free(raster->interfaces.xz);
    free(raster->without_defect.xz);
    free(raster->media);
}
