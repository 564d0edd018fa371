import os
import subprocess
import sys
import tomllib

import pytest
from packaging.specifiers import SpecifierSet

from hrscore.core.system.paths import HOME
from scripts import install, install_chromium


@pytest.mark.parametrize(
    ("python", "system", "cause"),
    [
        ((3, 15), "win-amd64", "3.11 to 3.14, and this is 3.15"),
        ((3, 9), "macos-arm64", "this is 3.9"),
        ((3, 13), "macos-x86_64", "no wheels for macos-x86_64"),
        ((3, 13), "win-arm64", "no wheels for win-arm64"),
        ((3, 13), "win32", "64-bit"),
    ],
)
def test_a_python_without_wheels_is_refused_before_anything_is_installed(monkeypatch, python, system, cause):
    found = install.obstacles(python, system)
    monkeypatch.setattr(install, "obstacles", lambda *_: found)
    monkeypatch.setattr(sys, "argv", ["install.py"])
    monkeypatch.setattr(subprocess, "run", pytest.fail)
    with pytest.raises(SystemExit, match=cause):
        install.main()


@pytest.mark.parametrize(("release", "refused"), [("13.6.1", True), ("14.0", False)])
def test_macos_must_be_new_enough_for_pyproj(monkeypatch, release, refused):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(install.platform, "mac_ver", lambda: (release, (), "arm64"))
    monkeypatch.setattr(install.platform, "machine", lambda: "arm64")
    assert bool(install.obstacles((3, 13), install.this_system())) == refused


def test_the_installer_accepts_this_system_and_the_pythons_that_the_package_does():
    project = tomllib.loads((HOME / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for minor in range(9, 17):
        accepted = not install.obstacles((3, minor), install.this_system())
        assert accepted == (f"3.{minor}" in SpecifierSet(project["requires-python"]))


def test_a_chromium_that_cannot_be_installed_does_not_stop_the_tests(monkeypatch, tmp_path):
    tried = []

    def refuse(command, **_):
        tried.append(command)
        raise subprocess.CalledProcessError(1, command)

    monkeypatch.setattr(install_chromium.shutil, "which", lambda name: None)
    monkeypatch.setattr(install_chromium, "playwrights_own", lambda: None)
    monkeypatch.setattr(subprocess, "run", refuse)
    install_chromium.find_chromium.cache_clear()
    install_chromium.main()
    assert [command[-2:] for command in tried] == [("install", "chromium")]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a browser is found outside the PATH too")
@pytest.mark.parametrize(("ci", "status", "word"), [("", 0, "SKIPPED"), ("true", 1, "ERROR")])
def test_without_chromium_the_browser_tests_skip_in_one_line_but_fail_under_ci(tmp_path, ci, status, word):
    environment = os.environ | {"CI": ci, "PATH": "", "PLAYWRIGHT_BROWSERS_PATH": str(tmp_path)}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/browser"]
    done = subprocess.run(command, cwd=HOME, env=environment, capture_output=True, text=True)
    lines = [line for line in done.stdout.splitlines() if line.startswith(word)]
    assert (done.returncode, "There is no Chromium" in done.stdout) == (status, True)
    assert len(lines) > 1 if ci else len(lines) == 1
