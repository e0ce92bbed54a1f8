"""Measure how well `furrow fit` recovers what is known. Run from the project's root after `make`.

    trial.py line [SEED]...       the resist line of the gallery, at a random width and height
    trial.py coverage [COUNT]     how often the truth lies within one and two reported deviations
    trial.py defect [SEED]...     a random smooth defect, from far fields with 1% noise
    trial.py magnitudes [SEED]... the same without phases
    trial.py examples             write the gallery's two data files

The data are solved at a tolerance far tighter than the fit's. Times are those of the processor.
"""
import csv
import json
import math
import os
import random
import resource
import subprocess
import sys
import tempfile

FURROW = os.environ.get("FURROW", "build/furrow")
LINE, DEFECT = "examples/fitting/resist-line.case", "examples/fitting/hidden-defect.case"
SPECTRA = ["--vary", "polarisation=te,tm", "--vary", "wavelength=420:780:19"]
FAR_FIELDS = ["--vary", "wavelength=2.3,1.15,0.62", "--vary", "angle=-50:50:5",
              "--set", "far_field=-80:80:17"]
LINE_NOISE = 0.002
SCRATCH = tempfile.TemporaryDirectory()
DATA = os.path.join(SCRATCH.name, "data.csv")


def sweep(case, *options):
    path = os.path.join(SCRATCH.name, "sweep.csv")
    subprocess.run([FURROW, "sweep", case, "--quiet", "--out", path, "--set", "tolerance=1e-7",
                    *options], check=True)
    with open(path) as file:
        rows = list(csv.DictReader(file))
    os.remove(path)
    return rows


def fit(case, free):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run([FURROW, "fit", case, "--data", DATA, "--free", free, "--json", "--quiet"],
                         stdout=subprocess.PIPE)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return json.loads(run.stdout), sum(after[:2]) - sum(before[:2])


def spectra(width, tall, grid):
    rows = sweep(LINE, "--set", f"width={width}", "--set", f"tall={tall}", *grid)
    return [row for row in rows if row["quantity"] == "order" and row["order"] == "0"]


def write_spectra(path, rows, draws):
    with open(path, "w") as file:
        print("polarisation,wavelength,quantity,order,efficiency,deviation", file=file)
        for row in rows:
            value = draws.gauss(float(row["efficiency"]), LINE_NOISE)
            print(f"{row['polarisation']},{row['wavelength']},order,0,{value:.5f},{LINE_NOISE}",
                  file=file)


def far_fields(shape):
    rows = sweep(DEFECT, "--set", f"defect={shape}", *FAR_FIELDS)
    return [row for row in rows if row["quantity"] == "far_field"]


def write_far_fields(path, rows, draws, columns=("re", "im")):
    """Each number's noise is 1% of the root mean square magnitude at its wavelength and angle."""
    with open(path, "w") as file:
        print("wavelength,angle,quantity,direction", *columns, "deviation", sep=",", file=file)
        for row in rows:
            squares = [float(other["magnitude"]) ** 2 for other in rows
                       if other["point"] == row["point"]]
            noise = float(f"{0.01 * math.sqrt(sum(squares) / len(squares)):.3g}")
            values = [f"{draws.gauss(float(row[column]), noise):.5f}" for column in columns]
            print(row["wavelength"], row["angle"], "far_field", row["direction"], *values, noise,
                  sep=",", file=file)


def random_shape(draws):
    """Three Gaussians in a window, which no finite sum of sines holds, up to 0.1 to 0.3 high."""
    bumps = " + ".join(f"{draws.uniform(-1, 1):.3f}*exp(-((x - {draws.uniform(-0.6, 0.6):.3f})"
                       f"/{draws.uniform(0.15, 0.4):.3f})**2)" for _ in range(3))
    shape = f"({bumps})*(1 - x**2)**2"
    largest = max(abs(height(shape, i / 100)) for i in range(-100, 101))
    return f"{draws.uniform(0.1, 0.3) / largest:.4f}*{shape}"


def height(shape, x):
    return eval(shape, {"exp": math.exp, "x": x})


def summary(result, seconds):
    return (f"misfit {result['misfit']:.2f}, {result['steps']} steps, {result['solves']} solves, "
            f"{seconds:.1f} s{'' if result['converged'] else ', NOT CONVERGED'}")


def try_lines(seeds):
    for seed in seeds or range(1, 6):
        draws = random.Random(seed)
        truth = {"width": round(draws.uniform(120, 180), 1), "tall": round(draws.uniform(160, 240), 1)}
        write_spectra(DATA, spectra(truth["width"], truth["tall"], SPECTRA), draws)
        result, seconds = fit(LINE, "width,tall")
        found = [f"{name} {each['value']:.2f} +- {each['deviation']:.2f} ({truth[name]})"
                 for name, each in result["parameters"].items()]
        print(f"seed {seed}:", ", ".join(found) + ",", summary(result, seconds), flush=True)


def try_coverage(counts):
    """With few wavelengths, so that it is quick."""
    count = counts[0] if counts else 200
    truth = {"width": 141.3, "tall": 208.6}
    rows = spectra(truth["width"], truth["tall"], SPECTRA[:3] + ["wavelength=480:780:3"])
    scores = {name: [] for name in truth}
    for seed in range(count):
        write_spectra(DATA, rows, random.Random(1000 + seed))
        for name, each in fit(LINE, "width,tall")[0]["parameters"].items():
            scores[name].append((each["value"] - truth[name]) / each["deviation"])
    for name, values in scores.items():
        one, two = (sum(abs(value) <= limit for value in values) / count for limit in (1, 2))
        print(f"{name}: {one:.1%} within one deviation (68.3% expected), {two:.1%} within two "
              f"(95.4%); mean error {sum(values) / count:+.2f} deviations")


def try_defects(seeds, columns=("re", "im")):
    for seed in seeds or range(1, 6):
        draws = random.Random(seed)
        shape = random_shape(draws)
        write_far_fields(DATA, far_fields(shape), draws, columns)
        result, seconds = fit(DEFECT, "defect")
        samples = [(each["height"], height(shape, each["x"]), each["deviation"])
                   for each in result["defect"]]
        error = math.sqrt(sum((found - true) ** 2 for found, true, _ in samples) /
                          sum(true ** 2 for _, true, _ in samples))
        covered = sum(abs(found - true) <= 2 * deviation for found, true, deviation in samples)
        print(f"seed {seed}: height {max(abs(true) for _, true, _ in samples):.2f}, L2 error "
              f"{error:.2%}, {covered / len(samples):.0%} within two deviations,",
              summary(result, seconds), flush=True)


def write_examples(_):
    write_spectra("examples/fitting/resist-line.csv", spectra(128, 231, SPECTRA), random.Random(0))
    shape = "(0.16*exp(-((x + 0.35)/0.25)**2) - 0.22*exp(-((x - 0.3)/0.2)**2))*(1 - x**2)**2"
    write_far_fields("examples/fitting/hidden-defect.csv", far_fields(shape), random.Random(0))


TRIALS = {"line": try_lines, "coverage": try_coverage, "defect": try_defects,
          "magnitudes": lambda seeds: try_defects(seeds, ("magnitude",)), "examples": write_examples}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TRIALS:
        sys.exit(__doc__)
    TRIALS[sys.argv[1]]([int(word) for word in sys.argv[2:]])
