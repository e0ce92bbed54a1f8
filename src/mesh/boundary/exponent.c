/* Across a sector of angle w, the pair (u, a du/dphi / v) is multiplied by the transfer matrix
 * [cos vw, sin vw / a; -a sin vw, cos vw]. The product round a full turn must have trace 2. Between
 * two walls, one of its off-diagonal entries must vanish. */
#include "mesh/boundary/exponent.h"

#include "base/elementary.h"

#define SMOOTH 3.0 /* an exponent that needs no layers */

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Where the search for roots starts. */
static const double on_axis[] = {0.15, 0.5, 0.8, 1.2, 1.7};
static const fw_complex off_axis[] = {{0.1, 0.5}, {0.1, 1},   {0.8, 0.6},
                                      {0.5, 1.3}, {0.5, 2.5}, {0.5, 5}};

typedef struct corner {
    size_t count;
    const fw_sector *sectors;
    fw_fan fan;
} corner;

/* Zero at an exponent. The root at v = 0, of the constant field, is divided out. */
static fw_complex mismatch(const corner *at, fw_complex v)
{
    fw_complex m[2][2] = {{{1, 0}, {0, 0}}, {{0, 0}, {1, 0}}};
    for (const fw_sector *sector = at->sectors; sector < at->sectors + at->count; sector++) {
        const fw_complex up = fw_cexp(fw_cscale(sector->angle, fw_ctimes_i(v)));
        const fw_complex down = fw_cscale(1 / fw_cnorm(up), fw_conj(up));
        const fw_complex cosine = fw_cscale(0.5, fw_cadd(up, down));
        const fw_complex sine = fw_cscale(0.5, fw_ctimes_i(fw_csub(down, up)));
        const fw_complex over = fw_cdiv(sine, sector->a);
        const fw_complex times = fw_cmul(sine, sector->a);
        for (size_t j = 0; j < 2; j++) {
            const fw_complex u = m[0][j];
            m[0][j] = fw_cmadd(fw_cmul(cosine, u), over, m[1][j]);
            m[1][j] = fw_csub(fw_cmul(cosine, m[1][j]), fw_cmul(times, u));
        }
    }
    if (at->fan == FW_FULL_TURN)
        return fw_cdiv(fw_csub(fw_cadd(m[0][0], m[1][1]), fw_c(2, 0)), fw_cmul(v, v));
    return fw_cdiv(at->fan == FW_BETWEEN_SOFT_WALLS ? m[0][1] : m[1][0], v);
}

/* The secant method, with short steps. Roots come in pairs v and -v. */
static bool find_root(const corner *at, fw_complex start, fw_complex *root)
{
    fw_complex before = fw_cadd(start, fw_c(0.02, 0.01));
    fw_complex value_before = mismatch(at, before);
    *root = start;
    for (size_t i = 0; i < 40 && fabs(root->re) < SMOOTH && fabs(root->im) < FW_MOST_WINDING; i++) {
        const fw_complex value = mismatch(at, *root);
        const fw_complex step =
            fw_cdiv(fw_cmul(value, fw_csub(before, *root)), fw_csub(value, value_before));
        const double length = sqrt(fw_cnorm(step));
        if (!(length < HUGE_VAL))
            return false;
        before = *root;
        value_before = value;
        *root = fw_caxpy(*root, fw_min(1, 0.3 / length), step);
        if (length < 1e-6) {
            root->re = fabs(root->re);
            return true;
        }
    }
    return false;
}

/* What a wave exp(i v phi) in a sector gets back from the medium or wall on one side. */
static fw_complex reflection(const corner *at, size_t sector, bool ahead)
{
    if (at->fan != FW_FULL_TURN && sector == (ahead ? at->count - 1 : 0))
        return fw_c(at->fan == FW_BETWEEN_SOFT_WALLS ? -1 : 1, 0);
    const fw_complex own = at->sectors[sector].a;
    const fw_complex other = at->sectors[(sector + (ahead ? 1 : at->count - 1)) % at->count].a;
    return fw_cdiv(fw_csub(own, other), fw_cadd(own, other));
}

/* A plasmon runs down a thin sector of angle w with a large Im v, and so hardly feels what lies
 * beyond the neighbours: exp(2 i v w) times the two reflections is 1. */
static fw_complex plasmon_exponent(const corner *at, size_t sector)
{
    const fw_complex echo = fw_cmul(reflection(at, sector, false), reflection(at, sector, true));
    return fw_cscale(0.5 / at->sectors[sector].angle,
                     fw_c(-fw_atan2(echo.im, echo.re), fw_log(fw_cabs(echo))));
}

static void try_start(const corner *at, fw_complex start, fw_complex *least)
{
    fw_complex root;
    if (find_root(at, start, &root) && root.re < least->re &&
        (root.re < 0.5 || fabs(root.re - floor(root.re + 0.5)) + fabs(root.im) > 2e-5))
        *least = root;
}

fw_complex fw_corner_exponent(size_t count, const fw_sector *sectors, fw_fan fan)
{
    if (count == 1)
        return fw_c(fw_min(FW_PI / sectors->angle, SMOOTH), 0);
    bool uniform = true;
    bool opposed = false; /* else the exponents are real, or nearly so */
    for (size_t i = 1; i < count; i++) {
        uniform = uniform && sectors[i].a.re == sectors->a.re && sectors[i].a.im == sectors->a.im;
        opposed = opposed || fw_cmul(sectors[i].a, fw_conj(sectors->a)).re <= 0;
    }
    fw_complex least = {SMOOTH, 0};
    const corner at = {count, sectors, fan};
    if (uniform && fan == FW_FULL_TURN)
        return least;
    for (size_t i = 0; i < COUNT(on_axis) && (opposed || on_axis[i] <= least.re); i++)
        try_start(&at, fw_c(on_axis[i], 0.02), &least);
    for (size_t i = 0; opposed && i < COUNT(off_axis); i++) {
        try_start(&at, off_axis[i], &least);
        try_start(&at, fw_conj(off_axis[i]), &least);
    }
    for (size_t i = 0; opposed && i < count; i++)
        try_start(&at, plasmon_exponent(&at, i), &least);
    return least;
}
