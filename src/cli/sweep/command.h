/* furrow sweep. argv[0] is the command's name; returns the exit code. */
#ifndef CLI_SWEEP_COMMAND_H
#define CLI_SWEEP_COMMAND_H

int sweep_command(int argc, char **argv);

#endif
