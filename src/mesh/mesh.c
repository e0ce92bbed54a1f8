#include "mesh/mesh.h"

#define MOST_TRIANGLES 1000000

fw_status fw_mesh_admit(fw_context *context, double triangles)
{
    if (triangles <= MOST_TRIANGLES)
        return FURROW_OK;
    return fw_fail(
        context, FURROW_BAD_INPUT,
        "surface: the mesh needs %.2g triangles or more and the limit is %d: the scene is too "
        "wide and deep for this wavelength, or has too many corners",
        triangles, MOST_TRIANGLES);
}

double fw_edge_distance(const fw_mesh *mesh, size_t edge, fw_point point)
{
    return fw_segment_distance(point, fw_edge_start(mesh, edge), fw_edge_end(mesh, edge));
}
