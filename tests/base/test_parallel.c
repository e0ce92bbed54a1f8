/* Loops on a context's threads: every step once, failures, cancelling, and the child of a fork. */
#define _POSIX_C_SOURCE 200809L

#include "base/pool.h"
#include "check.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define STEPS 200
#define THREADS 4
#define COSTLY 1e10

typedef struct job {
    fw_pool pool;
    size_t failing; /* the step that fails, or FW_NONE */
    size_t taken[STEPS], by[THREADS];
    pthread_t caller;
    size_t reports, cancel_at, misplaced;
} job;

static int progress(void *user, const char *stage, double fraction)
{
    job *const work = user;
    work->misplaced += !pthread_equal(pthread_self(), work->caller) || !*stage || fraction != 0;
    return ++work->reports == work->cancel_at;
}

static furrow_status open_job(job *work, size_t threads)
{
    const furrow_options options = {
        .size = sizeof options, .threads = threads, .progress = progress, .user = work};
    *work = (job){.failing = FW_NONE, .caller = pthread_self()};
    return furrow_context_new(&options, &work->pool.context);
}

static size_t total(const size_t *counts, size_t count)
{
    size_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += counts[i];
    return sum;
}

static fw_status count_step(void *data, size_t index, size_t thread)
{
    job *const work = data;
    void *block = fw_alloc(&work->pool, index + 1, 8);
    fw_free(block);
    work->taken[index]++;
    work->by[thread]++;
    return block && index != work->failing ? FURROW_OK : FURROW_BAD_INPUT;
}

static void every_step_is_taken_once(void)
{
    job work;
    uint64_t seed = 1;
    size_t expected[STEPS] = {0};
    REQUIRE(!open_job(&work, THREADS));
    const size_t held = work.pool.context->held;
    for (int round = 0; round < 500; round++) {
        const size_t count = (size_t)draw(&seed, 0, round % 2 ? 5 : STEPS);
        CHECK(!fw_parallel(work.pool.context, count, draw(&seed, 0, 2e7), count_step, &work));
        for (size_t i = 0; i < count; i++)
            expected[i]++;
    }
    CHECK(memcmp(work.taken, expected, sizeof expected) == 0);
    CHECK(total(work.by, THREADS) == total(expected, STEPS) && work.pool.context->held == held);
    work.failing = 7;
    CHECK(fw_parallel(work.pool.context, STEPS, COSTLY, count_step, &work) == FURROW_BAD_INPUT);
    CHECK(!fw_parallel(work.pool.context, 7, COSTLY, count_step, &work));
    furrow_context_free(work.pool.context);
}

static void pause_briefly(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
}

/* Stays until each thread has come, and counts the helpers that would take the host's signals. */
static fw_status meet_step(void *data, size_t index, size_t thread)
{
    job *const work = data;
    fw_context *const context = work->pool.context;
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    work->taken[index] = thread && !sigismember(&blocked, SIGINT);
    for (size_t come = 0; come < furrow_threads(context); pause_briefly()) {
        fw_lock(context);
        work->by[thread] = 1;
        come = total(work->by, THREADS);
        fw_unlock(context);
    }
    return FURROW_OK;
}

static int all_threads_meet(job *work)
{
    const size_t threads = furrow_threads(work->pool.context);
    memset(work->by, 0, sizeof work->by);
    return !fw_parallel(work->pool.context, threads, COSTLY, meet_step, work) &&
           total(work->by, THREADS) == threads && total(work->taken, STEPS) == 0;
}

static void threads_work_after_sleep_and_after_a_fork(void)
{
    job work;
    REQUIRE(!open_job(&work, THREADS));
    for (int round = 0; round < 8; round++) {
        CHECK(all_threads_meet(&work));
        for (int i = 0; i < 4 * round; i++)
            pause_briefly();
        const pid_t child = fork();
        if (child == 0) {
            alarm(60);
            const int met = round % 2 || all_threads_meet(&work);
            furrow_context_free(work.pool.context);
            _exit(!met);
        }
        int status = 1;
        CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    }
    furrow_context_free(work.pool.context);
}

static fw_status slow_step(void *data, size_t index, size_t thread)
{
    (void)data;
    (void)index;
    (void)thread;
    pause_briefly();
    return FURROW_OK;
}

static fw_status endless_step(void *data, size_t index, size_t thread)
{
    (void)index;
    (void)thread;
    return fw_parallel(((job *)data)->pool.context, SIZE_MAX, 1e30, slow_step, data);
}

static void inner_loops_are_cancelled_on_every_thread(void)
{
    for (size_t threads = 1; threads <= THREADS; threads++) {
        job work;
        REQUIRE(!open_job(&work, threads));
        work.cancel_at = 20;
        CHECK(fw_parallel(work.pool.context, STEPS, COSTLY, endless_step, &work) ==
              FURROW_CANCELLED);
        CHECK(work.reports == 20 && work.misplaced == 0);
        CHECK_CONTAINS(furrow_message(work.pool.context), "cancelled");
        furrow_context_free(work.pool.context);
    }
}

/* The last thread never ends by itself, and the others do once it has begun. */
static fw_status uneven_step(void *data, size_t index, size_t thread)
{
    FW_TRY(meet_step(data, index, thread));
    return thread + 1 == furrow_threads(((job *)data)->pool.context)
               ? endless_step(data, index, thread)
               : FURROW_OK;
}

static void a_helper_s_long_step_is_cancelled(void)
{
    job work;
    REQUIRE(!open_job(&work, 2));
    work.cancel_at = 2;
    fw_context *const context = work.pool.context;
    CHECK(fw_parallel(context, furrow_threads(context), 1e7, uneven_step, &work) ==
          FURROW_CANCELLED);
    CHECK(work.reports == 2 && work.misplaced == 0);
    furrow_context_free(context);
}

static void the_environment_rations_threads(void)
{
    const size_t three = fw_threads_available(3);
    REQUIRE(!unsetenv("OMP_NUM_THREADS"));
    const size_t cores = fw_threads_available(0);
    REQUIRE(!setenv("OMP_NUM_THREADS", " 3,2", 1));
    CHECK(fw_threads_available(0) == three && fw_threads_available(1) == 1);
    REQUIRE(!setenv("OMP_NUM_THREADS", "99999999999999999999999", 1));
    CHECK(fw_threads_available(0) == fw_threads_available(SIZE_MAX));
    REQUIRE(!setenv("OMP_NUM_THREADS", "-1", 1));
    CHECK(cores >= 1 && fw_threads_available(0) == cores);
}

int main(void)
{
    alarm(120); /* a fault here is likely to hang */
    RUN(every_step_is_taken_once);
    RUN(threads_work_after_sleep_and_after_a_fork);
    RUN(inner_loops_are_cancelled_on_every_thread);
    RUN(a_helper_s_long_step_is_cancelled);
    RUN(the_environment_rations_threads);
    return finish();
}
