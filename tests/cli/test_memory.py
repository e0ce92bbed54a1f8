"""What a run really holds under a memory limit. Run by .ci/checks/program.sh."""

import os
import resource
import subprocess
from pathlib import Path

import pytest

FURROW = os.environ["FURROW"]
SCRATCH = str(Path("examples/scratch.case").resolve())
WOOD = str(Path("examples/wood-anomaly.case").resolve())
MEGABYTE = 1 << 20


def measure(folder, *arguments):
    """The exit code, the messages and the largest resident size in MB."""
    # A child of Python starts out with Python's size, which one more fork leaves behind.
    timed = ["/usr/bin/time", "-q", "-o", "size", "-f", "%M", FURROW, *arguments]
    done = subprocess.run(timed, cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stderr, int((folder / "size").read_text()) / 1024


@pytest.mark.parametrize(
    "name, resolution, limit, code",
    [("b.npy", "3000x1500", 100, 0), ("b.png", "3000x1500", 200, 1), ("b.png", "2000x1000", 130, 0)],
)
def test_maps_and_pictures_stay_within_the_limit(tmp_path, name, resolution, limit, code):
    options = ["--field", name, "--resolution", resolution, f"--memory-limit={limit}M"]
    found, messages, size = measure(tmp_path, "solve", SCRATCH, "--set=tolerance=1e-3", *options)
    assert found == code, messages
    assert size < limit
    assert code == 0 or "the field map needs at least" in messages


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA, resource.RLIMIT_RSS])
def test_the_default_follows_the_limits_of_the_process(tmp_path, kind):
    done = subprocess.run(
        [FURROW, "solve", SCRATCH, "--field=b.npy", "--resolution=5000x4000"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(kind, (200 * MEGABYTE, 200 * MEGABYTE)),
    )
    assert done.returncode == 1 and "the memory limit is 179.5 MB" in done.stderr
    assert not done.stdout


def test_threads_that_outgrow_the_limit_change_nothing(tmp_path):
    """The first point is small, so all threads start; the later ones fit only one at a time."""
    sweep = ["sweep", WOOD, "--set=tolerance=1e-3", "--vary=wavelength=2,0.05,0.051,0.052,0.053"]
    code, messages, _ = measure(tmp_path, *sweep, "--threads=1", "--out=one.csv")
    assert code == 0
    limit = 2 * float(messages.split("peak memory ")[1].split()[0]) + 4
    options = ["--threads=4", f"--memory-limit={limit}M", "--out=four.csv"]
    code, messages, size = measure(tmp_path, *sweep, *options)
    assert code == 0 and size < limit + 6, messages
    assert (tmp_path / "four.csv").read_bytes() == (tmp_path / "one.csv").read_bytes()
