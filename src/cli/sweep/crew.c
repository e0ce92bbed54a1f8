#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/crew.h"

#include "cli/base/heap.h"
#include "cli/base/report.h"

#ifdef HEAP_IS_SHARED
#include <pthread.h>
#include <stdlib.h>

enum {
    LARGEST_POINT = 256 << 20, /* bytes; a larger solve keeps all threads busy by itself */
    ROOM_TO_GROW = 2,          /* later points may need this many times the first ones' memory */
    LONGEST_TURN = 128,        /* points that a thread takes at once, to reuse factorisations */
    LEAST_LEAD = 32,           /* points for each thread that may wait for an earlier one */
    STACK_BYTES = 1 << 20
};

typedef struct crew {
    const sweep_plan *plan;
    point_receiver *receive;
    void *user;
    size_t size, end;
    pthread_mutex_t mutex; /* guards what follows, and the receiver */
    pthread_cond_t moved;
    size_t handed_out, passed_on; /* the first point that is not yet */
    size_t slot_count;
    solved_point *slots; /* a point waits at its number modulo the count */
    int is_stopped, code;
} crew;

typedef struct member {
    crew *team;
    session work;
    pthread_t thread;
} member;

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

size_t crew_size(const session *work, size_t points)
{
    const size_t peak = furrow_peak_memory(work->context);
    if (peak > LARGEST_POINT)
        return 1;
    return smaller(smaller(furrow_threads(work->context), points),
                   heap_limit() / (ROOM_TO_GROW * peak));
}

static void empty_slot(solved_point *slot)
{
    heap_release(slot->rows, slot->bytes);
    slot->rows = NULL;
}

/* A turn stays within a run that shares its factorisations, and shrinks toward the end so that all
 * threads finish together. Returns its end, which is `*from` if there is no more to do. */
static size_t take_turn(crew *team, size_t *from)
{
    const size_t run = team->plan->run, longest = smaller(run, LONGEST_TURN);
    while (!team->is_stopped && team->handed_out < team->end &&
           team->handed_out + longest > team->passed_on + team->slot_count)
        pthread_cond_wait(&team->moved, &team->mutex);
    *from = team->handed_out;
    const size_t share = (team->end - *from + team->size - 1) / team->size;
    if (!team->is_stopped)
        team->handed_out += smaller(smaller(run - *from % run, longest), share);
    return team->handed_out;
}

/* NULL stops the crew. */
static void hand_in(crew *team, const solved_point *solved)
{
    if (solved)
        team->slots[solved->point % team->slot_count] = *solved;
    solved_point *next = NULL;
    while (!team->code && (next = &team->slots[team->passed_on % team->slot_count])->rows) {
        team->code = team->receive(team->user, next);
        empty_slot(next);
        team->passed_on++;
    }
    team->is_stopped |= !solved || team->code;
    pthread_cond_broadcast(&team->moved);
}

/* Returns 0 if memory ran short, which may have changed the result. */
static int solve_unhindered(member *self, size_t point, solved_point *solved)
{
    if (!solve_point(&self->work, self->team->plan, point, solved))
        return 0;
    if (!self->work.was_refused && solved->status != POINT_NO_MEMORY && heap_reserve(solved->bytes))
        return 1;
    free(solved->rows);
    return 0;
}

static void *work_turns(void *user)
{
    member *self = user;
    crew *team = self->team;
    pthread_mutex_lock(&team->mutex);
    for (size_t point = 0, end = 0; (end = take_turn(team, &point)) > point;)
        for (; point < end && !team->is_stopped; point++) {
            solved_point solved;
            pthread_mutex_unlock(&team->mutex);
            const int is_solved = solve_unhindered(self, point, &solved);
            pthread_mutex_lock(&team->mutex);
            hand_in(team, is_solved ? &solved : NULL);
        }
    pthread_mutex_unlock(&team->mutex);
    return NULL;
}

/* The calling thread is the first member. The crew makes do with the threads that start. */
static void run_members(member *members, size_t count)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    size_t started = 1;
    while (started < count && pthread_create(&members[started].thread, &attributes, work_turns,
                                             &members[started]) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    work_turns(&members[0]);
    while (--started > 0)
        pthread_join(members[started].thread, NULL);
}

static void run_crew(crew *team, member *members, const session *work)
{
    const size_t threads = furrow_threads(work->context) / team->size;
    size_t made = 0;
    int is_ready = 1;
    for (; is_ready && made < team->size; made++) {
        members[made].team = team;
        is_ready = session_copy(&members[made].work, work, threads);
    }
    if (is_ready)
        run_members(members, made);
    while (made > 0)
        session_close(&members[--made].work);
    for (size_t i = 0; i < team->slot_count; i++)
        empty_slot(&team->slots[i]);
}

int crew_solve(const session *work, const sweep_plan *plan, size_t size, size_t first, size_t end,
               point_receiver *receive, void *user)
{
    const size_t lead = 2 * smaller(plan->run, LONGEST_TURN), limit = heap_limit();
    crew team = {.plan = plan,
                 .receive = receive,
                 .user = user,
                 .size = size,
                 .end = end,
                 .mutex = PTHREAD_MUTEX_INITIALIZER,
                 .moved = PTHREAD_COND_INITIALIZER,
                 .handed_out = first,
                 .passed_on = first,
                 .slot_count = size * (lead > LEAST_LEAD ? lead : LEAST_LEAD)};
    team.slots = calloc(team.slot_count, sizeof *team.slots);
    member *members = calloc(size, sizeof *members);
    /* Points that grow along the sweep must not take the whole machine together. */
    if (limit / size / ROOM_TO_GROW > LARGEST_POINT)
        heap_set_limit(size * ROOM_TO_GROW * LARGEST_POINT);
    if (team.slots && members)
        run_crew(&team, members, work);
    heap_set_limit(limit);
    pthread_cond_destroy(&team.moved);
    pthread_mutex_destroy(&team.mutex);
    free(team.slots);
    free(members);
    return team.code;
}
#else
size_t crew_size(const session *work, size_t points)
{
    (void)work;
    (void)points;
    return 1;
}

int crew_solve(const session *work, const sweep_plan *plan, size_t size, size_t first, size_t end,
               point_receiver *receive, void *user)
{
    (void)work, (void)plan, (void)size, (void)first, (void)end, (void)receive, (void)user;
    return EXIT_OK;
}
#endif
