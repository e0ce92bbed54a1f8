#include "io/text/shape.h"

#include "io/bounds.h"

enum {
    CIRCLE,
    ELLIPSE,
    RECTANGLE,
    POLYGON,
    SHAPES
};

static const struct {
    char name[12], arguments[24];
} shapes[SHAPES] = {{"circle", "x, z, r"},
                    {"ellipse", "x, z, rx, rz"},
                    {"rectangle", "x0, z0, x1, z1"},
                    {"polygon", "x, z, x, z, x, z, ..."}};

static fw_status refuse_form(const fw_reading *r, fw_span text)
{
    fw_guess guess = {.text = text.at, .length = fw_name_length(text)};
    for (size_t i = 0; i < SHAPES; i++)
        fw_guess_offer(&guess, shapes[i].name);
    if (guess.best && !fw_spells(guess.text, guess.length, guess.best))
        return fw_fail(r->context, FURROW_BAD_INPUT, "unknown shape '%.*s'; did you mean '%s'?",
                       fw_quoted_length(text.at, guess.length), text.at, guess.best);
    return fw_fail(
        r->context, FURROW_BAD_INPUT,
        "the shape must be circle(x, z, r), ellipse(x, z, rx, rz), rectangle(x0, z0, x1, "
        "z1) or polygon(x, z, x, z, ...), not '%.*s'",
        FW_QUOTE(text));
}

/* A polygon's corners may also be separated by ';', as in other lists of points. */
static fw_status read_arguments(const fw_reading *r, size_t shape, fw_span arguments)
{
    for (arguments = fw_list_of(arguments, ';'); arguments.at;)
        for (fw_span group = fw_list_of(fw_take_item(&arguments, ';'), ','); group.at;) {
            if (r->value->count == 2 * (size_t)FW_MOST_CORNERS)
                return fw_fail(r->context, FURROW_BAD_INPUT,
                               "the %s has more corners than the limit of %d", shapes[shape].name,
                               FW_MOST_CORNERS);
            FW_TRY(fw_read_number(r, fw_take_item(&group, ',')));
        }
    const size_t count = r->value->count;
    if (shape == POLYGON ? count < 6 || count % 2 : count != (shape == CIRCLE ? 3U : 4U))
        return fw_fail(r->context, FURROW_BAD_INPUT, "expected %s(%s), but there are %zu numbers%s",
                       shapes[shape].name, shapes[shape].arguments, count,
                       shape == POLYGON ? "; it needs x and z of at least three corners" : "");
    return FURROW_OK;
}

static fw_status spread_rectangle(const fw_reading *r)
{
    const double *given = r->value->numbers;
    const double x0 = given[0], z0 = given[1], x1 = given[2], z1 = given[3];
    const double corners[8] = {x0, z0, x1, z0, x1, z1, x0, z1};
    if (fw_is_known(r) && (x0 == x1 || z0 == z1))
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "the rectangle's %s is zero; give two opposite corners, as in "
                       "rectangle(x0, z0, x1, z1)",
                       x0 == x1 ? "width" : "height");
    r->value->count = 0;
    for (size_t i = 0; i < 8; i++)
        FW_TRY(fw_keep_number(r, corners[i]));
    return FURROW_OK;
}

fw_status fw_read_shape(const fw_reading *r, fw_span text, bool *is_round)
{
    fw_span name, arguments;
    size_t shape = fw_split_call(text, &name, &arguments) ? 0 : SHAPES;
    while (shape < SHAPES && !fw_spells(name.at, name.length, shapes[shape].name))
        shape++;
    if (shape == SHAPES)
        return refuse_form(r, text);
    r->value->count = 0;
    *is_round = shape <= ELLIPSE;
    FW_TRY(read_arguments(r, shape, arguments));
    if (shape == CIRCLE)
        FW_TRY(fw_keep_number(r, r->value->numbers[2]));
    for (size_t i = 2; *is_round && fw_is_known(r) && i < 4; i++)
        if (r->value->numbers[i] <= 0)
            return fw_fail(r->context, FURROW_BAD_INPUT, "the %s's radius must be positive, not %g",
                           shapes[shape].name, r->value->numbers[i]);
    return shape == RECTANGLE ? spread_rectangle(r) : FURROW_OK;
}
