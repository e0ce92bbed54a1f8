/* The picture of --scene: what a case was understood to hold, drawn without solving it. */
#ifndef CLI_SOLVE_SCENE_H
#define CLI_SOLVE_SCENE_H

#include "cli/base/session.h"

int draw_scene(const char *path, session *work, const arguments *line);

#endif
