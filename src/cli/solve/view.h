/* The window and the resolution of a field map. */
#ifndef CLI_SOLVE_VIEW_H
#define CLI_SOLVE_VIEW_H

#include "cli/base/session.h"
#include "cli/picture/outline.h"

typedef struct view {
    window edges;  /* all 0 until known */
    size_t nx, nz; /* each 0 until known */
} view;

/* What --window and --resolution ask for. */
int view_read(view *frame, session *work, const arguments *line);

/* Choose the rest, so that the defect, the source and enough of the grating show. */
int view_complete(view *frame, session *work, const furrow_scene *scene);

#endif
