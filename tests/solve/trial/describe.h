/* A scene as case text, in one of the many ways to describe it. */
#ifndef TRIAL_DESCRIBE_H
#define TRIAL_DESCRIBE_H

#include "solve/trial/shapes.h"

/* The point (x, z) is written as unit * (sense * x + shift.x, z + shift.z). */
typedef struct view {
    double unit, sense;
    point shift;
    size_t periods; /* that are taken as one; 0 leaves the period out */
    bool as_body;   /* the surface's corners are a polygon on a level surface */
    double tolerance;
} view;

static inline double view_x(const view *v, double x)
{
    return v->unit * (v->sense * x + v->shift.x);
}

static inline double view_z(const view *v, double z)
{
    return v->unit * (z + v->shift.z);
}

static inline void say_point(text *out, const view *v, const char *before, point p)
{
    say(out, "%s%.17g, %.17g", before, view_x(v, p.x), view_z(v, p.z));
}

static inline void say_formula(text *out, const view *v, const char *formula, double lift)
{
    const bool plain = v->unit == 1 && v->sense == 1 && v->shift.x == 0 && lift == 0;
    if (!plain)
        say(out, "%.17g*(%.17g + ", v->unit, lift);
    for (const char *letter = formula; *letter; letter++)
        if (*letter != '$')
            say(out, "%c", *letter);
        else if (plain)
            say(out, "x");
        else
            say(out, "(%g*(x/%.17g - %.17g))", v->sense, v->unit, v->shift.x);
    say(out, plain ? "\n" : ")\n");
}

static inline void say_corners(text *out, const view *v, const profile *p, size_t periods)
{
    for (size_t n = 0; n < periods; n++)
        for (size_t i = 0; i < p->count; i++)
            say_point(out, v, n + i ? "; " : "",
                      (point){p->corners[i].x + (double)n, p->corners[i].z});
    say(out, "\n");
}

static inline void say_material(text *out, const scene *s, const char *key, material m)
{
    const double square = m.index.re * m.index.re + m.index.im * m.index.im;
    say(out, "%s = ", key);
    if (is_solid(m))
        say(out, "solid");
    else if (s->physics == FLUID)
        say(out, "fluid(%.17g, %.17g - %.17gi)", m.density, m.index.re / square,
            m.index.im / square);
    else if (m.index.im == 0)
        say(out, "%.17g", m.index.re);
    else
        say(out, "%.17g + %.17gi", m.index.re, m.index.im);
}

static inline void say_body(text *out, const scene *s, const view *v, const body *b)
{
    for (size_t n = 0; n < (b->repeats ? v->periods : 1); n++) {
        say_material(out, s, b->repeats ? "body" : "defect_body", b->material);
        if (b->count == 0) {
            const bool round = b->radii.x == b->radii.z;
            say_point(out, v, round ? ", circle(" : ", ellipse(",
                      (point){b->centre.x + (double)n, b->centre.z});
            say(out, ", %.17g", v->unit * b->radii.x);
            if (!round)
                say(out, ", %.17g", v->unit * b->radii.z);
        }
        for (size_t i = 0; i < b->count; i++) {
            const double x = b->corners[b->count == 2 && v->sense < 0 ? 1 - i : i].x + (double)n;
            say_point(out, v,
                      i               ? ", "
                      : b->count == 2 ? ", rectangle("
                                      : ", polygon(",
                      (point){x, b->corners[i].z});
        }
        say(out, ")\n");
    }
}

static inline bool can_be_body(const scene *s)
{
    return s->surface.count && s->surface.count < MOST_CORNERS && !s->layer_count &&
           !is_given(&s->defect);
}

static inline void say_surface_as_body(text *out, const scene *s, const view *v)
{
    const profile *p = &s->surface;
    const double base = s->low - 0.05, from = p->corners[0].x;
    body b = {.material = s->substrate, .repeats = true, .count = p->count};
    memcpy(b.corners, p->corners, sizeof b.corners);
    if (p->corners[p->count - 1].x < from + 0.999) {
        /* A block, which goes on at the height where it starts. */
        memmove(b.corners, b.corners + 1, p->count * sizeof *b.corners - sizeof *b.corners);
        b.corners[b.count - 1] = (point){from + 1, p->corners[0].z};
    }
    b.corners[b.count++] = (point){from + 1, base};
    b.corners[b.count++] = (point){from, base};
    say(out, "surface = %.17g\n", view_z(v, base));
    say_body(out, s, v, &b);
}

static inline void say_media(text *out, const scene *s, const view *v)
{
    static const char *const polarisations[] = {"", "te", "tm", "unpolarised"};
    static const char *const walls[] = {"dirichlet", "neumann", "impedance"};
    bool has_solid = is_solid(s->substrate);
    for (size_t i = 0; i < s->body_count; i++)
        has_solid = has_solid || is_solid(s->bodies[i].material);
    if (s->physics != MIRROR && s->physics != FLUID)
        say(out, "polarisation = %s\n", polarisations[s->physics]);
    if (has_solid && (s->wall == IMPEDANCE || s->physics == MIRROR || s->physics == FLUID))
        say(out, "boundary = %s\n", walls[s->wall]);
    if (has_solid && s->wall == IMPEDANCE)
        say(out, "impedance = %.17g + %.17gi\n", s->impedance.re, s->impedance.im);
    if (s->cover.index.re != 1) {
        say_material(out, s, "cover", s->cover);
        say(out, "\n");
    }
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        say_material(out, s, "layer", l->material);
        say(out, ", ");
        if (l->thickness > 0)
            say(out, "above - %.17g\n", v->unit * l->thickness);
        else
            say_formula(out, v, l->face.formula, v->shift.z);
    }
    if (!is_solid(s->substrate)) {
        say_material(out, s, "substrate", s->substrate);
        say(out, "\n");
    }
}

static inline void say_shapes(text *out, const scene *s, const view *v)
{
    if (v->as_body) {
        say_surface_as_body(out, s, v);
    } else if (s->surface.count) {
        say(out, "surface_points = ");
        say_corners(out, v, &s->surface, v->periods);
    } else {
        say(out, "surface = ");
        say_formula(out, v, s->surface.formula, v->shift.z);
    }
    if (s->defect.count) {
        say(out, "defect_points = ");
        say_corners(out, v, &s->defect, 1);
    } else if (is_given(&s->defect)) {
        const double a = view_x(v, s->defect_from), b = view_x(v, s->defect_to);
        say(out, "defect_range = %.17g, %.17g\ndefect = ", fmin(a, b), fmax(a, b));
        say_formula(out, v, s->defect.formula, 0);
    }
    for (size_t i = 0; i < s->body_count; i++)
        say_body(out, s, v, &s->bodies[i]);
    if (s->corner_radius > 0)
        say(out, "corner_radius = %.17g\n", v->unit * s->corner_radius);
}

static inline void say_angles(text *out, const view *v, const char *key, size_t count,
                              const double *angles)
{
    for (size_t i = 0; i < count; i++)
        say(out, "%s%s%.17g%s", i ? "" : key, i ? ", " : " = ", v->sense * angles[i],
            i + 1 < count ? "" : "\n");
}

static inline void say_waves(text *out, const scene *s, const view *v)
{
    static const char *const kinds[] = {"plane", "point", "beam", "herglotz"};
    say(out, "incident = %s\n", kinds[s->incident]);
    if (s->incident == FURROW_PLANE || s->incident == FURROW_BEAM)
        say(out, "angle = %.17g\n", v->sense * s->angle);
    if (s->incident == FURROW_POINT || s->incident == FURROW_BEAM) {
        say_point(out, v, s->incident == FURROW_POINT ? "source = " : "focus = ", s->source);
        say(out, "\n");
    }
    if (s->incident == FURROW_BEAM)
        say(out, "waist = %.17g\n", v->unit * s->waist);
    if (s->incident == FURROW_HERGLOTZ)
        say(out, "density = 1 + cos(%.17g*t + 1)\n", v->sense * s->ripple);
    for (size_t i = 0; i < s->probe_count; i++) {
        say_point(out, v, "probe = ", s->probes[i]);
        say(out, "\n");
    }
    say_angles(out, v, "far_field", s->angle_count, s->angles);
    say_angles(out, v, "far_field_below", s->below_count, s->angles_below);
    for (size_t i = 0; i < s->detector_count; i++) {
        say_point(out, v, "detector = ", s->detectors[i][v->sense < 0]);
        say_point(out, v, ", ", s->detectors[i][v->sense > 0]);
        say(out, "\n");
    }
    if (s->cross_section)
        say(out, "cross_section = yes\n");
}

static inline void describe(text *out, const scene *s, const view *v)
{
    out->length = 0;
    if (v->periods)
        say(out, "period = %.17g\n", v->unit * (double)v->periods);
    say(out, "wavelength = %.17g\ntolerance = %g\n", v->unit * s->wavelength, v->tolerance);
    say_shapes(out, s, v);
    say_media(out, s, v);
    say_waves(out, s, v);
}

static inline view plain_view(const scene *s)
{
    return (view){1, 1, {0, 0}, 1, false, s->tolerance};
}

/* A Herglotz wave has no origin that could be moved with the scene. */
static inline view other_view(scene *s, family kind)
{
    view v = plain_view(s);
    v.tolerance = s->tolerance / (s->tolerance < 5e-5 ? 10 : 30);
    v.unit = logarithmic(s, 1e-3, 1e3);
    v.sense = either_sign(s, 1);
    v.shift.x = s->incident == FURROW_HERGLOTZ ? 0 : uniform(s, -2, 2);
    v.shift.z = s->incident == FURROW_HERGLOTZ ? 0 : uniform(s, -1, 1);
    v.as_body = can_be_body(s) && chance(s, 0.7);
    if (kind == CORNERS_ON_CURVES || chance(s, 0.15))
        v.periods = 2;
    else if (s->flat && s->incident != FURROW_PLANE && chance(s, 0.5))
        v.periods = 0;
    return v;
}

#endif
