/* The mesh of the unperturbed cell, with x measured from its centre. Node l of line i, counted
 * upward from the surface, is number i * levels + l. Both edges of the cell have a line. */
#ifndef FW_PAPER_GRID_H
#define FW_PAPER_GRID_H

#include "fem/element.h"
#include "linalg/sparse/csr.h"
#include "paper/scene.h"

typedef struct fw_paper_grid {
    size_t columns; /* one less than there are lines */
    size_t levels;  /* nodes on a line */
    size_t nodes;   /* M */
    double top;
    double *x, *bottom, *lift;     /* of each line: its place, zeta and zeta_p - zeta */
    size_t lifted_from, lifted_to; /* the columns between these lines hold the defect */
    fw_mesh mesh;
} fw_paper_grid;

/* Everything but the mesh, which is cheap. Refuses a size past the limits and a map that folds. */
fw_status fw_paper_grid_plan(fw_pool *pool, const fw_paper_scene *scene, fw_paper_grid *grid);
fw_status fw_paper_grid_mesh(fw_pool *pool, fw_paper_grid *grid);

/* Linear elements on a run of columns. Set the first four members, and then call the next. */
typedef struct fw_paper_elements {
    const fw_paper_grid *grid;
    size_t from, to;       /* lines */
    const size_t *unknown; /* of each node; FW_NONE for none */
    fw_connectivity connectivity;
    fw_element element;
    double *values;
    const double **matrices;
} fw_paper_elements;

fw_status fw_paper_elements_new(fw_pool *pool, fw_paper_elements *elements);

/* Fill the elements' matrices for a form. With `form` NULL, `data` is a constant fw_form. */
fw_status fw_paper_integrate(fw_context *context, const fw_paper_elements *elements,
                             fw_form_at form, const void *data);

/* The same, and their sum on `size` unknowns. */
fw_status fw_paper_assemble(fw_pool *pool, const fw_paper_elements *elements, size_t size,
                            fw_form_at form, const void *data, fw_csr *matrix);

#endif
