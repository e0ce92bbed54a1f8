/* furrow solve. argv[0] is the command's name; returns the exit code. */
#ifndef CLI_SOLVE_COMMAND_H
#define CLI_SOLVE_COMMAND_H

int solve_command(int argc, char **argv);

#endif
