"""PyInstaller's recipe for dist/depotwise, a folder that runs without Python."""

from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

root = Path(SPECPATH).parent
TOOLING = ("making", "build")  # the scripts that make the resources


def ours(pattern, *packages):
    found = (path.relative_to(root) for package in packages for path in (root / package).rglob(pattern))
    return [path for path in found if "__pycache__" not in path.parts and not set(TOOLING) & {*path.parts, path.stem}]


analysis = Analysis(
    [str(root / "main.py")],
    pathex=[str(root)],
    # Algorithms are imported by name, and SciPy loads its parts on first use.
    hiddenimports=[
        *(".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in ours("*.py", "engine", "gui")),
        "scipy.stats",
    ],
    datas=[
        *((str(root / path), str(path.parent)) for path in ours("*.*", "resources") if path.suffix != ".py"),
        (str(root / "LICENSE"), "."),
        *collect_data_files("qtawesome"),
        *copy_metadata("moocore"),
    ],
    # Numba caches only functions whose source it can find, and the cache is keyed on that source.
    module_collection_mode={"engine": "py"},
    excludes=["tkinter", "matplotlib", "pytest", "hypothesis", "mypy", "pymoo", "pyvrp"],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="depotwise", hide_console="hide-early")
COLLECT(program, analysis.binaries, analysis.datas, name="depotwise")
