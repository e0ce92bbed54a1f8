#include "cli/base/lines.h"

#include "cli/base/path.h"

#include <string.h>

int line_length(const char *line)
{
    return (int)strcspn(line, "\n");
}

const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

void copy_without_place(char *copy, size_t size, const char *line, const char *case_path)
{
    const size_t folder = folder_length(case_path), name = strlen(case_path);
    if (strncmp(line, case_path, name) == 0 && line[name] == ':')
        line += name + strspn(line + name, ":0123456789 ");
    size_t used = 0;
    for (; *line && *line != '\n' && used + 1 < size; copy[used++] = *line++)
        if ((used == 0 || strchr(" '", copy[used - 1])) && strncmp(line, case_path, folder) == 0 &&
            line[folder])
            line += folder;
    copy[used] = '\0';
}
