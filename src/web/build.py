"""Compile the kernel to `site/gairai.wasm`. Run it after a change to the kernel; a test fails until then.

pip install ziglang && python src/web/build.py
"""

import hashlib
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
NATIVE = _ROOT / "src/native"
HEADERS = _ROOT / "build/web"  # always the same place, so that Zig compiles only what has changed
MODULE = _ROOT / "src/web/site/gairai.wasm"
NOTICES = MODULE.with_name("libraries.txt")
STAMP = _ROOT / "src/web/sources.sha256"

ZIG = (sys.executable, "-m", "ziglang")
_CALLED = "gairai_open_memory gairai_decode gairai_annotate gairai_error gairai_free malloc free"
_FLAGS = (
    *("-target", "wasm32-wasi", "-mexec-model=reactor", "-std=c++17", "-O2", "-s"),
    *("-fno-exceptions", "-fno-rtti", "-fno-c++-static-destructors", "-Wl,-z,stack-size=1048576"),
    *(f"-Wl,--export={name}" for name in _CALLED.split()),
)
# The licences of the libraries that Zig links in. That of libc++ asks for no notice in a compiled program.
_LICENCES = {"Zig": "LICENSE", "wasi-libc": "lib/libc/wasi/LICENSE-MIT", "musl": "lib/libc/musl/COPYRIGHT"}
# It varies with the Python that writes it, so the digest covers generate.py in its place.
_UNICODE_TABLES = "unicode_tables.h"


def library_files(*suffixes: str) -> list[Path]:
    """The sources of the C library: all but Python's binding, and the aligner, which only training calls."""
    found = (path for suffix in suffixes for path in NATIVE.rglob(f"*{suffix}"))
    needed = (path for path in found if path.parent != NATIVE / "python" and path.stem != "align")
    return sorted(needed, key=Path.as_posix)


def generate_headers(folder: Path) -> list[Path]:
    subprocess.run([sys.executable, "-S", NATIVE / "generate.py", folder], check=True)
    return sorted(folder.rglob("*.h"))


def digest(headers: list[Path]) -> str:
    """Of all that the module is made from."""
    total = hashlib.sha256(" ".join(_FLAGS).encode())
    for path in *library_files(".cc", ".h", ".py"), *headers:
        if path.name != _UNICODE_TABLES:
            total.update(f"\0{path.name}\0{path.read_text('utf-8')}".encode())
    return total.hexdigest() + "\n"


def main() -> None:
    stamp = digest(generate_headers(HEADERS))
    sources = [path.relative_to(NATIVE).as_posix() for path in library_files(".cc")]
    if subprocess.run([*ZIG, "c++", *_FLAGS, "-I", HEADERS, *sources, "-o", MODULE], cwd=NATIVE).returncode:
        sys.exit(f"{MODULE.name} did not compile")
    MODULE.chmod(0o644)
    notices = [f"{name}:\n\n{(files('ziglang') / at).read_text('utf-8')}" for name, at in _LICENCES.items()]
    NOTICES.write_text("\n".join(notices), "utf-8")
    STAMP.write_text(stamp, "ascii")


if __name__ == "__main__":
    main()
