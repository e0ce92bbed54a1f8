/* Meshes of a scene as a solver would ask for them, and what every one of them must be. */
#ifndef MESHES_H
#define MESHES_H

#include "check.h"

#include "base/quadrature.h"
#include "mesh/mapping.h"
#include "mesh/strip.h"

#include <stdlib.h>

typedef struct meshed {
    const fw_scene *scene;
    fw_survey survey;
    fw_strip strip;
    fw_resolution resolution;
    fw_meshes meshes;
} meshed;

static inline fw_resolution resolution_for(const fw_scene *scene, size_t degree, double accuracy)
{
    const size_t columns = (size_t)fmax(4, ceil(scene->k / 4));
    const double length = 1 / fmax(scene->k, 2 * FW_PI);
    const double roughness = accuracy * length * length / 3;
    return (fw_resolution){.degree = degree,
                           .columns = columns,
                           .bottom_columns = columns,
                           .phase = 4,
                           .accuracy = accuracy,
                           .roughness = {roughness, roughness},
                           .length = length,
                           .deviation = 10 * accuracy,
                           .details = 300,
                           .watched_size = 0.5};
}

/* An edge of the strip keeps clear of the relief, and lies on a stratum that is near. */
static inline double edge_beyond(const fw_survey *survey, double z, double gap)
{
    z += gap;
    for (size_t i = 0; i < survey->stratum_count; i++) {
        const double level = survey->strata[gap < 0 ? i : survey->stratum_count - 1 - i].z;
        if (fabs(level - z) < 0.5 * fabs(gap))
            return level;
    }
    return z;
}

static inline fw_status make_meshes(fw_pool *pool, const fw_scene *scene, meshed *m)
{
    const double gap = 0.7937 / (double)m->resolution.columns;
    m->scene = scene;
    FW_TRY(fw_survey_new(pool, scene, &m->survey));
    m->strip.top = m->survey.highest + gap;
    m->strip.bottom = edge_beyond(&m->survey, m->survey.relief_low, -gap);
    const size_t below =
        fw_region_at(&m->survey, false, (fw_point){0, m->strip.bottom + 1e-8}, NULL);
    m->strip.open_below = !fw_is_solid(scene->media[below]);
    FW_TRY(fw_strip_place(pool->context, scene, &m->survey, m->resolution.columns,
                          m->resolution.source, &m->strip));
    return fw_strip_mesh(pool, scene, &m->survey, &m->strip, &m->resolution, &m->meshes);
}

static inline void check_topology(const meshed *m, const fw_mesh *mesh, size_t periods)
{
    for (size_t e = 0; e < 3 * mesh->triangle_count; e++) {
        const fw_half_edge *half = mesh->edges + e;
        REQUIRE((half->twin == FW_NONE) == (half->side != FW_INSIDE));
        REQUIRE(!fw_is_solid(m->scene->media[mesh->region[e / 3]]));
        if (half->twin == FW_NONE)
            continue;
        REQUIRE(mesh->edges[half->twin].twin == e &&
                mesh->edges[fw_next_edge(half->twin)].vertex == half->vertex);
        const fw_place here = fw_edge_place(e, 0.3), there = fw_edge_place(half->twin, -0.3);
        REQUIRE(fw_distance(fw_map(mesh, here.triangle, here.xi, here.eta).point,
                            fw_map(mesh, there.triangle, there.xi, there.eta).point) < 1e-12);
    }
    REQUIRE(mesh->top_count == periods * m->resolution.columns);
    REQUIRE(mesh->bottom_count == m->strip.open_below * periods * m->resolution.bottom_columns);
    for (size_t i = 0; i < mesh->top_count; i++)
        CHECK_NEAR(fw_edge_end(mesh, mesh->top[i]).x,
                   m->strip.left + (double)i / (double)m->resolution.columns, 1e-12);
    for (size_t i = 0; i < mesh->bottom_count; i++)
        CHECK_NEAR(fw_edge_start(mesh, mesh->bottom[i]).x,
                   m->strip.left + (double)i / (double)m->resolution.bottom_columns, 1e-12);
}

/* A digest of the heights at which the edges of one side begin and end, in any order. */
static inline uint64_t side_digest(const fw_mesh *mesh, fw_side side)
{
    uint64_t sum = 0;
    for (size_t e = 0; e < 3 * mesh->triangle_count; e++)
        for (size_t end = 0; end < 2 && mesh->edges[e].side == side; end++) {
            const double z = (end ? fw_edge_end(mesh, e) : fw_edge_start(mesh, e)).z + 0.0;
            uint64_t bits;
            memcpy(&bits, &z, sizeof bits);
            sum += (bits ^ bits >> 29) * 0xd6e8feb86659fd93U + 1;
        }
    return sum;
}

/* With the elements' own rule, at whose nodes the Jacobians must be positive. */
static inline void add_areas(const fw_mesh *mesh, double *areas)
{
    const size_t n = mesh->edge_degree;
    double node[FW_MAX_DEGREE], weight[FW_MAX_DEGREE];
    fw_gauss(n, node, weight);
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const bool curved = fw_is_curved(mesh, t);
        for (size_t q = 0; q < (curved ? n * n : 1); q++) {
            const double eta = (1 + node[q / n]) / 2;
            const double jacobian =
                fw_map(mesh, t, (1 - eta) * (1 + node[q % n]) / 2, eta).determinant;
            REQUIRE(jacobian > 0);
            areas[mesh->region[t]] +=
                jacobian * (curved ? weight[q / n] * weight[q % n] * (1 - eta) / 4 : 0.5);
        }
    }
}

/* Each region's area follows from the interfaces around it. Heights count from the bottom edge. */
static inline void check_areas(fw_pool *pool, const meshed *m, const fw_mesh *mesh, size_t periods)
{
    const size_t count = fw_region_count(m->scene);
    const fw_strip *strip = &m->strip;
    double *areas = fw_alloc(pool, count, sizeof *areas);
    fw_drawing drawing;
    REQUIRE(!fw_draw(pool, m->scene, mesh == &m->meshes.defect, strip->left,
                     strip->left + (double)periods, &drawing));
    areas[0] = -(strip->top - strip->bottom) * (double)periods;
    for (const fw_interface *at = drawing.interfaces; at < drawing.interfaces + drawing.count; at++)
        for (size_t i = 0; i < at->count && drawing.junctions[at->start].z > strip->bottom; i++) {
            const double area = fw_segment_area(at->segments + i, strip->bottom);
            areas[at->left] += area;
            areas[at->right] -= area;
        }
    add_areas(mesh, areas);
    double roughness = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        roughness += mesh->roughness[t];
    for (size_t region = 0; region < count; region++)
        if (!fw_is_solid(m->scene->media[region]))
            CHECK_NEAR(areas[region], 0, 1e-8 + 10 * roughness);
}

/* An arc that misses its curve by d has a roughness of at least d^2 / 2. */
static inline void check_distances(const meshed *m, const fw_mesh *mesh)
{
    for (size_t e = 0; e < 3 * mesh->triangle_count; e++) {
        const size_t twin = mesh->edges[e].twin;
        if (mesh->edges[e].side != FW_SURFACE &&
            (twin == FW_NONE || twin < e || mesh->region[twin / 3] == mesh->region[e / 3]))
            continue;
        const fw_place place = fw_edge_place(e, 0.2);
        const fw_point point = fw_map(mesh, place.triangle, place.xi, place.eta).point;
        const double bound = 2e-9 + 3 * sqrt(mesh->roughness[e / 3]);
        REQUIRE(fw_interface_distance(&m->survey, point, 2 * bound) <= bound);
    }
}

/* Every few triangles, a point inside and one on an edge. */
static inline void check_location(const fw_mesh *mesh)
{
    for (size_t t = 0; t < mesh->triangle_count; t += 1 + mesh->triangle_count / 40)
        for (size_t i = 0; i < 2; i++) {
            const fw_mapped map = fw_map(mesh, t, 0.2, i ? 0 : 0.7);
            const fw_place place = fw_locate(mesh, map.point);
            const double thickness = map.determinant / (fabs(map.d_xi.x) + fabs(map.d_xi.z) +
                                                        fabs(map.d_eta.x) + fabs(map.d_eta.z));
            REQUIRE(i || thickness < 1e-12 || place.triangle == t);
            REQUIRE(fw_distance(fw_map(mesh, place.triangle, place.xi, place.eta).point,
                                map.point) < 1e-10);
        }
}

static inline void check_meshes(fw_pool *pool, const meshed *m)
{
    const uint64_t digest = side_digest(&m->meshes.grating, FW_LEFT);
    for (size_t i = 0; i < (m->strip.periods ? 2U : 1U); i++) {
        const fw_mesh *mesh = i ? &m->meshes.defect : &m->meshes.grating;
        const size_t periods = i ? m->strip.periods : 1;
        check_topology(m, mesh, periods);
        CHECK(side_digest(mesh, FW_LEFT) == digest && side_digest(mesh, FW_RIGHT) == digest);
        check_areas(pool, m, mesh, periods);
        check_location(mesh);
    }
    check_distances(m, m->strip.periods ? &m->meshes.defect : &m->meshes.grating);
}

#endif
