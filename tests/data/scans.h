/* For the tests of scans: a request, and files written from a function. */
#ifndef SCANS_H
#define SCANS_H

#include "files.h"

#include "data/profile.h"

#define PI 3.14159265358979323846
#define ASK(...)                                                                                   \
    ((fw_profile_request){.path = "scan", .shape = "surface", .period = 1, __VA_ARGS__})
#define PLAIN ASK(.row = 0)

static fw_profile profile;

static inline fw_status scan(const char *text, fw_profile_request request)
{
    fw_table table;
    FW_TRY(fw_read_table(&pool, fw_span_of(text), &request, &table));
    return fw_make_profile(&pool, &table, &request, &profile);
}

static inline bool is_quiet(void)
{
    if (profile.warnings.length > 0)
        printf("    %s", profile.warnings.text);
    return profile.warnings.length == 0;
}

static char written[1 << 17];

#define START() (written[0] = '\0')
#define ADD(...) snprintf(written + strlen(written), sizeof written - strlen(written), __VA_ARGS__)

/* `count` rows of x = i step and its height. */
static inline const char *sampled(double (*height)(double), size_t count, double step)
{
    START();
    for (size_t i = 0; i < count; i++)
        ADD("%.9g %.9g\n", (double)i * step, height((double)i * step));
    return written;
}

static inline double cosine(double x)
{
    return 0.1 * cos(2 * PI * x);
}

/* The largest distance of the profile's points from a shape. */
static inline double miss(double (*height)(double))
{
    double worst = 0;
    for (size_t i = 0; i < profile.points.count; i++) {
        const double distance =
            fabs(profile.points.xz[2 * i + 1] - height(profile.points.xz[2 * i]));
        worst = isnan(worst) || distance <= worst ? worst : distance;
    }
    return worst;
}

#endif
