"""Set up the environment and run one task: ``python scripts/tasks.py book``.

Only the standard library is needed to start. The Makefile calls this script.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from itertools import chain
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LOCK = ROOT / "requirements.lock"
FOR_TESTS = ("book", "pdf", "test")


def run(*command: str | Path) -> None:
    """Run a command in the project's root, and stop at the first failure."""
    print("+", *command, flush=True)
    if status := subprocess.run(command, cwd=ROOT).returncode:
        sys.exit(status)


def environment(*extras: str, folder: Path = ROOT / ".venv", lock: Path | None = LOCK) -> Path:
    """Install the package and its extras, at the versions in `lock`; return that Python."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    versions = ["--constraint", str(lock)] if lock else []
    inputs = [lock, ROOT / "pyproject.toml", ROOT / "reliab" / "__init__.py"]
    state = hashlib.sha256(b"".join(path.read_bytes() for path in inputs if path)).hexdigest()
    stamps = [folder / f"installed-{extra}" for extra in extras]
    if not all(stamp.exists() and stamp.read_text() == state for stamp in stamps):
        run(python, "-m", "pip", "install", "--quiet", *versions, "-e", f".[{','.join(extras)}]")
        for stamp in stamps:
            stamp.write_text(state)
    return python


def oldest_versions() -> list[str]:
    """Pin each requirement in pyproject.toml that has a minimum to that minimum."""
    import tomllib  # Here, so that a Python without it reaches the message in main.

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = chain(project["dependencies"], *project["optional-dependencies"].values())
    return [line.partition(",")[0].replace(">=", "==") for line in wanted if ">=" in line]


def _build_and_test(python: Path, *options: str) -> None:
    run(python, "scripts/build_book.py")
    in_parallel = ["-n", "auto", "--maxprocesses", "4", "--dist", "loadfile"]
    run(python, "-m", "pytest", *in_parallel, "-ra", *options)


def book() -> None:
    """Execute every notebook and build the site in _build/html."""
    run(environment("book"), "scripts/build_book.py")


def test() -> None:
    """Lint, check types, build the book and run the tests."""
    python = environment(*FOR_TESTS)
    run(python, "-m", "ruff", "check")
    run(python, "-m", "ruff", "format", "--check")
    run(python, "-m", "mypy")
    _build_and_test(python)


def oldest() -> None:
    """Build the book and run the tests on the oldest versions that we declare."""
    lock = ROOT / "_build" / "oldest.lock"
    lock.parent.mkdir(exist_ok=True)
    lock.write_text("\n".join(oldest_versions()) + "\n")
    python = environment(*FOR_TESTS, folder=ROOT / "_build" / "oldest-venv", lock=lock)
    # Old libraries call what their own dependencies have since deprecated.
    _build_and_test(python, "-W", "ignore::DeprecationWarning")


def newest() -> None:
    """Build the book and run the tests on the newest versions, in a new environment."""
    folder = ROOT / "_build" / "newest-venv"
    shutil.rmtree(folder, ignore_errors=True)
    _build_and_test(environment(*FOR_TESTS, folder=folder, lock=None))


def pdf() -> None:
    """Print the whole book to _build/reliab.pdf. It needs Chromium or Chrome."""
    run(environment("book", "pdf"), "scripts/build_pdf.py")


def lab() -> None:
    """Open the notebooks in JupyterLab."""
    # In a container the only user is often root, whom Jupyter refuses unless told.
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    run(environment("book", "lab"), "-m", "jupyterlab", *as_root, "book")


def benchmark() -> None:
    """Measure reliab beside its peers, and rewrite the tables in docs/benchmarks.md."""
    folder, lock = ROOT / "_build" / "benchmark-venv", ROOT / "benchmarks" / "requirements.lock"
    run(environment("peers", folder=folder, lock=lock), "-m", "benchmarks")


def main() -> None:
    tasks = {task.__name__: task for task in (book, test, oldest, newest, pdf, lab, benchmark)}
    parser = argparse.ArgumentParser(
        description="\n".join(f"{name:<10} {task.__doc__}" for name, task in tasks.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", choices=tasks)
    task = tasks[parser.parse_args().task]
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("reliab needs Python 3.11 or later; try make PYTHON=python3.11")
    task()


if __name__ == "__main__":
    main()
