/* Refusals by the methods, which know no case file. */
#ifndef FW_API_REFUSAL_H
#define FW_API_REFUSAL_H

#include "base/context.h"

/* If the status is FURROW_BAD_INPUT and the message reads "key: cause", put the key's file and line
 * before it. Returns the status. */
fw_status fw_blame_refusal(furrow_case *description, fw_status status);

#endif
