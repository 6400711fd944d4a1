"""The kernel is compiled ahead for the web, and compiles for every desktop."""

import re
import runpy
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

build = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "src/web/build.py")))

# Linux on x86-64 is built and run by the other tests.
# How an object file begins, or for ELF how it names its processor.
TARGETS = {
    "aarch64-linux-gnu": (18, b"\xb7\0"),
    "aarch64-macos": (0, b"\xcf\xfa\xed\xfe\x0c\0\0\x01"),
    "x86_64-windows-gnu": (0, b"\x64\x86"),
}


def test_the_webassembly_module_is_not_stale(tmp_path):
    digest = build.digest(build.generate_headers(tmp_path))
    assert build.STAMP.read_text("ascii") == digest, "run python src/web/build.py"


@pytest.mark.parametrize("target", TARGETS)
def test_the_kernel_compiles(target, tmp_path):
    """Without optimizing or linking, and with the standard headers parsed once, which takes seconds."""
    build.generate_headers(tmp_path)
    sources = [path for path in build.NATIVE.rglob("*.cc") if path.parent.name != "python"]
    texts = [path.read_text("utf-8") for path in build.library_files(".h")]
    standard = sorted({line for text in texts for line in re.findall(r"#include <\w+>\n", text)})
    (tmp_path / "standard.h").write_text("".join(standard))

    def compiled(source, *flags):
        output = tmp_path / f"{source.parent.name}-{source.stem}.o"
        compiler = *build.ZIG, "c++", "-target", target, "-std=c++17", "-g0", "-fno-sanitize=undefined"
        subprocess.run([*compiler, *flags, source, "-o", output], check=True)
        return output

    # With -c, Zig would hand the precompiled header to the ELF linker.
    header = compiled(tmp_path / "standard.h", "-S", "-fpch-instantiate-templates", "-x", "c++-header")
    offset, signature = TARGETS[target]
    assert sources
    for source in sources:
        assert (
            compiled(source, "-c", "-I", tmp_path, "-include-pch", header)
            .read_bytes()[offset:]
            .startswith(signature)
        )
