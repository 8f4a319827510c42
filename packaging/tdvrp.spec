# What goes into the frozen folder. Run it through build.py.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

sys.path[:0] = [SPECPATH, str(Path(SPECPATH).parent)]
import branding
from notices import notices
from product import BUILD, ICON, NAME, PACKAGING, ROOT

from tdvrp.roads.osrm.graph import PROFILE_SCRIPTS, TOOLS, require_osrm, tool_path

# Each program's script, description, and whether it has a console.
PROGRAMS = {
    "tdvrp-planner": (ROOT / "main.py", NAME, False),
    "tdvrp": (PACKAGING / "console.py", f"{NAME} command line", True),
}
# Libraries import these only if they happen to be installed, or for features that the planner lacks.
UNUSED_MODULES = """
    IPython PIL _pytest cffi h5py hypothesis jinja2 matplotlib mypy numba.tests openpyxl pandas pkg_resources
    pyqtgraph.examples pyqtgraph.jupyter pyqtgraph.opengl pytest scipy setuptools tkinter yaml
    PySide6.QtDBus PySide6.QtNetwork PySide6.QtQml PySide6.QtQuick PySide6.QtTest PySide6.QtUiTools
""".split()
UNUSED_FILES = re.compile(
    r"PySide6/.*(translations/|opengl32sw|egldeviceintegrations/|generic/|imageformats/(lib)?q(icns|pdf|tga|tiff|wbmp)"
    r"|platforms/(lib)?q(direct2d|eglfs|linuxfb|minimal|vkkhr|vnc)|qgtk3|virtualkeyboard|Qt6(EglFS|Pdf|Qml|Quick|Virtual))"
    r"|pyqtgraph/(colors/maps|icons/peegee)/|numba/np/ufunc/(tbb|omp)pool",
    re.IGNORECASE,
)

binaries = [(str(tool_path(name)), "osrm/bin") for name in TOOLS]
# On Windows each of these looks only in its own folder, and PyInstaller would keep one copy of a shared DLL.
for library in ("highspy", "llvmlite", "numpy", "osmium", "osrm_bindings"):
    binaries += [(str(path), path.parent.name) for path in require_osrm().parent.glob(f"{library}.libs/*.dll")]
analysis = Analysis(
    [str(script) for script, _, _ in PROGRAMS.values()],
    pathex=[str(ROOT)],
    binaries=binaries,
    datas=[
        *collect_data_files("resources"),
        *collect_data_files("osrm", subdir="share/profiles", includes=["car.lua", "lib/*.lua"]),
        *((str(script), "tdvrp/roads/osrm") for script in PROFILE_SCRIPTS),
        *copy_metadata("numba"),
    ],
    excludes=UNUSED_MODULES,
    # Compiled kernels are kept under a hash of these sources and of numba's version.
    module_collection_mode={"tdvrp.solver.kernels": "pyz+py", "tdvrp.solver.paper": "pyz+py"},
)
files = [
    (name, source, kind)
    for name, source, kind in analysis.binaries + analysis.datas
    if not UNUSED_FILES.search(Path(source if kind == "SYMLINK" else name).as_posix())
]

modules = [name.partition(".")[0] for name, _, _ in analysis.pure] + [Path(name).parts[0] for name, _, _ in files]
(BUILD / "notices.txt").write_text(notices(modules), encoding="utf-8")
branding.write_icon()

archive, programs = PYZ(analysis.pure), []
for name, (script, description, has_console) in PROGRAMS.items():
    others = {other.stem for other, _, _ in PROGRAMS.values() if other != script}
    scripts = [entry for entry in analysis.scripts if entry[0] not in others]
    looks = {}
    if sys.platform == "win32":
        looks = {"icon": str(ICON), "version": branding.version_resource(name, description)}
    programs.append(EXE(archive, scripts, name=name, console=has_console, exclude_binaries=True, upx=False, **looks))
COLLECT(*programs, files, name="tdvrp", upx=False)
