/* Furrow: waves scattered by a periodic surface with a local defect.
 *
 *     context   memory, threads, progress and the last message
 *     case      a description of the problem, in the keys of a case file
 *     solver    solves cases, keeps the last result and what the next case can reuse
 *     fit       finds the values, or the defect, with which a case gives what was measured
 *     system    the published scheme's linear system, as an action
 *
 * x runs along the surface, z points up and time goes as exp(-iwt). Angles are in degrees from the
 * normal, positive toward +x. A context and all that is made from it belong to one thread at a
 * time; separate contexts are independent. Free every object before its context. Each _free
 * accepts NULL. A struct that starts with `size` may grow at its end in a later release: zero it
 * and set `size` to its sizeof. */
#ifndef FURROW_H
#define FURROW_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FURROW_VERSION "1.1.0"

typedef enum furrow_status {
    FURROW_OK = 0,
    FURROW_NO_MEMORY = 1,     /* the allocator failed, or the memory limit is too low */
    FURROW_BAD_INPUT = 2,     /* a mistake in the case or the call, or a case past a limit */
    FURROW_NOT_CONVERGED = 3, /* no fault: the best result can be read, but misses the tolerance */
    FURROW_CANCELLED = 4      /* by one of the caller's callbacks */
} furrow_status;

/* Laid out as C's double _Complex, C++'s std::complex<double> and NumPy's complex128. */
typedef struct furrow_complex {
    double re, im;
} furrow_complex;

/* The version of the library that is linked. */
const char *furrow_version(void);

/* ---- Context ---- */

typedef struct furrow_context furrow_context;

typedef struct furrow_options {
    size_t size;
    /* Give both or neither. Calls never overlap, but may come from any of the solver's threads.
     * `release` is told the size that was asked for. Any alignment will do. */
    void *(*allocate)(void *user, size_t bytes);
    void (*release)(void *user, void *block, size_t bytes);
    /* Called from the calling thread with the share of `stage` that is done. Nonzero cancels. */
    int (*progress)(void *user, const char *stage, double fraction);
    void *user;
    size_t memory_limit; /* bytes; 0 for none */
    size_t threads;      /* 0 for one a core */
    const char *kernel;  /* "portable", "avx2", "avx512" or "neon"; NULL for the fastest here */
} furrow_options;

/* `options` may be NULL. FURROW_BAD_INPUT: a wrong size, half an allocator, or a kernel that this
 * machine lacks. */
furrow_status furrow_context_new(const furrow_options *options, furrow_context **context);
void furrow_context_free(furrow_context *context);

/* Why the last call that did not return FURROW_OK did so. Valid until the next call. */
const char *furrow_message(const furrow_context *context);

/* The most bytes held at once so far, the kernel in use, and the number of threads. */
size_t furrow_peak_memory(const furrow_context *context);
const char *furrow_kernel(const furrow_context *context);
size_t furrow_threads(const furrow_context *context);

/* ---- Case ---- */

typedef struct furrow_case furrow_case;

furrow_status furrow_case_new(furrow_context *context, furrow_case **description);
void furrow_case_free(furrow_case *description);

/* A copy for another context, with the files that it has read so far. */
furrow_status furrow_case_copy(const furrow_case *description, furrow_context *context,
                               furrow_case **copy);

/* Replace the whole case by a case file, or by one held in memory. `name` is used in messages,
 * and paths in the text are relative to its folder. After a failure the case is as it was. */
furrow_status furrow_case_load(furrow_case *description, const char *path);
furrow_status furrow_case_parse(furrow_case *description, const char *name, const void *bytes,
                                size_t length);

/* Replace a key or a parameter. The value is written as in a case file; an empty one removes the
 * key. Setting a key removes its alternatives (`wavelength` removes `wavenumber`). */
furrow_status furrow_case_set(furrow_case *description, const char *key, const char *value);

/* The same from numbers: one for `angle`, x and z in turn for `probe` or `surface_points`. */
furrow_status furrow_case_set_numbers(furrow_case *description, const char *key, size_t count,
                                      const double *numbers);

/* The same from a function, for `surface`, `defect` and `density`. It is called from the calling
 * thread during the next check or solve. Set it again when its values have changed. */
furrow_status furrow_case_set_function(furrow_case *description, const char *key,
                                       double (*function)(void *user, double x), void *user);

/* The value of a constant expression, which may use the case's parameters. */
furrow_status furrow_case_evaluate(furrow_case *description, const char *expression, double *value);

/* Check the whole case and read its profile files. Solving does this too. */
furrow_status furrow_case_check(furrow_case *description);

typedef enum furrow_text {
    FURROW_TEXT_RECORD = 0,      /* the case as understood, defaults filled in, as a case file */
    FURROW_TEXT_NOTES = 1,       /* what was read from each file, a line each */
    FURROW_TEXT_FINGERPRINT = 2, /* hex digits that identify the keys and the files' contents */
    FURROW_TEXT_WARNINGS = 3,    /* what is solved as typed but probably not meant, a line each */
    FURROW_TEXT_FILES = 4        /* the paths of the files that it reads, a line each */
} furrow_text;

/* The fingerprint and the paths only read the case's files; the others check it first. The text is
 * valid until the next call on the case. */
furrow_status furrow_case_text(furrow_case *description, furrow_text which, const char **text);

/* The case as a case file that names its data files, where the record holds what was read from
 * them. `folder`, such as "../", is put before their relative paths, and may be NULL. The text is
 * valid until the next call on the case. */
furrow_status furrow_case_source(furrow_case *description, const char *folder, const char **text);

/* ---- The scene of a case, for whoever draws it. These check the case and solve nothing. ---- */

typedef enum furrow_incident {
    FURROW_PLANE = 0,
    FURROW_POINT = 1,
    FURROW_BEAM = 2,
    FURROW_HERGLOTZ = 3
} furrow_incident;

/* Regions are numbered: 0 is the cover, 1 to `layers` are the layers, the next is the substrate,
 * and then come the bodies and the defect's bodies. */
typedef struct furrow_scene {
    size_t size;
    double period;          /* 0 if nothing repeats */
    double wavelength;      /* in vacuum */
    double lowest, highest; /* of all interfaces */
    double relief;          /* under this height they are all level and unbroken */
    int has_defect;
    double defect_from, defect_to;
    furrow_incident incident;
    double angle;              /* of a plane wave or a beam */
    double source_x, source_z; /* the point source, or the beam's focus */
    size_t layers, bodies, defect_bodies;
    int has_materials; /* a medium other than vacuum, or an impedance wall */
    int unpolarised;
    int cross_section; /* it is asked for */
    size_t angles_below;
} furrow_scene;

furrow_status furrow_case_scene(furrow_case *description, furrow_scene *scene);

/* The region at each point, with or without the defect. */
furrow_status furrow_case_regions(furrow_case *description, int with_defect, size_t count,
                                  const double *x, const double *z, size_t *regions);

/* A region's refractive index, or for a fluid the inverse of its relative speed; 0 for a solid. */
furrow_status furrow_case_index(furrow_case *description, size_t region, furrow_complex *index);

typedef enum furrow_lines {
    FURROW_LINES_INTERFACES = 0,   /* between unlike media, with the defect */
    FURROW_LINES_GRATING = 1,      /* the same without the defect */
    FURROW_LINES_PROBES = 2,       /* one point each */
    FURROW_LINES_DETECTORS = 3,    /* two points each */
    FURROW_LINES_SURFACE_SCAN = 4, /* a profile file's points before they are levelled or folded */
    FURROW_LINES_DEFECT_SCAN = 5
} furrow_lines;

/* Polygonal lines as `count` pairs of x and z, with a pair of NaN after each line. Interfaces are
 * given from x = from to x = to, and stray from the true curves by at most `deviation`; the other
 * kinds ignore those three. The array is valid until the next call on the case. */
furrow_status furrow_case_lines(furrow_case *description, furrow_lines which, double from,
                                double to, double deviation, size_t *count, const double **xz);

/* ---- Solver ---- */

typedef struct furrow_solver furrow_solver;

furrow_status furrow_solver_new(furrow_context *context, furrow_solver **solver);
void furrow_solver_free(furrow_solver *solver);

/* Solve a case of the same context, in place of the last result. When only the incident field
 * differs from the last case, its factorisations are reused; the bits of the result are the same
 * either way. The case may be changed or freed afterwards. */
furrow_status furrow_solve(furrow_solver *solver, furrow_case *description);

typedef struct furrow_summary {
    size_t size;
    int converged;
    int paper;             /* method = paper: h and N set the accuracy, and there is no estimate */
    double tolerance;      /* as asked for */
    double error_estimate; /* of the worst group, relative to its largest magnitude; or NaN */
    double energy_balance; /* |power out - power in| / power in; NaN for method = paper */
    double guided_share;   /* the part of the power that leaves as surface waves */
    double residual;       /* true relative residual of the coupled system */
    size_t unknowns, degree, bloch_points, iterations;
    size_t factorisations; /* discretisations set up by this solve; 0 when all were reused */
    size_t probes, orders, angles;
    /* The scene, for whoever draws it. */
    double period, wavelength;
    double lowest, highest; /* of the surface with its defect */
    double top;             /* height of the artificial boundary */
    int has_defect;
    double defect_from, defect_to;
    furrow_incident incident;
    double source_x, source_z; /* the point source, or the beam's focus */
} furrow_summary;

furrow_status furrow_get_summary(const furrow_solver *solver, furrow_summary *summary);

typedef enum furrow_group {
    FURROW_PROBES = 0,          /* x, z, value: the total field */
    FURROW_ORDERS = 1,          /* order, angle, efficiency, value: the amplitude */
    FURROW_FAR_FIELD = 2,       /* angle, value */
    FURROW_TRANSMITTED = 3,     /* as the orders, in a lossless substrate */
    FURROW_FAR_FIELD_BELOW = 4, /* angle, value */
    FURROW_DETECTORS = 5,       /* power */
    /* power: the share of a plane wave that the grating without its defect absorbs. First in all,
     * then in each layer, in the substrate, in each body, and last in the walls. It is empty
     * unless the scene has materials. */
    FURROW_ABSORBED = 6,
    /* power: what the defect scatters above, below (NaN if the substrate is lossy) and into guided
     * waves */
    FURROW_CROSS_SECTION = 7
} furrow_group;

typedef struct furrow_item {
    size_t size;
    furrow_complex value;
    double x, z, angle, efficiency;
    long order;
    double magnitude; /* of the value. In unpolarised light the value is NaN, and this is not */
    double power;
} furrow_item;

/* The entries of a group in the last result; 0 if there is none. */
size_t furrow_count(const furrow_solver *solver, furrow_group group);

/* Entry `index` of a group that the case asked for. These are what `tolerance` covers. */
furrow_status furrow_get_item(const furrow_solver *solver, furrow_group group, size_t index,
                              furrow_item *item);

typedef enum furrow_part {
    FURROW_TOTAL = 0,
    FURROW_SCATTERED = 1, /* total minus incident */
    FURROW_DEFECT = 2     /* total minus the total field without the defect (0 in its solid) */
} furrow_part;

/* The last result at further points: values[i] at (x[i], z[i]), or on a grid, values[j * nx + i] at
 * (x[i], z[j]). Points in a solid or on the source give NaN. The error estimate does not cover
 * them, but the key `check_field = yes` extends it to a sample of points near the defect. In
 * unpolarised light `re` is the root mean square of the two magnitudes, and `im` is 0. */
furrow_status furrow_field(furrow_solver *solver, furrow_part part, size_t count, const double *x,
                           const double *z, furrow_complex *values);
furrow_status furrow_field_grid(furrow_solver *solver, furrow_part part, size_t nx, const double *x,
                                size_t nz, const double *z, furrow_complex *values);
furrow_status furrow_far_field(furrow_solver *solver, size_t count, const double *angles,
                               furrow_complex *values);
furrow_status furrow_far_field_below(furrow_solver *solver, size_t count, const double *angles,
                                     furrow_complex *values);

/* Heights of the last result's surface, with or without its defect. */
furrow_status furrow_surface(const furrow_solver *solver, int with_defect, size_t count,
                             const double *x, double *z);

/* The last result's mesh of the defect's cells, or of one cell if there is no defect. Call with
 * NULL arrays for the counts, then with room for x and z of each vertex and three vertices of each
 * triangle. */
furrow_status furrow_mesh(const furrow_solver *solver, size_t *vertex_count, double *vertices,
                          size_t *triangle_count, size_t *triangles);

/* ---- Derivatives ---- */

/* Differentiate the last result by a parameter, or by a key that holds one number. `description`
 * must be the case that was solved, unchanged. *error_estimate, unless it is NULL, is that of the
 * worst group, relative to its largest derivative. FURROW_NOT_CONVERGED: the derivatives can be
 * read but are inaccurate, or do not exist and are NaN; the message says why. */
furrow_status furrow_derive(furrow_solver *solver, furrow_case *description, const char *name,
                            double *error_estimate);

/* As furrow_get_item, with the value, magnitude, efficiency and power replaced by their derivatives
 * from the last furrow_derive. */
furrow_status furrow_get_derivative(const furrow_solver *solver, furrow_group group, size_t index,
                                    furrow_item *item);

/* ---- Restarted GMRES on any operator ---- */

/* out = (operator) in. The two never overlap. Anything but FURROW_OK ends the iteration. */
typedef furrow_status (*furrow_action)(void *user, const furrow_complex *in, furrow_complex *out);

typedef struct furrow_iteration {
    size_t size;
    double tolerance;      /* in: on |b - Ax| / |b|; 0 for 1e-6 */
    size_t restart;        /* in: 0 for the default */
    size_t max_iterations; /* in: 0 for the default */
    size_t iterations;     /* out */
    double residual;       /* out: |b - Ax| / |b|, recomputed from x */
} furrow_iteration;

/* Solve A x = b from the guess in x. `precondition` may be NULL, and acts from the right. Stops
 * early with FURROW_NOT_CONVERGED when the residual stalls. */
furrow_status furrow_gmres(furrow_context *context, size_t n, furrow_action apply,
                           furrow_action precondition, void *user, const furrow_complex *b,
                           furrow_complex *x, furrow_iteration *iteration);

/* ---- Fitting: least squares with bounds, as docs/fitting.md describes ---- */

typedef struct furrow_fit furrow_fit;

furrow_status furrow_fit_new(furrow_context *context, furrow_fit **fit);
void furrow_fit_free(furrow_fit *fit);

/* Replace the data by a data file, or by one held in memory. `name` is used in messages. After a
 * failure the fit is as it was. */
furrow_status furrow_fit_load(furrow_fit *fit, const char *path);
furrow_status furrow_fit_parse(furrow_fit *fit, const char *name, const void *bytes, size_t length);

/* Add an unknown: a name that furrow_derive takes, or "defect" for the shape over `defect_range`.
 * -HUGE_VAL and HUGE_VAL stand for no bound, and the shape takes none. */
furrow_status furrow_fit_unknown(furrow_fit *fit, const char *name, double low, double high);

/* Search from the values in the case. `watch` may be NULL, and is told the root mean square
 * residual after each step; nonzero cancels. FURROW_NOT_CONVERGED: the result can be read, but the
 * model does not fit or the search did not settle. */
furrow_status furrow_fit_run(furrow_fit *fit, const furrow_case *description,
                             int (*watch)(void *user, size_t step, double misfit), void *user);

/* What it points to belongs to the fit, and is valid until the fit is changed, run again
 * or freed. */
typedef struct furrow_fit_result {
    size_t size;
    int converged;
    double misfit;    /* root mean square of the residuals, each over its deviation */
    double noise;     /* the deviation as estimated, if the data give none; or NaN */
    double tolerance; /* of the last solves */
    size_t steps, solves;
    size_t unknowns; /* in the order in which they were added, without the defect */
    const char *const *names;
    const double *values, *deviations; /* a deviation is infinite if the data leave it open */
    const double *correlations;        /* unknowns by unknowns */
    const int *bounds;                 /* -1 on the lower bound, 1 on the upper, or 0 */
    size_t samples;                    /* of what the defect adds to the surface */
    const double *x, *heights, *height_deviations;
    size_t data; /* measured numbers, of which re and im are two */
    size_t keys; /* columns of the data that set a key or a parameter */
    const char *const *key_names;
    const char *warnings; /* a line each */
    furrow_case *fitted;  /* the case with the best values */
} furrow_fit_result;

furrow_status furrow_fit_get_result(const furrow_fit *fit, furrow_fit_result *result);

typedef struct furrow_datum {
    size_t size;
    size_t line;
    const char *quantity;          /* as in a sweep's file */
    const char *measure;           /* "re", "im", "efficiency" or "magnitude" */
    const char *const *settings;   /* the value of each key, as text; empty for the case's own */
    double order, direction, x, z; /* NaN where they do not apply */
    double measured, deviation, model;
} furrow_datum;

furrow_status furrow_fit_get_datum(const furrow_fit *fit, size_t index, furrow_datum *datum);

/* ---- The published scheme's arrow system ----
 *
 * A vector holds W_1, ..., W_N and then U, each with one entry for each of the M mesh nodes. The
 * system is that of the scene scaled to period 2 pi, so it does not depend on the unit. For a case
 * the unknown is the total field minus the incident field and its mirror image. */

typedef struct furrow_system furrow_system;

typedef enum furrow_preconditioner {
    FURROW_CONDENSED = 0,
    FURROW_ILU0 = 1
} furrow_preconditioner;

/* From a case with method = paper, or from example 1 to 8 of Lechleiter and Zhang. */
furrow_status furrow_system_new(furrow_case *description, furrow_system **system);
furrow_status furrow_system_example(furrow_context *context, int example, size_t bloch_points,
                                    double mesh_size, furrow_system **system);
void furrow_system_free(furrow_system *system);

/* (N + 1) M, and M. */
size_t furrow_system_size(const furrow_system *system);
size_t furrow_system_nodes(const furrow_system *system);

/* A zeroed vector that counts toward the context's memory and is freed with the system. */
furrow_status furrow_system_vector(furrow_system *system, furrow_complex **vector);

/* Where the M nodes lie: entry i of U is the field at (x[i], z[i]). */
furrow_status furrow_system_points(const furrow_system *system, double *x, double *z);

furrow_status furrow_system_rhs(furrow_system *system, furrow_complex *out);
furrow_status furrow_system_apply(furrow_system *system, const furrow_complex *in,
                                  furrow_complex *out);
furrow_status furrow_system_adjoint(furrow_system *system, const furrow_complex *in,
                                    furrow_complex *out);

/* out = an approximate inverse times in. The first call of each kind factorises. */
furrow_status furrow_system_precondition(furrow_system *system, furrow_preconditioner kind,
                                         const furrow_complex *in, furrow_complex *out);

/* Solve with our own iteration, into `solution`. */
furrow_status furrow_system_solve(furrow_system *system, furrow_preconditioner kind,
                                  furrow_complex *solution, furrow_iteration *iteration);

/* The field of a solution vector at points in any cell: the total field for a case, and the
 * approximation to the half-space Green's function for an example. NaN in the solid. */
furrow_status furrow_system_field(furrow_system *system, const furrow_complex *solution,
                                  size_t count, const double *x, const double *z,
                                  furrow_complex *values);

/* For an example: the relative L2 error of a solution vector in the cell. */
furrow_status furrow_system_error(furrow_system *system, const furrow_complex *solution,
                                  double *error);

#ifdef __cplusplus
}
#endif

#endif
