/* furrow paper: the examples and tables of Lechleiter and Zhang. */
#ifndef CLI_PAPER_COMMAND_H
#define CLI_PAPER_COMMAND_H

int paper_command(int argc, char **argv);

#endif
