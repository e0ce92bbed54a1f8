#ifndef FW_MESH_EQUAL_H
#define FW_MESH_EQUAL_H

#include "mesh/mesh.h"

/* For meshes from fw_strip_mesh. */
bool fw_mesh_equal(const fw_mesh *one, const fw_mesh *other);

#endif
