#include "cli/picture/picture.h"

#include "cli/formats/ticks.h"
#include "cli/picture/font.h"
#include "cli/picture/shading.h"

#include <math.h>

/* Sizes in pixels at the usual scale. A finer grid makes everything larger alike. */
enum {
    FIELD_WIDTH = 1200,
    FIELD_HEIGHT = 900,
    LEAST_WIDTH = 460, /* for the title */
    NOTE_SPACE = 270,
    LEAST_HEIGHT = 140,
    TITLE_SPACE = 58,
    AXIS_SPACE = 72,
    BAR_GAP = 26,
    BAR_WIDTH = 24,
    BAR_LABEL_SPACE = 104,
    TICK_LENGTH = 7,
    TICK_TEXT = 15,
    TITLE_TEXT = 19,
    DASH_PERIOD = 9
};

#define LARGEST_SCALE 3.5

typedef struct layout {
    double scale;
    double x0, x1, z0, z1;
    int left, width, height; /* of a panel's field */
    int bar_height;
    int sheet_width, pitch; /* of the canvas, and from one panel to the next */
    ticks x_marks, z_marks;
} layout;

static int scaled(const layout *plan, double pixels)
{
    return (int)(plan->scale * pixels + 0.5);
}

static pen ink(const layout *plan, double width)
{
    return (pen){plan->scale * width, 0};
}

static double widest_label(const ticks *marks, double size)
{
    double widest = 0;
    for (size_t i = 0; i < marks->count; i++)
        widest = fmax(widest, text_width(marks->at[i].label, size));
    return widest;
}

/* Ticks at least `gap` pixels apart, on an axis `length` pixels long. */
static void space_ticks(ticks *marks, double low, double high, double length, double gap)
{
    linear_ticks(marks, low, high, round_step((high - low) * gap / length));
}

static void make_layout(layout *plan, const picture *view)
{
    const field_grid *grid = &view->grids[0];
    plan->x0 = view->scene.frame.x0;
    plan->x1 = view->scene.frame.x1;
    plan->z0 = view->scene.frame.z0;
    plan->z1 = view->scene.frame.z1;
    const double aspect = (plan->z1 - plan->z0) / (plan->x1 - plan->x0);
    const double width = fmin(FIELD_WIDTH, FIELD_HEIGHT / aspect);
    const double fineness = fmax((double)grid->nx / FIELD_WIDTH, (double)grid->nz / FIELD_HEIGHT);
    plan->scale = fmin(LARGEST_SCALE, fmax(1, fineness));
    plan->width = scaled(plan, fmax(1, width));
    plan->height = scaled(plan, fmax(1, width * aspect));
    plan->bar_height = scaled(plan, fmax(LEAST_HEIGHT, width * aspect));
    space_ticks(&plan->z_marks, plan->z0, plan->z1, width * aspect, 56);
    space_ticks(&plan->x_marks, plan->x0, plan->x1, width, 64);
    space_ticks(&plan->x_marks, plan->x0, plan->x1, width,
                fmax(64, widest_label(&plan->x_marks, TICK_TEXT) + 28));
    plan->left = scaled(plan, 62 + widest_label(&plan->z_marks, TICK_TEXT));
    plan->sheet_width =
        plan->left + scaled(plan, fmax(width + BAR_GAP + BAR_WIDTH + BAR_LABEL_SPACE, LEAST_WIDTH));
    plan->pitch = plan->bar_height + scaled(plan, TITLE_SPACE + AXIS_SPACE);
}

static void fill_solid(canvas *sheet, box area, const scenery *scene)
{
    for (size_t j = 0; j < scene->height; j++) {
        unsigned char *row = sheet->shade + ((size_t)area.top + j) * sheet->width + area.left;
        for (size_t i = 0; i < scene->width; i++)
            if ((scene->media[j * scene->width + i] & ~NEAR_INTERFACE) == SOLID_MEDIUM)
                row[i] = SHADE_SOLID;
    }
}

typedef struct drawer {
    canvas *sheet;
    const picture *view;
    box area;
    double scale, travelled; /* along dashed lines, in pixels */
} drawer;

static void draw_piece(const drawer *hand, pen with, const double from[2], const double to[2])
{
    canvas_line(hand->sheet, with, hand->area.left + from[0], hand->area.top + from[1],
                hand->area.left + to[0], hand->area.top + to[1]);
}

/* A solid has a heavy dark edge. Other interfaces are thin, and white over the dark magnitudes. */
static void draw_interface(void *user, const double from[2], const double to[2])
{
    const drawer *hand = user;
    int is_wall = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double x = from[0] + (corner & 1 ? 1.5 : -1.5),
                     y = from[1] + (corner & 2 ? 1.5 : -1.5);
        is_wall |= (medium_at(&hand->view->scene, x, y) & ~NEAR_INTERFACE) == SOLID_MEDIUM;
    }
    const pen with = {hand->scale * (is_wall ? 2 : 1.3), !is_wall && hand->view->magnitude};
    draw_piece(hand, with, from, to);
}

/* Whether a white line shows better than a dark one at a point. */
static int is_dark(const canvas *sheet, int magnitude, double x, double y)
{
    if (x < 0 || y < 0 || x >= (double)sheet->width || y >= (double)sheet->height)
        return 0;
    const double share = sheet->shade[(size_t)y * sheet->width + (size_t)x] / (MAP_LEVELS - 1.0);
    return share <= 1 && (magnitude ? share < 0.6 : fabs(share - 0.5) > 0.33);
}

static void draw_dash(void *user, const double from[2], const double to[2])
{
    drawer *hand = user;
    const scenery *scene = &hand->view->scene;
    if (from[0] < 0 || from[0] > (double)scene->width || from[1] < 0 ||
        from[1] > (double)scene->height || medium_at(scene, from[0], from[1]) & NEAR_INTERFACE)
        return;
    const int white = is_dark(hand->sheet, hand->view->magnitude, hand->area.left + from[0],
                              hand->area.top + from[1]);
    if (fmod(hand->travelled / hand->scale, DASH_PERIOD) < 0.45 * DASH_PERIOD)
        draw_piece(hand, (pen){1.5 * hand->scale, white}, from, to);
    hand->travelled += hypot(to[0] - from[0], to[1] - from[1]);
}

/* The interfaces, and dashes where they would run without the defect. Returns whether any does. */
static int draw_outlines(canvas *sheet, const layout *plan, box area, const picture *view)
{
    drawer hand = {sheet, view, area, plan->scale, 0};
    sheet->clip = area;
    trace_outline(&view->scene.without_defect, &view->scene, draw_dash, &hand);
    trace_outline(&view->scene.interfaces, &view->scene, draw_interface, &hand);
    canvas_unclip(sheet);
    return hand.travelled > 0;
}

static void draw_frame(canvas *sheet, const layout *plan, box area)
{
    const double x[] = {area.left - 0.5, area.right + 0.5},
                 y[] = {area.top - 0.5, area.bottom + 0.5};
    for (int side = 0; side < 2; side++) {
        canvas_line(sheet, ink(plan, 1), x[0], y[side], x[1], y[side]);
        canvas_line(sheet, ink(plan, 1), x[side], y[0], x[side], y[1]);
    }
}

/* Ticks beside the vertical edge at x, on its left (side -1) or right (side 1). */
static void draw_side_ticks(canvas *sheet, const layout *plan, box area, const ticks *marks,
                            const double ends[2], int side)
{
    const double x = side < 0 ? area.left - 0.5 : area.right + 0.5;
    for (size_t i = 0; i < marks->count; i++) {
        const double share = (marks->at[i].value - ends[0]) / (ends[1] - ends[0]);
        const double y = floor(area.bottom - share * (area.bottom - area.top)) + 0.5;
        canvas_line(sheet, ink(plan, 1), x, y, x + side * scaled(plan, TICK_LENGTH), y);
        draw_text(sheet, marks->at[i].label, plan->scale * TICK_TEXT,
                  x + side * scaled(plan, 2 * TICK_LENGTH), y + plan->scale * TICK_TEXT / 2,
                  side < 0);
    }
}

static void draw_axes(canvas *sheet, const layout *plan, box area)
{
    const double ends[2] = {plan->z0, plan->z1}, y = area.bottom + 0.5;
    draw_frame(sheet, plan, area);
    draw_side_ticks(sheet, plan, area, &plan->z_marks, ends, -1);
    for (size_t i = 0; i < plan->x_marks.count; i++) {
        const tick *mark = &plan->x_marks.at[i];
        const double share = (mark->value - plan->x0) / (plan->x1 - plan->x0);
        const double x = floor(area.left + share * plan->width) + 0.5;
        canvas_line(sheet, ink(plan, 1), x, y, x, y + scaled(plan, TICK_LENGTH));
        draw_text(sheet, mark->label, plan->scale * TICK_TEXT, x, y + scaled(plan, 30), 0.5);
    }
    draw_text(sheet, "x", plan->scale * TITLE_TEXT, 0.5 * (area.left + area.right),
              y + scaled(plan, 58), 0.5);
    draw_text(sheet, "z", plan->scale * TITLE_TEXT, scaled(plan, 24),
              0.5 * (area.top + area.bottom) + scaled(plan, 7), 0.5);
}

/* A pointed end on the bar says that values go beyond it. `way` is -1 for up and 1 for down. */
static void draw_bar_point(canvas *sheet, const layout *plan, box bar, int way)
{
    const int base = way < 0 ? bar.top - 1 : bar.bottom, length = scaled(plan, 16);
    const double middle = 0.5 * (bar.left + bar.right), half = 0.5 * (bar.right - bar.left) + 0.5;
    for (int i = 0; i < length; i++)
        for (int x = bar.left; x < bar.right; x++)
            if (fabs(x + 0.5 - middle) < half * (length - i) / length)
                sheet->shade[(size_t)(base + way * i) * sheet->width + (size_t)x] =
                    way < 0 ? MAP_LEVELS - 1 : 0;
    for (int side = -1; side <= 1; side += 2)
        canvas_line(sheet, ink(plan, 1), middle + side * half, base + 0.5, middle,
                    base + 0.5 + way * length);
}

static void draw_bar(canvas *sheet, const layout *plan, box area, colour_range range)
{
    const int left = area.right + scaled(plan, BAR_GAP), point = range.clipped * scaled(plan, 16);
    const box bar = {left, area.top + point, left + scaled(plan, BAR_WIDTH),
                     area.top + plan->bar_height - (range.magnitude ? 0 : point)};
    const double ends[2] = {range.low, range.high}, height = bar.bottom - bar.top;
    for (int y = bar.top; y < bar.bottom; y++)
        for (int x = bar.left; x < bar.right; x++)
            sheet->shade[(size_t)y * sheet->width + (size_t)x] =
                (unsigned char)((bar.bottom - y - 0.5) / height * (MAP_LEVELS - 1) + 0.5);
    draw_frame(sheet, plan, bar);
    if (range.clipped)
        draw_bar_point(sheet, plan, bar, -1);
    if (range.clipped && !range.magnitude)
        draw_bar_point(sheet, plan, bar, 1);
    ticks marks;
    space_ticks(&marks, range.low, range.high, height, fmin(48 * plan->scale, height / 5));
    draw_side_ticks(sheet, plan, bar, &marks, ends, 1);
}

static int draw_panel(canvas *sheet, const layout *plan, box area, const picture *view,
                      size_t panel)
{
    const colour_range range = choose_range(&view->grids[panel], view->magnitude);
    if (!shade_field(sheet, area, &view->grids[panel], range))
        return 0;
    fill_solid(sheet, area, &view->scene);
    if (draw_outlines(sheet, plan, area, view) && panel + 1 == view->panel_count)
        draw_text(sheet, "dashed: without the defect", plan->scale * 13,
                  fmax(area.right, 0.5 * (area.left + area.right) + scaled(plan, NOTE_SPACE)),
                  area.bottom + 0.5 + scaled(plan, 58), 1);
    char title[80];
    snprintf(title, sizeof title, "%s, %s", view->titles[panel],
             view->magnitude ? "magnitude" : "real part");
    draw_text(sheet, title, plan->scale * TITLE_TEXT, area.left, area.top - scaled(plan, 17), 0);
    draw_axes(sheet, plan, area);
    draw_bar(sheet, plan, area, range);
    return 1;
}

double plan_picture(picture *view)
{
    layout plan;
    make_layout(&plan, view);
    view->scene.width = (size_t)plan.width;
    view->scene.height = (size_t)plan.height;
    const double pixels = (double)plan.sheet_width * plan.pitch * (double)view->panel_count;
    const double points = (double)view->grids[0].nx * (double)view->grids[0].nz;
    /* The canvas, and beside it first a copy of one field and then the PNG encoder's rows. */
    return 2 * pixels + fmax(8 * points, 3 * pixels);
}

int write_picture(FILE *file, const picture *view)
{
    layout plan;
    make_layout(&plan, view);
    canvas sheet;
    int fine = canvas_new(&sheet, (size_t)plan.sheet_width, (size_t)plan.pitch * view->panel_count);
    for (size_t panel = 0; fine && panel < view->panel_count; panel++) {
        const int top = (int)panel * plan.pitch + scaled(&plan, TITLE_SPACE);
        const box area = {plan.left, top, plan.left + plan.width, top + plan.height};
        fine = draw_panel(&sheet, &plan, area, view, panel);
    }
    colour_map *map = view->magnitude ? sequential_colour : diverging_colour;
    fine = fine && canvas_write_png(&sheet, map, file);
    canvas_free(&sheet);
    return fine;
}
