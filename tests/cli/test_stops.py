"""Runs that are killed, interrupted or short of memory. Run by .ci/checks/program.sh."""

import itertools
import os
import pty
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

FURROW = os.environ["FURROW"]
WOOD = str(Path("examples/wood-anomaly.case").resolve())
SCRATCH = str(Path("examples/scratch.case").resolve())


def wait_for(condition, process):
    while not condition() and process.poll() is None:
        time.sleep(0.001)


def test_a_sweep_survives_many_kills(tmp_path):
    sweep = [
        FURROW,
        "sweep",
        WOOD,
        "--vary=angle=0:80:1500",
        "--vary=depth=0.1,0.2",
        "--quiet",
        "--out",
    ]
    whole, broken = tmp_path / "whole.csv", tmp_path / "broken.csv"
    subprocess.run([*sweep, whole], check=True)
    broken.touch()
    draw, stops = random.Random(1), 0
    for size in sorted(draw.randrange(whole.stat().st_size) for _ in range(30)):
        process = subprocess.Popen([*sweep, broken])
        wait_for(lambda: broken.stat().st_size > size, process)
        process.send_signal(draw.choice([signal.SIGKILL, signal.SIGTERM]))
        stops += process.wait() < 0
        assert whole.read_bytes().startswith(broken.read_bytes())
    subprocess.run([*sweep, broken], check=True)
    assert stops >= 10 and broken.read_bytes() == whole.read_bytes()


ENDINGS = ["SIGINT", "SIGHUP", "SIGUSR2", "SIGVTALRM", "SIGPROF", "SIGABRT", "SIGSEGV", "SIGRTMIN"]


def start_plainly(number):
    signal.signal(number, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


@pytest.mark.parametrize("name", ENDINGS)
def test_a_signal_leaves_the_old_file(tmp_path, name):
    number = getattr(signal, name)
    (tmp_path / "u.csv").write_text("old")
    process = subprocess.Popen(
        [FURROW, "solve", WOOD, "--field=u.csv", "--resolution=1000x500"],
        cwd=tmp_path,
        preexec_fn=lambda: start_plainly(number),
    )
    large = ["find", tmp_path, "-name", ".furrow-*", "-size", "+8"]
    wait_for(lambda: subprocess.run(large, capture_output=True).stdout, process)
    process.send_signal(number)
    assert process.wait() == -number
    assert os.listdir(tmp_path) == ["u.csv"] and (tmp_path / "u.csv").read_text() == "old"


def test_a_terminal_shows_the_time_left(tmp_path):
    ours, theirs = pty.openpty()
    command = [FURROW, "sweep", WOOD, "--vary=depth=0.1:0.2:1000000", "--out", tmp_path / "a.csv"]
    process = subprocess.Popen(command, stderr=theirs)
    os.close(theirs)
    shown = os.read(ours, 1000).decode()
    process.kill()
    process.wait()
    assert shown.startswith("\rpoint ") and " of 1000000, " in shown and " left" in shown


FILES = ["--field=a.png", "--field=a.npy", "--window=-1:1,0:0.1", "--resolution=9", "--mesh=a.vtu"]
FILES += ["--scene=scene.svg", "--derivative=angle"]
SWEEP = [
    "sweep",
    WOOD,
    "--vary=angle=0,10",
    "--vary=depth=0.1:0.2:2",
    "--vary=boundary=neumann",
    "--threads=1",
    "--plot-as=map",
    "--out=a.csv",
    "--plot=a.svg",
]
MERGE = [
    "merge",
    str(Path("tests/fuzz/seeds/sweep/whole.csv").resolve()),
    "--out=a.csv",
    "--plot=a.svg",
]


@pytest.mark.parametrize(
    "command", [["solve", SCRATCH, "--set=tolerance=1e-2", *FILES, "--plot=a.svg"], SWEEP, MERGE]
)
def test_each_allocation_may_fail(tmp_path, command):
    """With the sanitizers, which turn a leak or a bad access into another exit code."""
    written = []
    for number in itertools.count(1):
        folder = tmp_path / str(number)
        folder.mkdir()
        settings = {
            "FAIL_AT": str(number),
            "ASAN_OPTIONS": "exitcode=99",
            "UBSAN_OPTIONS": "exitcode=99",
        }
        done = subprocess.run(
            [os.environ["FAILING_FURROW"], *command], cwd=folder, env=settings, capture_output=True
        )
        written.append({file.name: file.read_bytes() for file in folder.iterdir()})
        if b"no allocation failed" in done.stderr:
            break
        assert done.returncode == 1 and b"memory" in done.stderr, done.stderr
    assert done.returncode == 0 and number > 5
    for name, content in itertools.chain.from_iterable(files.items() for files in written):
        whole = written[-1][name]
        assert (
            whole.startswith(content) if command is SWEEP and name == "a.csv" else whole == content
        )
