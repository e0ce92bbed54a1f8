/* furrow fit */
#ifndef CLI_FIT_COMMAND_H
#define CLI_FIT_COMMAND_H

int fit_command(int argc, char **argv);

#endif
