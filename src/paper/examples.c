/* The eight examples of Lechleiter and Zhang: two surfaces, two defects and two sources, with the
 * source changing fastest. The period is 2 pi and H = 4. */
#include "base/elementary.h"
#include "paper/scene.h"

#define PERIOD (2 * FW_PI)

static double first_defect(double t)
{
    return t > -2 && t < 0 ? fw_exp(1 / (t * (t + 2))) * (fw_cos(FW_PI * (t + 2) / 2) + 1) : 0;
}

static double second_defect(double t)
{
    return t > -1 && t < 1 ? fw_exp(1 / ((t + 1) * (t - 1))) * fw_sin(FW_PI * (t + 1)) : 0;
}

double fw_paper_example_height(int example, bool with_defect, double x)
{
    const double t = PERIOD * x;
    double z = example <= 4 ? 1 + fw_sin(t) / 4 : 1.9 + fw_sin(t) / 3 - fw_cos(2 * t) / 4;
    if (with_defect)
        z += (example - 1) % 4 < 2 ? first_defect(t) : second_defect(t);
    return z / PERIOD;
}

fw_status fw_paper_scene_of_example(fw_context *context, int example, size_t intervals,
                                    double mesh_size, fw_paper_scene *scene)
{
    if (example < 1 || example > FW_PAPER_EXAMPLES)
        return fw_fail(context, FURROW_BAD_INPUT, "example: %d is not one of 1 to %d", example,
                       FW_PAPER_EXAMPLES);
    const fw_point source = example % 2 ? (fw_point){0.5, 0.4} : (fw_point){-2, 0.2};
    *scene = (fw_paper_scene){
        .example = example,
        .incident = {.kind = FURROW_POINT, .origin = {source.x / PERIOD, source.z / PERIOD}},
        .period = PERIOD,
        .k = (example % 2 ? 1 : 10) * PERIOD,
        .top = 4 / PERIOD,
        .mesh_size = mesh_size / PERIOD,
        .intervals = intervals};
    return FURROW_OK;
}
