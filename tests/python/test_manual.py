"""The commands and snippets of the manual run as they are printed."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

# CI runs these itself, before it comes here.
RUN_BY_CI = ("./dev test", "pip install")


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/python.md"])
def test_a_page_runs(project, page):
    for name in ("dev", "cases", "docs", "build"):
        Path(name).symlink_to(project / name)
    blocks = re.findall(
        r"^```(sh|python|jsonc)\n(.*?)^```", (project / page).read_text(), re.DOTALL | re.MULTILINE
    )
    assert blocks
    for language, code in blocks:
        if language == "jsonc":
            Path(re.match(r"// (\S+)", code)[1]).write_text(code)
            continue
        script = "\n".join(line for line in code.splitlines() if not line.startswith(RUN_BY_CI))
        ran = subprocess.run(
            ["bash" if language == "sh" else sys.executable, "-ec" if language == "sh" else "-c", script],
            capture_output=True,
            text=True,
        )
        assert ran.returncode == 0, f"{code}\n{ran.stderr}"


def test_the_calibration_finds_its_roughness(project):
    printed = subprocess.check_output([sys.executable, project / "docs/examples/calibrate.py"], text=True)
    assert float(re.match(r"n = ([\d.]+)", printed)[1]) == pytest.approx(0.031, abs=1e-3)


def test_every_link_leads_somewhere(project):
    for page in [project / "README.md", *project.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
