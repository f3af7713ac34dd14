"""What pip calls to build the package (PEP 517).

CMake does the work, with the system's libraries. The rest is so little that pip need not download anything.
"""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from io import BytesIO
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOURCES = [
    "CMakeLists.txt",
    "LICENSE",
    "README.md",
    "pyproject.toml",
    "cmake",
    "docs",
    "encodings",
    "include",
    "python",
    "scripts",
    "src",
]
VERSION = re.findall(r"project\(haven VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))[0]


def metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {VERSION}",
        f"Summary: {project['description']}",
        f"License: {project['license']['text']}",
        f"Requires-Python: {project['requires-python']}",
    ]
    for extra, needs in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "".join(f"{line}\n" for line in lines).encode()


def build_package() -> dict[str, bytes]:
    """Its files, by their names in the wheel."""
    # Within the tree, a compiler cache sees the same relative paths in each build.
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT if os.access(ROOT, os.W_OK) else None) as folder:
        generator = ["-G", "Ninja"] if shutil.which("ninja") else []
        configure = [
            "cmake",
            "-S",
            str(ROOT),
            "-B",
            folder,
            "-DHAVEN_PYTHON=ON",
            f"-DPython_EXECUTABLE={sys.executable}",
        ]
        if not shutil.which("cmake") or subprocess.run(configure + generator, check=False).returncode != 0:
            sys.exit("haven: the build needs the packages that scripts/setup.sh lists as python_packages")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        subprocess.run(["cmake", "--build", folder, "--target", "haven_python", "--parallel", jobs], check=True)
        return {f"haven/{file.name}": file.read_bytes() for file in sorted(Path(folder, "python/haven").iterdir())}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    interpreter = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{interpreter}-{interpreter}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    about = f"haven-{VERSION}.dist-info"
    files = build_package() | {
        f"{about}/METADATA": metadata(),
        f"{about}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{about}/WHEEL": f"Wheel-Version: 1.0\nGenerator: haven\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
    }
    record = ""
    for path, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        record += f"{path},sha256={digest},{len(content)}\n"
    files[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()
    name = f"haven-{VERSION}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    top = f"haven-{VERSION}"
    with tarfile.open(Path(sdist_directory, f"{top}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(
                ROOT / source, f"{top}/{source}", filter=lambda entry: None if "__pycache__" in entry.name else entry
            )
        about = tarfile.TarInfo(f"{top}/PKG-INFO")
        about.size = len(metadata())
        archive.addfile(about, BytesIO(metadata()))
    return f"{top}.tar.gz"
