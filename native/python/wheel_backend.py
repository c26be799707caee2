"""Builds the wheel (PEP 517): the package, and in it the folder that the script `bundle` lays out."""

from __future__ import annotations

import base64
import csv
import hashlib
import io
import platform
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent.parent


class UnsupportedOperation(Exception):
    """PEP 517's way to say that there is no source distribution."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the wheel is built from the whole repository: use pip wheel, or build --wheel")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    if sys.platform not in ("linux", "darwin"):
        sys.exit(f"pnmimo's Python package is for Linux and macOS, and this is {sys.platform}")
    if not (CHECKOUT / "pom.xml").is_file():
        sys.exit(f"{HERE} is not inside pnmimo's repository: build it there, with pip 21.3 or later")
    pom = ElementTree.parse(CHECKOUT / "pom.xml")
    version, summary = pom.findtext("{*}version"), pom.findtext("{*}description")
    tag, info = f"py3-none-{_platform_tag()}", f"pnmimo-{version}.dist-info"
    texts = {
        "METADATA": f"Metadata-Version: 2.1\nName: pnmimo\nVersion: {version}\nSummary: {summary}\n"
        "Requires-Python: >=3.9\nRequires-Dist: numpy>=1.21\n",
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: pnmimo\nRoot-Is-Purelib: false\nTag: {tag}\n",
        "entry_points.txt": "[console_scripts]\npnmimo = pnmimo_command:main\n",
    }
    sources = [HERE / "pnmimo_command.py", HERE / "pnmimo/py.typed", *HERE.glob("pnmimo/*.py")]
    files = {source.relative_to(HERE).as_posix(): source for source in sources}
    name = f"pnmimo-{version}-{tag}.whl"
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, info).mkdir()
        bundle = [HERE / "bundle", Path(scratch, "pnmimo/bundle"), Path(scratch, info)]
        if subprocess.run(bundle, check=False).returncode != 0:
            sys.exit("pnmimo: the build failed")
        for file, text in texts.items():
            Path(scratch, info, file).write_text(text, encoding="utf-8")
        for folder in ("pnmimo", info):
            made = (file for file in sorted(Path(scratch, folder).rglob("*")) if file.is_file())
            files.update({file.relative_to(scratch).as_posix(): file for file in made})
        _write(Path(wheel_directory, name), files, f"{info}/RECORD")
    return name


def _platform_tag() -> str:
    if sys.platform == "darwin":
        # Not Python's own, which may promise two architectures.
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


def _write(wheel: Path, files: dict[str, Path], record_name: str) -> None:
    record = io.StringIO()
    rows = csv.writer(record, lineterminator="\n")
    with zipfile.ZipFile(wheel, "w") as archive:

        def add(name: str, content: bytes, executable: bool = False) -> None:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if executable else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)

        for name, file in files.items():
            content = file.read_bytes()
            add(name, content, executable=file.stat().st_mode & 0o100 != 0)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
            rows.writerow([name, f"sha256={digest}", len(content)])
        rows.writerow([record_name, "", ""])
        add(record_name, record.getvalue().encode())
