#define _GNU_SOURCE

#include "base/team.h"

#ifdef FW_THREADS

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* The library needs 32 KB; the rest is for the host's allocator and its thread-local data. */
#define STACK_BYTES ((size_t)512 << 10)

/* Falling asleep and waking costs some tens of microseconds, so each wait first polls for about as
 * long. An idle helper yields its core between polls; the leader keeps its own. */
#define HELPER_POLLS 400
#define LEADER_POLLS 100000
#define LOCK_POLLS 200

#define SECOND 1000000000L
#define NAP_NANOSECONDS (SECOND / 20)

/* The leader turns IDLE or ASLEEP into OFFERED or DISMISSED, and takes an offer back as IDLE. */
enum {
    IDLE,
    ASLEEP,
    OFFERED,
    WORKING,
    DISMISSED
};

typedef struct helper {
    atomic_int state;
    fw_team *team;
    pthread_t thread;
    pthread_cond_t woken;
} helper;

struct fw_team {
    pid_t process; /* in which the helpers run */
    size_t started;
    pthread_mutex_t sleep, steps;
    pthread_cond_t finished;
    atomic_bool leader_asleep;
    /* The loop at hand. */
    pthread_t leader;
    fw_step step;
    void *data;
    size_t count;
    atomic_size_t next;
    atomic_int failure;
    helper helpers[];
};

static bool change(atomic_int *value, int from, int to)
{
    return atomic_compare_exchange_strong(value, &from, to);
}

static void take_steps(fw_team *team, size_t thread)
{
    while (team->failure == FURROW_OK) {
        const size_t index = team->next++;
        if (index >= team->count)
            return;
        const furrow_status status = team->step(team->data, index, thread);
        if (status != FURROW_OK)
            change(&team->failure, FURROW_OK, (int)status);
    }
}

/* Passing through the mutex makes sure that a thread on its way to sleep has arrived. */
static void wake(fw_team *team, pthread_cond_t *condition)
{
    pthread_mutex_lock(&team->sleep);
    pthread_mutex_unlock(&team->sleep);
    pthread_cond_signal(condition);
}

static void await_offer(helper *self)
{
    for (int i = 0; i < HELPER_POLLS; i++) {
        if (self->state != IDLE)
            return;
        sched_yield();
    }
    pthread_mutex_lock(&self->team->sleep);
    change(&self->state, IDLE, ASLEEP);
    while (self->state == ASLEEP)
        pthread_cond_wait(&self->woken, &self->team->sleep);
    pthread_mutex_unlock(&self->team->sleep);
}

static void *help(void *argument)
{
    helper *const self = argument;
    fw_team *const team = self->team;
    for (; self->state != DISMISSED; await_offer(self)) {
        if (!change(&self->state, OFFERED, WORKING))
            continue;
        take_steps(team, (size_t)(self - team->helpers) + 1);
        self->state = IDLE;
        if (team->leader_asleep)
            wake(team, &team->finished);
    }
    return NULL;
}

static void tell(helper *member, int state)
{
    if (atomic_exchange(&member->state, state) == ASLEEP)
        wake(member->team, &member->woken);
}

/* Whether the helper ends its step within a nap of the leader's. */
static bool finishes_soon(helper *member)
{
    fw_team *const team = member->team;
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    end.tv_nsec += NAP_NANOSECONDS;
    end.tv_sec += end.tv_nsec / SECOND;
    end.tv_nsec %= SECOND;
    int cancel = 0; /* the helper uses this thread's stack, which must outlast the step */
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel);
    pthread_mutex_lock(&team->sleep);
    team->leader_asleep = true;
    for (int late = 0; member->state == WORKING && !late;)
        late = pthread_cond_timedwait(&team->finished, &team->sleep, &end);
    team->leader_asleep = false;
    pthread_mutex_unlock(&team->sleep);
    pthread_setcancelstate(cancel, &cancel);
    return member->state != WORKING;
}

/* Take back the offer, or wait for the end of the helper's last step. */
static void release(helper *member, furrow_status (*waiting)(void *data))
{
    fw_team *const team = member->team;
    change(&member->state, OFFERED, IDLE);
    for (int i = 0; i < LEADER_POLLS; i++)
        if (member->state != WORKING)
            return;
    while (!finishes_soon(member))
        if (team->failure == FURROW_OK)
            change(&team->failure, FURROW_OK, (int)waiting(team->data));
}

/* The host's signals are for its own threads, so a helper takes only those of a fault. */
static bool start_thread(helper *member, const pthread_attr_t *attributes)
{
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGFPE);
    sigdelset(&blocked, SIGILL);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const bool started = pthread_create(&member->thread, attributes, help, member) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

/* Linux may queue a new thread behind its maker for milliseconds while other cores idle. Barring
 * this core for a moment moves it, and leaves it the cores that it had. */
static void send_away(pthread_t thread)
{
#if defined(__linux__) && defined(CPU_COUNT) && !defined(__ANDROID__)
    const int here = sched_getcpu();
    cpu_set_t allowed;
    if (here < 0 || here >= CPU_SETSIZE || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    cpu_set_t others = allowed;
    CPU_CLR((size_t)here, &others);
    if (pthread_setaffinity_np(thread, sizeof others, &others) == 0)
        pthread_setaffinity_np(thread, sizeof allowed, &allowed);
#else
    (void)thread;
#endif
}

static bool add_helper(fw_team *team)
{
    helper *const member = &team->helpers[team->started];
    pthread_attr_t attributes;
    member->team = team;
    atomic_init(&member->state, IDLE);
    if (pthread_attr_init(&attributes))
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const bool prepared = pthread_cond_init(&member->woken, NULL) == 0;
    const bool started = prepared && start_thread(member, &attributes);
    if (prepared && !started)
        pthread_cond_destroy(&member->woken);
    pthread_attr_destroy(&attributes);
    if (started)
        send_away(member->thread);
    team->started += started;
    return started;
}

/* Also in the child of a fork, which has none of the helpers, and locks that they may have held. */
static void start_afresh(fw_team *team)
{
    *team = (fw_team){.process = getpid(),
                      .sleep = PTHREAD_MUTEX_INITIALIZER,
                      .steps = PTHREAD_MUTEX_INITIALIZER,
                      .finished = PTHREAD_COND_INITIALIZER};
}

size_t fw_team_bytes(size_t threads)
{
    return threads < 2 ? 0 : sizeof(fw_team) + (threads - 1) * sizeof(helper);
}

fw_team *fw_team_begin(void *memory, size_t threads)
{
    if (threads < 2)
        return NULL;
    start_afresh(memory);
    return memory;
}

void fw_team_end(fw_team *team)
{
    if (!team || team->process != getpid())
        return;
    for (size_t i = 0; i < team->started; i++)
        tell(&team->helpers[i], DISMISSED);
    for (size_t i = 0; i < team->started; i++) {
        pthread_join(team->helpers[i].thread, NULL);
        pthread_cond_destroy(&team->helpers[i].woken);
    }
    pthread_cond_destroy(&team->finished);
    pthread_mutex_destroy(&team->sleep);
    pthread_mutex_destroy(&team->steps);
}

furrow_status fw_team_loop(fw_team *team, size_t threads, size_t count, fw_step step,
                           furrow_status (*waiting)(void *data), void *data)
{
    if (team->process != getpid())
        start_afresh(team);
    team->leader = pthread_self();
    team->step = step;
    team->data = data;
    team->count = count;
    team->next = 0;
    team->failure = FURROW_OK;
    size_t offers = 0;
    while (offers + 1 < threads && (offers < team->started || add_helper(team)))
        tell(&team->helpers[offers++], OFFERED);
    take_steps(team, 0);
    while (offers > 0)
        release(&team->helpers[--offers], waiting);
    return (furrow_status)team->failure;
}

bool fw_team_leads(const fw_team *team)
{
    return pthread_equal(pthread_self(), team->leader);
}

furrow_status fw_team_failure(fw_team *team)
{
    return (furrow_status)team->failure;
}

void fw_team_lock(fw_team *team)
{
    for (int i = 0; i < LOCK_POLLS; i++)
        if (pthread_mutex_trylock(&team->steps) == 0)
            return;
    pthread_mutex_lock(&team->steps);
}

void fw_team_unlock(fw_team *team)
{
    pthread_mutex_unlock(&team->steps);
}

#else

/* Without threads there is never a team. */

size_t fw_team_bytes(size_t threads)
{
    (void)threads;
    return 0;
}

fw_team *fw_team_begin(void *memory, size_t threads)
{
    (void)memory;
    (void)threads;
    return NULL;
}

void fw_team_end(fw_team *team)
{
    (void)team;
}

#endif
