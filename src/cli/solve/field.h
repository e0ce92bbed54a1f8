/* The files of --field and --mesh. */
#ifndef CLI_SOLVE_FIELD_H
#define CLI_SOLVE_FIELD_H

#include "cli/picture/picture.h"
#include "cli/solve/view.h"

typedef struct field_request {
    const arguments *line;
    view frame;
    furrow_part part;
    furrow_scene scene;
    picture plan; /* without its arrays */
    double map_bytes, picture_bytes;
} field_request;

/* Before the solve: read the options, and find out whether the files can be made and written. */
int field_prepare(field_request *request, session *work, const arguments *line);

/* After it: write every file that was asked for. */
int field_write(field_request *request, session *work);

#endif
