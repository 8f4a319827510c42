"""The notices and the signing, which need no build."""

import importlib
import struct
import sys
import zipfile
from pathlib import Path

import pytest

from tdvrp.roads.osrm.graph import osrm_folder

PACKAGING = Path(__file__).parents[2] / "packaging"
CERTIFICATE_SIZE = 64 + 24 + 148  # where a 64-bit program's header gives it
SIGNER = f"""
import sys
with open(sys.argv[1], "r+b") as file:
    file.seek({CERTIFICATE_SIZE})
    file.write(b"S")
"""


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING)
    return importlib.import_module


@pytest.fixture
def notices(script, monkeypatch):
    module = script("notices")
    # Only a machine that builds need have these.
    monkeypatch.setattr(module, "_LAUNCHER", ())
    monkeypatch.setattr(module, "_python_licence", lambda: "")
    return module


def sections(text):
    parts = text.split("=" * 100 + "\n")
    return {title.split()[0]: body for title, body in zip(parts[1::2], parts[2::2], strict=True)}


@pytest.mark.skipif(osrm_folder() is None, reason="osrm-bindings needs Python 3.12")
def test_the_notices_hold_what_the_wheels_have_compiled_in(notices):
    found = sections(notices.notices(["osrm", "osmium", "highspy", "python_calamine"]))
    owners = {
        "oneTBB": "Intel",
        "Lua": "PUC-Rio",
        "sol2": "ThePhD",
        "libarchive": "Tim Kientzle",
        "Expat": "Thai Open Source",
        "Zstandard": "Meta Platforms",
        "LZ4": "Yann Collet",
        "calamine": "Johann Tuffe",
        "encoding_rs": "WHATWG",
        "pyo3": "Apache License",
        "Apache-2.0": "Grant of Patent License",
    }
    assert [name for name, owner in owners.items() if owner not in found.get(name, "")] == []
    assert {path.stem for path in (PACKAGING / "licences" / "libraries").iterdir()} <= set(found)


@pytest.mark.parametrize("terms", ["MIT", "MIT OR Apache-2.0 AND ISC", "Apache-2.0 WITH LLVM-exception"])
def test_a_new_crate_whose_licence_is_missing_stops_the_build(notices, terms):
    with pytest.raises(SystemExit, match=r"The crate novel .* has no licence text"):
        notices.crate_licence({"name": "novel", "licenses": [{"expression": terms}]})


def test_the_crates_of_the_command_lines_library_have_their_licences(notices):
    text = notices.notices(["pydantic_core"])
    assert "Used under the MIT licence" in text
    assert "Permission is hereby granted" in text and "UNICODE LICENSE V3" in text


def write_program(path, signature=b"\0"):
    header = bytearray(512)
    struct.pack_into("<I", header, 0x3C, 64)
    struct.pack_into("<H", header, 64 + 24, 0x20B)
    header[CERTIFICATE_SIZE : CERTIFICATE_SIZE + 1] = signature
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(header)
    return path


@pytest.fixture
def sign_with(tmp_path, monkeypatch):
    def use(source):
        (tmp_path / "my signer.py").write_text(source)
        monkeypatch.setenv("TDVRP_SIGN_COMMAND", f'"{sys.executable}" "{tmp_path / "my signer.py"}"')

    return use


def test_all_code_is_signed_before_it_is_wrapped_and_then_the_installer(script, sign_with, tmp_path, monkeypatch):
    wrap, folder, calls = script("wrap"), tmp_path / "dist" / "tdvrp", []
    ours = ["tdvrp-planner.exe", "_internal/osrm/bin/osrm-extract.exe", "_internal/a.pyd", "_internal/b.DLL"]
    for name in ours:
        write_program(folder / name)
    write_program(folder / "_internal/Qt6Core.dll", b"Q")
    (folder / "samples").mkdir()
    installer = write_program(folder.with_name(f"tdvrp-{wrap.VERSION}-setup.exe"))
    plugin = write_program(tmp_path / "NSIS" / "Plugins" / wrap._TARGET / "System.dll")
    (tmp_path / "build").mkdir()

    class Nsis:
        stdout = f"Defined symbols: NSISDIR={tmp_path / 'NSIS'},NSIS_VERSION=v3.10"

        def run(self, *_, **__):
            return self

        def call(self, arguments, env):
            calls.append((arguments, Path(env["NSISDIR"])))

    for name, value in {"FOLDER": folder, "DIST": folder.parent, "BUILD": tmp_path / "build"}.items():
        monkeypatch.setattr(wrap, name, value)
    monkeypatch.setattr(wrap, "subprocess", Nsis())
    monkeypatch.setattr(wrap.shutil, "which", lambda name: name)
    sign_with(SIGNER)
    wrap.main()
    with zipfile.ZipFile(next(folder.parent.glob("*.zip"))) as portable:
        marks = bytes(portable.read(f"tdvrp/{name}")[CERTIFICATE_SIZE] for name in [*ours, "_internal/Qt6Core.dll"])
    assert marks == b"SSSSQ"
    ((arguments, nsis_folder),) = calls
    assert f"-DSIGNING={PACKAGING.resolve() / 'signing.py'}" in arguments
    copy = nsis_folder / plugin.relative_to(tmp_path / "NSIS")
    assert [wrap.signing.is_signed(path) for path in (installer, copy, plugin)] == [True, True, False]


@pytest.mark.parametrize("source", ["pass", f"{SIGNER}\nsys.exit(2)"], ids=["does nothing", "fails"])
def test_a_file_that_is_left_unsigned_stops_the_build(script, sign_with, tmp_path, source):
    sign_with(source)
    with pytest.raises(SystemExit, match=r"a\.exe was not signed"):
        script("signing").sign([write_program(tmp_path / "a.exe")])


def test_without_a_command_nothing_is_signed(script, tmp_path, monkeypatch):
    monkeypatch.setenv("TDVRP_SIGN_COMMAND", "")
    program = write_program(tmp_path / "a.exe")
    script("signing").sign([program])
    assert not script("signing").is_signed(program)
