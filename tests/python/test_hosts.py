"""The binding among processes, threads and signals. Run by .ci/checks/python.sh."""

import os
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import furrow
import pytest

CASE = "examples/scratch.case"
MIRROR = dict(period=1, wavelength=2, incident="plane", angle=0, tolerance=1e-2)

# `endless` would solve for minutes.
PRELUDE = f"""
import atexit, math, multiprocessing, os, signal, sys, threading, time
import furrow

def probe(angle, solver=None):
    return (solver or furrow.Solver(threads=2)).solve({CASE!r}, angle=angle).probes[0]

def endless(solver):
    solver.solve({CASE!r}, wavelength=0.05, defect_range=(-40, 40), defect="0.1*sin(x)^2")
"""


def run(tmp_path, code):
    """The output of a program, which must succeed and leave standard error empty."""
    script = tmp_path / "host.py"
    script.write_text(PRELUDE + textwrap.dedent(code))
    pipes = dict(stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    with subprocess.Popen([sys.executable, script], start_new_session=True, **pipes) as process:
        try:
            output, errors = process.communicate(timeout=30)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    assert (process.returncode, errors) == (0, "")
    return output.strip()


@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_a_pool_of_processes_after_a_solve(tmp_path, method):
    code = f"""
        shared = furrow.Solver(threads=2)

        def both(angle):
            return probe(angle), probe(angle, shared), furrow.solve({CASE!r}, angle=angle)

        if __name__ == "__main__":
            expected = [probe(angle, shared) for angle in (5, 10)]
            with multiprocessing.get_context({method!r}).Pool(2) as pool:
                found = pool.map(both, (5, 10))
            print([a == b == c.probes[0] == e for (a, b, c), e in zip(found, expected)])
    """
    assert run(tmp_path, code) == "[True, True]"


def test_a_fork_while_another_thread_solves(tmp_path):
    code = """
        solver = furrow.Solver(threads=2)
        threading.Thread(target=endless, args=[solver], daemon=True).start()
        time.sleep(0.3)
        if os.fork() == 0:
            try:
                probe(5, solver)
            except RuntimeError as error:
                print("forked" in str(error), abs(probe(5)) > 0)
        else:
            sys.exit(os.wait()[1])
    """
    assert run(tmp_path, code) == "True True"


def test_threads_with_their_own_solvers_or_a_shared_one():
    angles = range(0, 60, 10)
    expected = [furrow.solve(CASE, angle=angle).probes[0] for angle in angles]
    with ThreadPoolExecutor(3) as pool, furrow.Solver() as shared:
        for solve in (furrow.solve, shared.solve):
            assert list(pool.map(lambda a: solve(CASE, angle=a).probes[0], angles)) == expected


@pytest.mark.parametrize(
    "work",
    [
        "endless(solver)",
        "[probe(i % 50, solver) for i in range(10**6)]",
        "[solver.solve(%r, surface=lambda x: math.sin(math.pi*x/1.6)**2/9) for i in range(10**6)]"
        % CASE,
    ],
)
def test_an_exit_while_daemon_threads_solve(tmp_path, work):
    code = f"""
        def work(solver):
            {work}

        for _ in range(2):
            threading.Thread(target=work, args=[furrow.Solver(threads=2)], daemon=True).start()
        time.sleep(0.3)
        print("done")
    """
    assert run(tmp_path, code) == "done"


def test_solves_at_exit(tmp_path):
    code = """
        atexit.register(lambda: print(probe(5, solver) == expected))
        solver = furrow.Solver()
        expected = probe(5)
        threading.Timer(0.1, lambda: print(probe(5) == expected)).start()
    """
    assert run(tmp_path, code) == "True\nTrue"


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_solve_and_the_solver_goes_on(tmp_path, threads):
    code = f"""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        solver = furrow.Solver(threads={threads})
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            endless(solver)
        except KeyboardInterrupt:
            print(probe(5, solver) == probe(5))
    """
    assert run(tmp_path, code) == "True"


def test_no_interrupt_of_a_function_is_lost(tmp_path):
    code = f"""
        def surface(x):
            if not armed:
                armed.append(signal.setitimer(signal.ITIMER_REAL, 1e-4 + 3e-6 * trial))
            return 0.1 * math.cos(2 * math.pi * x)

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        solver, caught = furrow.Solver(), 0
        for trial in range(400):
            armed = []
            try:
                solver.solve(**{MIRROR}, surface=surface)
                time.sleep(0.1)
            except KeyboardInterrupt:
                caught += 1
        print(caught)
    """
    assert run(tmp_path, code) == "400"


@pytest.mark.parametrize("kind", [KeyError, StopIteration, GeneratorExit, SystemExit])
def test_any_exception_of_a_function_comes_out(kind):
    calls = []

    def surface(x):
        calls.append(x)
        if len(calls) == 40:
            raise kind("mine")
        return 0

    with furrow.Solver() as solver:
        with pytest.raises(kind, match="mine"):
            solver.solve(**MIRROR, surface=surface)
        assert len(calls) == 40
        assert solver.solve(**MIRROR, surface=surface).order(0).efficiency == pytest.approx(1)


def test_a_function_cannot_disturb_its_solver():
    with furrow.Solver() as solver:
        for disturb in (solver.close, lambda: solver.solve(CASE)):
            with pytest.raises(RuntimeError, match="middle of a call"):
                solver.solve(**MIRROR, surface=lambda x: disturb())
