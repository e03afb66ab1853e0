"""The package as a whole: its layers, its environments and its wheel."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from zipfile import ZipFile

import pytest
import yaml

import vemlab
from tools.course import ROOT

MAY_IMPORT = {"numerics": {"numpy", "scipy", "shapely", "meshio"}}
MAY_IMPORT["pictures"] = MAY_IMPORT["numerics"] | {"numerics", "matplotlib", "cycler"}
MAY_IMPORT["classroom"] = MAY_IMPORT["pictures"] | {"pictures", "ipywidgets", "PIL"}


def python(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    imported = set()
    for path in (ROOT / "vemlab" / layer).rglob("*.py"):
        package = path.relative_to(ROOT / "vemlab").parent.parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level in (0, len(package) + 1):
                imported.add(node.module.split(".")[0])
    assert "numpy" in imported
    assert imported - sys.stdlib_module_names <= MAY_IMPORT[layer]


def test_the_numerics_load_no_graphics():
    script = "import sys, vemlab; vemlab.square_tank().mesh()._repr_html_(); print(*sys.modules)"
    assert not {"matplotlib", "ipywidgets"} & set(python("-c", script).split())


@pytest.mark.parametrize("file", ["environment.yml", "binder/environment.yml"])
def test_the_environments_agree_with_pyproject(file):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    listed = yaml.safe_load((ROOT / file).read_text())["dependencies"]
    conda = {item.replace("-base", "") for item in listed if isinstance(item, str)}
    wanted = {*project["dependencies"], *project["optional-dependencies"]["lab"]}
    assert conda == wanted | {"python=3.12", "pip"}
    assert not (ROOT / file).is_symlink()


def test_the_wheel_works_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "vemlab", source / "vemlab")
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    python("-c", "from setuptools.build_meta import build_wheel; build_wheel('..')", cwd=source)
    with ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    shipped, written = ({p.relative_to(d) for p in d.glob("vemlab/**/*.py")} for d in (site, ROOT))
    assert shipped == written
    script = (
        "import vemlab as vl, vemlab.classroom; "
        "print(vl.__file__, vl.solve(vl.square_tank().mesh(), k=4).eigenvalues[0])"
    )
    found = python("-c", script, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(site)})
    assert found.startswith(str(site))
    assert float(found.split()[-1]) == pytest.approx(3.129881, abs=1e-6)


def test_the_manual_names_everything_public():
    page = (ROOT / "docs/interface.md").read_text("utf-8")
    assert [name for name in vemlab.__all__ if not re.search(rf"[`.]{name}\b", page)] == []


@pytest.mark.parametrize("page", ["README.md", "docs/interface.md"])
def test_the_examples_in_the_manual_converge(page):
    namespace = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)[1], namespace)
    assert namespace["history"][-1].eta2 <= 1e-6
