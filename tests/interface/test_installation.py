"""The package works once it is installed, away from the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.util import find_spec

import pytest

from deczx_proofs import __version__

from .command import ROOT

SHIPPED = ["pyproject.toml", "README.md", ".gitignore", "deczx_proofs", "templates", "certificates"]


def run(*command, cwd):
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=variables, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def copy_of_project(folder):
    folder.mkdir()
    for name in SHIPPED:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, folder / name)
    return folder


def as_wheel(project):
    """By way of the source distribution, as a release is made."""
    run(sys.executable, "-m", "build", "--no-isolation", cwd=project)
    (wheel,) = project.glob("dist/*.whl")
    return wheel


def as_git_url(project):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init", "-q"], ["add", "."], ["commit", "-q", "-m", "Snapshot"]):
        run(*git, *command, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.skipif(not find_spec("pip"), reason="this environment has no pip")
@pytest.mark.parametrize("packaged", [as_wheel, as_git_url])
def test_an_installed_copy_proves_checks_and_typesets(packaged, tmp_path):
    project = copy_of_project(tmp_path / "project")
    home, work = tmp_path / "environment", tmp_path / "work"
    work.mkdir()
    shutil.copy(ROOT / "examples" / "noise.dzx", work)

    # The new environment borrows this one's libraries, so nothing is downloaded. Their .pth files are not followed,
    # so the checkout stays out of reach.
    venv.create(home, symlinks=os.name != "nt")
    places = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    with open(os.path.join(places["purelib"], "libraries.pth"), "w") as file:
        print(sysconfig.get_path("purelib"), sysconfig.get_path("platlib"), sep="\n", file=file)
    python, command = (os.path.join(places["scripts"], name) for name in ("python", "deczx"))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--ignore-installed"]
    run(python, "-m", "pip", "install", *offline, packaged(project), cwd=work)
    shutil.rmtree(project)

    assert run(python, "-c", "import deczx_proofs; print(deczx_proofs.__file__)", cwd=work).startswith(str(home))
    assert run(command, "--version", cwd=work) == f"deczx {__version__}\n"
    assert "6 proved" in run(command, "prove", "noise.dzx", "--out", "out", cwd=work)
    assert "6 proved" in run(command, "check", "out", "--against", "noise.dzx", cwd=work)
    run(command, "latex", "noise.dzx", "-o", "noise.tex", cwd=work)
    assert r"\begin{tikzpicture}" in (work / "noise.tex").read_text(encoding="utf-8")
    assert "6 passed" in run(python, "-m", "pytest", "-q", cwd=work)
