/* JSON, written as it goes. `key` names a member of an object, and is NULL in an array and for the
 * outermost value. Start from `json out = {file, 0, 0}`. */
#ifndef CLI_FORMATS_JSON_H
#define CLI_FORMATS_JSON_H

#include <stdio.h>

typedef struct json {
    FILE *file;
    int depth;
    int has_member; /* the innermost open object or array has one */
} json;

/* `bracket` is '{' or '[', and then '}' or ']'. */
void json_open(json *out, const char *key, char bracket);
void json_close(json *out, char bracket);

/* 17 significant digits, so counts come out whole; null unless finite. */
void json_number(json *out, const char *key, double value);
void json_boolean(json *out, const char *key, int value);
void json_text(json *out, const char *key, const char *text);

#endif
