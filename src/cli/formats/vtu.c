#include "cli/formats/vtu.h"

#include "cli/formats/arithmetic.h"
#include "cli/formats/text.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define VTK_VERTEX 1
#define VTK_TRIANGLE 5
#define VTK_QUAD 9

/* A DataArray being written: its length in bytes and then its numbers, in one run of base 64. */
typedef struct data_array {
    FILE *file;
    size_t used;
    unsigned char bytes[3 * 512];
} data_array;

static void encode(data_array *array)
{
    put_base64(array->file, array->bytes, array->used);
    array->used = 0;
}

static void put_integer(data_array *array, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++, value >>= 8) {
        array->bytes[array->used++] = (unsigned char)value;
        if (array->used == sizeof array->bytes)
            encode(array);
    }
}

static void put_double(data_array *array, double value)
{
    uint64_t bits = 0;
    if (isnan(value))
        bits = (uint64_t)0x7ff8 << 48; /* processors differ in the NaN that they make */
    else
        memcpy(&bits, &value, sizeof bits);
    put_integer(array, bits, sizeof bits);
}

static void open_array(data_array *array, const char *type, const char *name, size_t bytes)
{
    fprintf(array->file, "<DataArray type=\"%s\" Name=\"%s\"%s format=\"binary\">", type, name,
            strcmp(name, "Points") == 0 ? " NumberOfComponents=\"3\"" : "");
    put_integer(array, bytes, 4);
}

static void close_array(data_array *array)
{
    encode(array);
    fputs("</DataArray>\n", array->file);
}

static void open_points(data_array *array, size_t points, size_t cells)
{
    fprintf(array->file,
            "<?xml version=\"1.0\"?>\n"
            "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">\n"
            "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n<Points>\n",
            points, cells);
    open_array(array, "Float64", "Points", 24 * points);
}

static void put_point(data_array *array, double x, double z)
{
    put_double(array, x);
    put_double(array, z);
    put_double(array, 0);
}

static void open_cells(data_array *array, size_t cells, size_t corners)
{
    close_array(array);
    fputs("</Points>\n<Cells>\n", array->file);
    open_array(array, "Int32", "connectivity", 4 * corners * cells);
}

static void close_cells(data_array *array, size_t cells, size_t corners)
{
    close_array(array);
    open_array(array, "Int32", "offsets", 4 * cells);
    for (size_t i = 1; i <= cells; i++)
        put_integer(array, i * corners, 4);
    close_array(array);
    open_array(array, "UInt8", "types", cells);
    for (size_t i = 0; i < cells; i++)
        put_integer(array, corners == 1 ? VTK_VERTEX : corners == 3 ? VTK_TRIANGLE : VTK_QUAD, 1);
    close_array(array);
    fputs("</Cells>\n", array->file);
}

static void close_piece(FILE *file)
{
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
}

/* Count the quadrilaterals outside the solid, and write their corners unless `array` is NULL. */
static size_t put_quadrilaterals(data_array *array, const field_grid *grid)
{
    size_t count = 0;
    for (size_t j = 0; j + 1 < grid->nz; j++)
        for (size_t at = j * grid->nx; at + 1 < (j + 1) * grid->nx; at++) {
            const size_t corners[4] = {at, at + 1, at + 1 + grid->nx, at + grid->nx};
            int whole = 1;
            for (size_t c = 0; c < 4; c++)
                whole = whole && !isnan(grid->values[corners[c]].re);
            for (size_t c = 0; whole && array && c < 4; c++)
                put_integer(array, corners[c], 4);
            count += (size_t)whole;
        }
    return count;
}

static void put_values(data_array *array, size_t count, const furrow_complex *values)
{
    static const char *const names[] = {"re", "im", "magnitude"};
    fputs("<PointData Scalars=\"re\">\n", array->file);
    for (size_t which = 0; which < 3; which++) {
        open_array(array, "Float64", names[which], 8 * count);
        for (size_t i = 0; i < count; i++) {
            const double re = values[i].re, im = values[i].im;
            put_double(array, which == 0 ? re : which == 1 ? im : magnitude(values[i]));
        }
        close_array(array);
    }
    fputs("</PointData>\n", array->file);
}

/* Readers refuse a grid without cells, so where there is no quadrilateral each point is a cell. */
void write_grid_vtu(FILE *file, const field_grid *grid)
{
    data_array array = {file, 0, {0}};
    const size_t points = grid->nx * grid->nz, quadrilaterals = put_quadrilaterals(NULL, grid);
    const size_t cells = quadrilaterals ? quadrilaterals : points, corners = quadrilaterals ? 4 : 1;
    open_points(&array, points, cells);
    for (size_t j = 0; j < grid->nz; j++)
        for (size_t i = 0; i < grid->nx; i++)
            put_point(&array, grid->x[i], grid->z[j]);
    open_cells(&array, cells, corners);
    put_quadrilaterals(&array, grid);
    for (size_t i = 0; !quadrilaterals && i < points; i++)
        put_integer(&array, i, 4);
    close_cells(&array, cells, corners);
    put_values(&array, points, grid->values);
    close_piece(file);
}

void write_mesh_vtu(FILE *file, size_t vertex_count, const double *vertices, size_t triangle_count,
                    const size_t *triangles)
{
    data_array array = {file, 0, {0}};
    open_points(&array, vertex_count, triangle_count);
    for (size_t i = 0; i < vertex_count; i++)
        put_point(&array, vertices[2 * i], vertices[2 * i + 1]);
    open_cells(&array, triangle_count, 3);
    for (size_t i = 0; i < 3 * triangle_count; i++)
        put_integer(&array, triangles[i], 4);
    close_cells(&array, triangle_count, 3);
    close_piece(file);
}
