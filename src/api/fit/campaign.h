/* The measurements, sorted into the solves that give them. */
#ifndef FW_FIT_CAMPAIGN_H
#define FW_FIT_CAMPAIGN_H

#include "base/sort.h"
#include "data/measured/measurements.h"
#include "io/text/settings.h"

/* The measurements with the same values of the keys, which take one solve. */
typedef struct fw_experiment {
    const fw_keyed *members; /* each index is that of a measurement, in the file's order */
    size_t count;
    double wavelength; /* in the cover, at the first guess */
} fw_experiment;

typedef struct fw_bound_column {
    char name[FW_NAME_SIZE];
    size_t slot;
    double scale; /* from the header's unit to the case's */
    bool changes_scene;
} fw_bound_column;

typedef struct fw_campaign {
    const fw_measurements *data;
    fw_bound_column *columns;
    double probe_scales[2];
    size_t count;
    fw_experiment *experiments; /* in the file's order */
    /* A series is the experiments on one scene, which share its factorisations. Series s has those
     * from sequence[starts[s]].index on. */
    size_t series_count, *starts;
    fw_keyed *sequence;
} fw_campaign;

/* Find the key or parameter of each column, and check the case of each experiment. */
fw_status fw_campaign_new(fw_pool *pool, const fw_measurements *data, furrow_case *description,
                          fw_campaign *campaign);

/* A copy of the case with an experiment's keys, which asks for its measurements and nothing else.
 * The probes and the far fields' angles are in the order of the members, and re and im share one.
 * Free the copy even after a failure. */
fw_status fw_experiment_case(const fw_campaign *campaign, size_t experiment,
                             const furrow_case *description, fw_context *context,
                             furrow_case **copy);

/* Give the keys that the case leaves to the data their values in the first experiment. */
fw_status fw_complete_case(const fw_campaign *campaign, furrow_case *description);

/* Put the data file and a line before the message of a FURROW_BAD_INPUT, and return `status`. */
fw_status fw_blame_data(fw_context *context, const fw_measurements *data, size_t line,
                        fw_status status);

static inline const fw_measurement *fw_member(const fw_campaign *campaign, size_t experiment,
                                              size_t i)
{
    return campaign->data->items + campaign->experiments[experiment].members[i].index;
}

#endif
