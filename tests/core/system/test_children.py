import psutil

from hrscore.core.system import children


def test_a_child_gets_its_input_and_variables_and_imports_this_package_from_any_folder(tmp_path, monkeypatch):
    (tmp_path / "hrscore.py").write_text("raise SystemExit('shadowed')")
    monkeypatch.chdir(tmp_path)
    code = "import hrscore.errors, os; print(input() + os.environ['WORD'], end='')"
    child = children.run(children.python("-c", code), b"hydro\n", 60, {"WORD": "gen"})
    assert (child.returncode, child.stdout) == (0, b"hydrogen")


def test_a_child_that_outlasts_its_deadline_is_killed_and_fails():
    before = set(psutil.Process().children(recursive=True))
    child = children.run(children.python("-c", "import time; time.sleep(600)"), b"", 0.2)
    assert child.returncode != 0
    assert set(psutil.Process().children(recursive=True)) <= before
