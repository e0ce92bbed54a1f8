/* The library's texts, which hold a line for each message, path or key. */
#ifndef CLI_BASE_LINES_H
#define CLI_BASE_LINES_H

#include <stddef.h>

/* Without the line's end. */
int line_length(const char *line);

/* The end of the text, after the last line. */
const char *next_line(const char *line);

/* Copy one line of a message without the case file's name, line number and folder, so that results
 * which hold it are the same wherever the case lies. */
void copy_without_place(char *copy, size_t size, const char *line, const char *case_path);

#endif
