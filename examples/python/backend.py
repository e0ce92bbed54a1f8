"""What pip calls to build a wheel (PEP 517): furrow.py as a package that carries the library."""

from __future__ import annotations

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import NoReturn

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

METADATA = """Metadata-Version: 2.1
Name: furrow
Version: {version}
Summary: Waves scattered by a periodic surface with a local defect
Requires-Python: >=3.9
Requires-Dist: numpy >=1.21
Provides-Extra: scipy
Requires-Dist: scipy ; extra == "scipy"
"""

WHEEL = """Wheel-Version: 1.0
Generator: furrow
Root-Is-Purelib: false
Tag: {tag}
"""


class UnsupportedOperation(Exception):
    """Tells the caller to build the wheel straight from this folder."""


def read_version() -> str:
    header = ROOT / "include/furrow.h"
    found = header.exists() and re.search('#define FURROW_VERSION "(.*)"', header.read_text())
    if not found:
        raise SystemExit(f"{header} is missing: install from a whole copy of Furrow's sources")
    return found[1]


def build_library(version: str) -> tuple[str, bytes]:
    """The shared library's name and bytes, built in a folder of its own."""
    major = version.split(".")[0]
    name = f"libfurrow.{major}.dylib" if sys.platform == "darwin" else f"libfurrow.so.{major}"
    make = [os.environ.get("MAKE", "make"), "-s", f"-j{min(os.cpu_count() or 1, 8)}"]
    # make cannot build in a folder whose name has spaces or the like.
    usable = re.fullmatch(r"[\w./-]+", tempfile.gettempdir())
    with tempfile.TemporaryDirectory(dir=None if usable else "/tmp") as folder:
        subprocess.run([*make, f"BUILD={folder}", "shared"], cwd=ROOT, check=True)
        library = Path(folder, name)
        if not library.exists():
            raise SystemExit("this compiler cannot make the shared library: set CC to another")
        return name, library.read_bytes()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    version = read_version()
    tag = "py3-none-" + re.sub("[-.]", "_", sysconfig.get_platform())
    library_name, library = build_library(version)
    about = f"furrow-{version}.dist-info"
    files = {
        "furrow/__init__.py": (HERE / "furrow.py").read_bytes(),
        "furrow/py.typed": b"",
        f"furrow/{library_name}": library,
        f"{about}/METADATA": METADATA.format(version=version).encode(),
        f"{about}/WHEEL": WHEEL.format(tag=tag).encode(),
    }
    record = "".join(record_line(*file) for file in files.items()) + f"{about}/RECORD,,\n"
    files[f"{about}/RECORD"] = record.encode()
    wheel_name = f"furrow-{version}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16  # a plain file that all may read
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: object = None) -> NoReturn:
    raise UnsupportedOperation("the source archive is the whole project's: run make dist")
