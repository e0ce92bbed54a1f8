#include "cli/formats/json.h"

#include "cli/formats/text.h"

#include <math.h>

/* Members down to this depth get a line each. */
#define LINE_DEPTH 2

static void begin_value(json *out, const char *key)
{
    if (out->has_member)
        fputs(out->depth > LINE_DEPTH ? ", " : ",", out->file);
    if (out->depth > 0 && out->depth <= LINE_DEPTH)
        fprintf(out->file, "\n%*s", 2 * out->depth, "");
    if (key) {
        put_json_text(out->file, key);
        fputs(": ", out->file);
    }
    out->has_member = 1;
}

void json_open(json *out, const char *key, char bracket)
{
    begin_value(out, key);
    fputc(bracket, out->file);
    out->depth++;
    out->has_member = 0;
}

void json_close(json *out, char bracket)
{
    out->depth--;
    if (out->has_member && out->depth < LINE_DEPTH)
        fprintf(out->file, "\n%*s", 2 * out->depth, "");
    fputc(bracket, out->file);
    out->has_member = 1;
    if (out->depth == 0)
        fputc('\n', out->file);
}

void json_number(json *out, const char *key, double value)
{
    begin_value(out, key);
    if (isfinite(value))
        fprintf(out->file, "%.17g", value);
    else
        fputs("null", out->file);
}

void json_boolean(json *out, const char *key, int value)
{
    begin_value(out, key);
    fputs(value ? "true" : "false", out->file);
}

void json_text(json *out, const char *key, const char *text)
{
    begin_value(out, key);
    put_json_text(out->file, text);
}
