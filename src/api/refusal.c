#include "api/refusal.h"

#include "api/case.h"

#include <string.h>

fw_status fw_blame_refusal(furrow_case *description, fw_status status)
{
    fw_context *context = fw_case_context(description);
    const char *message = context->message;
    char key[32] = "";
    size_t length = 0;
    for (; length + 1 < sizeof key &&
           ((message[length] >= 'a' && message[length] <= 'z') || message[length] == '_');
         length++)
        key[length] = message[length];
    if (status != FURROW_BAD_INPUT || strncmp(message + length, ": ", 2) != 0)
        return status;
    return fw_case_blame(description, key, fw_fail(context, status, "%s", message + length + 2));
}
