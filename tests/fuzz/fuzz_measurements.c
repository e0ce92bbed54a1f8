/* A file of measurements is refused with its name, or gives sound numbers. These are then sorted
 * into the experiments of a case, or refused again. */
#include "fuzz.h"

#include "api/fit/campaign.h"

#include <math.h>
#include <string.h>

static const char grating[] = "param depth = 0.1\nperiod = 1\nwavelength = 0.7\nunit = um\n"
                              "surface = depth\nincident = plane\nangle = 0\n";

static void sort_for_case(fw_pool *pool, const fw_measurements *data)
{
    furrow_case *description = NULL;
    fw_campaign campaign;
    size_t members = 0;
    for (size_t i = 0; i < data->items[data->count - 1].settings + data->key_count; i++)
        if (isnan(data->settings[i].number) && strlen(data->settings[i].text) > 2)
            return; /* it could name a file */
    for (size_t k = 0; k < data->key_count; k++)
        if (strpbrk(data->keys[k].name, "fF"))
            return;
    INSIST(furrow_case_new(pool->context, &description) == FURROW_OK);
    INSIST(furrow_case_parse(description, "c", grating, sizeof grating - 1) == FURROW_OK);
    if (fw_campaign_new(pool, data, description, &campaign) == FURROW_OK) {
        for (size_t e = 0; e < campaign.count; e++)
            members += campaign.experiments[e].count;
        INSIST(members == data->count && campaign.starts[campaign.series_count] == campaign.count);
    } else {
        INSIST(!strncmp(furrow_message(pool->context), "m.csv:", 6));
    }
    furrow_case_free(description);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    furrow_context *context = NULL;
    fw_measurements read;
    INSIST(furrow_context_new(NULL, &context) == FURROW_OK);
    fw_pool pool = {context, NULL};
    if (fw_read_measurements(&pool, (fw_span){(const char *)data, size}, "m.csv", &read)) {
        INSIST(!strncmp(furrow_message(context), "m.csv:", 6));
    } else {
        INSIST(read.count > 0);
        for (const fw_measurement *item = read.items; item < read.items + read.count; item++)
            INSIST(isfinite(item->value / item->deviation) && item->deviation > 0 &&
                   item->line > read.header_line);
        sort_for_case(&pool, &read);
    }
    fw_pool_clear(&pool);
    furrow_context_free(context);
    return 0;
}
