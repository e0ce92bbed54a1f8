"""The output formats, read by their usual readers. Run by .ci/checks/program.sh."""

import ctypes
import json
import os
import subprocess
import xml.etree.ElementTree as xml
import zlib

import meshio
import numpy as np
import pandas
import pytest
from PIL import Image

CASE = """
param depth = 0.15
period = 1.5
wavelength = 0.64
surface = depth * cos(2*pi*x/1.5)
defect = -0.3 * cos(pi*x/1.2)^4
defect_range = -0.6, 0.6
incident = plane
angle = 26
probe = 0, 0; -2.5, 0.25; 3, 2
far_field = -20, 35
"""
GRID = ["--window", "-4:4,-0.5:2.5", "--resolution", "321x121"]
SOLID = 203  # its grey


def run(folder, *arguments, code=0):
    done = subprocess.run([os.environ["FURROW"], *arguments], cwd=folder, capture_output=True)
    assert done.returncode == code, done.stderr
    return done.stdout


def surface(x):
    dent = np.where(abs(x) < 0.6, -0.3 * np.cos(np.pi * x / 1.2) ** 4, 0)
    return 0.15 * np.cos(2 * np.pi * x / 1.5) + dent


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    (folder / "a.case").write_text(CASE)
    files = [f"--field=a.{kind}" for kind in ("npy", "csv", "vtu", "png")]
    others = ["--mesh=mesh.vtu", "--plot=a.svg", "--part=total", "--json"]
    (folder / "a.json").write_bytes(run(folder, "solve", "a.case", *GRID, *files, *others))
    return folder


def test_npy_agrees_with_the_probes(folder):
    field = np.load(folder / "a.npy")
    x, z, u = field["x"], field["z"], field["u"]
    assert u.shape == (121, 321) and u.dtype == np.complex128
    for probe in json.loads((folder / "a.json").read_text())["probes"]:
        value = u[list(z).index(probe["z"]), list(x).index(probe["x"])]
        assert abs(value - complex(probe["re"], probe["im"])) < 2e-6
    clearance = z[:, None] - surface(x)
    assert np.isnan(u[clearance < -1e-6]).all() and np.isfinite(u[clearance > 1e-6]).all()


def test_csv_holds_the_same_numbers(folder):
    field = np.load(folder / "a.npy")
    table = pandas.read_csv(folder / "a.csv", float_precision="round_trip")
    np.testing.assert_array_equal(table.re, field["u"].real.ravel())
    np.testing.assert_array_equal(table.im, field["u"].imag.ravel())
    np.testing.assert_array_equal(table.x, np.tile(field["x"], 121))
    np.testing.assert_array_equal(table.z, np.repeat(field["z"], 321))


def signed_areas(mesh, kind):
    x, z, _ = np.moveaxis(mesh.points[mesh.cells_dict[kind]], -1, 0)
    return (x * np.roll(z, -1, 1) - z * np.roll(x, -1, 1)).sum(1) / 2


def test_vtu_holds_the_same_numbers(folder):
    field, grid = np.load(folder / "a.npy"), meshio.read(folder / "a.vtu")
    np.testing.assert_array_equal(grid.point_data["re"], field["u"].real.ravel())
    np.testing.assert_array_equal(grid.point_data["im"], field["u"].imag.ravel())
    np.testing.assert_allclose(grid.point_data["magnitude"], abs(field["u"]).ravel())
    np.testing.assert_array_equal(grid.points[:, 1], np.repeat(field["z"], 321))
    np.testing.assert_allclose(signed_areas(grid, "quad"), 0.025**2)
    assert np.isfinite(grid.point_data["re"][grid.cells_dict["quad"]]).all()


def test_mesh_fills_the_cells_above_the_surface(folder):
    mesh = meshio.read(folder / "mesh.vtu")
    x, z, _ = mesh.points.T
    assert (z > surface(x) - 1e-6).all()
    along = np.linspace(x.min(), x.max(), 10001)
    area = np.mean(z.max() - surface(along)) * np.ptp(x)
    assert abs(abs(signed_areas(mesh, "triangle")).sum() - area) < 0.1 * area


def test_png_shows_the_field_at_true_aspect(folder):
    subprocess.run(["pngcheck", "-q", folder / "a.png"], check=True)
    assert (folder / "a.png").stat().st_size < 400_000
    image = Image.open(folder / "a.png")
    dark = np.asarray(image.convert("L")) < 40
    top, bottom = np.flatnonzero(dark.sum(1) > 1200)[[0, -1]]
    left, right = np.flatnonzero(dark[top:bottom].all(0))[:2]
    assert (right - left - 1, bottom - top - 1) == (1200, 450)

    field = np.load(folder / "a.npy")
    inner = np.s_[2:-2, 2:-2]
    rows = (bottom - (field["z"] + 0.5) * 150).astype(int)
    columns = (left + 1 + (field["x"] + 4) * 150).astype(int)
    levels = np.asarray(image)[np.ix_(rows, columns)][inner]
    greys = np.asarray(image.convert("L"))[np.ix_(rows, columns)][inner]
    real = field["u"].real[inner] / np.nanmax(abs(field["u"].real))
    above = np.broadcast_to(field["z"][:, None] > 0.2, (121, 321))[inner]
    assert abs(levels[above] / 80 - 1 - real[above]).max() < 0.06
    assert (greys[0] == SOLID).all()


def lightness(colours):
    """CIE L*, so that the maps are judged in another space than they were made in."""
    coded = colours / 255
    linear = np.where(coded < 0.04045, coded / 12.92, ((coded + 0.055) / 1.055) ** 2.4)
    luminance = linear @ [0.2126, 0.7152, 0.0722]
    return np.where(luminance > 0.008856, 116 * np.cbrt(luminance) - 16, 903.3 * luminance)


@pytest.mark.parametrize("show", ["real", "magnitude"])
def test_colour_maps_change_lightness_evenly(folder, show):
    run(folder, "solve", "a.case", "--field=map.png", "--show", show, "--resolution=2000x20")
    palette = np.reshape(Image.open(folder / "map.png").getpalette(), (-1, 3))
    steps = np.diff(lightness(palette[:161:8]))
    if show == "real":
        steps[10:] *= -1
    assert 0.7 * steps.mean() < steps.min() and steps.max() < 1.3 * steps.mean()


@pytest.mark.parametrize("window", ["0:100,0:0.01", "0:0.01,-5:5", "0:1,-9:-8", "1e3:1e3+1,5:6"])
def test_odd_windows_give_a_picture(folder, window):
    run(folder, "solve", "a.case", "--field=odd.png", "--field=odd.vtu", "--window", window)
    Image.open(folder / "odd.png").load()
    assert len(meshio.read(folder / "odd.vtu").cells) == 1


def test_vtu_without_a_whole_quadrilateral_opens(folder):
    run(folder, "solve", "a.case", "--field=few.vtu", "--resolution=2x2")
    assert len(meshio.read(folder / "few.vtu").point_data["re"]) == 4


def test_sweep_loads_as_it_is(folder):
    varied = ["--vary", "angle=26,95,-10", "--vary", "depth=0.15,0.1"]
    run(folder, "sweep", "a.case", *varied, "--out=s.csv", "--plot=s.svg", code=3)
    table = pandas.read_csv(folder / "s.csv", float_precision="round_trip")
    assert table.re.dtype == np.float64 and table.sweep.nunique() == 1
    assert list(table[table.status == "failed"].angle) == [95, 95]
    first, result = table[table.point == 1], json.loads((folder / "a.json").read_text())
    items = result["probes"] + result["orders"] + result["far_field"]
    assert list(first.re) == [item["re"] for item in items]
    np.testing.assert_allclose(table.groupby("point").efficiency.sum()[[1, 3, 4, 6]], 1, atol=1e-5)
    for plot in ("a.svg", "s.svg"):
        assert "efficiency" in xml.parse(folder / plot).getroot().itertext()
        subprocess.run(["rsvg-convert", plot, "-o", "plot.png"], cwd=folder, check=True)


def test_zlib_reads_what_deflate_writes():
    compress = ctypes.CDLL(os.environ["DEFLATE"]).zlib_compress
    compress.restype = ctypes.c_void_p
    random = np.random.default_rng(1)
    fibonacci = [1, 2]  # such counts make the deepest Huffman tree
    while len(fibonacci) < 22:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    samples = [b"", b"a", bytes(12), bytes(300_000), random.bytes(65536), random.bytes(200_000)]
    samples.append(
        random.permutation(np.repeat(np.arange(22, dtype=np.uint8), fibonacci)).tobytes()
    )
    samples += [random.bytes(n) * 2 for n in [*range(1, 270), 4096, 32767, 32768, 32769]]
    for data in samples:
        size = ctypes.c_size_t()
        packed = compress(data, ctypes.c_size_t(len(data)), ctypes.byref(size))
        assert zlib.decompress(ctypes.string_at(packed, size.value)) == data
        assert size.value < 1.01 * len(data) + 200
