/* furrow merge. argv[0] is the command's name; returns the exit code. */
#ifndef CLI_SWEEP_MERGE_H
#define CLI_SWEEP_MERGE_H

int merge_command(int argc, char **argv);

#endif
