"""The commands and snippets of the manual run as they are printed, and its references are whole."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest
import slackwater
from slackwater import plot_command

# CI runs these itself, before it comes here.
RUN_BY_CI = ("./dev test", "pip install")


@pytest.mark.parametrize(
    "page", ["README.md", "docs/flood-map.md", "docs/tutorial.md", "docs/river-tutorial.md", "docs/python.md"]
)
def test_a_page_runs(project, page):
    for name in ("dev", "cases", "docs", "build"):
        Path(name).symlink_to(project / name)
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", (project / page).read_text(), re.DOTALL | re.MULTILINE)
    assert blocks
    for language, code in blocks:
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


def sections_of(page):
    """The text under each heading, by the anchor that GitHub gives the heading."""
    _, *parts = re.split(r"^#+ (.+)\n", page.read_text(), flags=re.MULTILINE)
    anchors = (re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in parts[::2])
    return dict(zip(anchors, parts[1::2], strict=True))


def test_every_link_leads_somewhere(project):
    for page in [project / "README.md", *project.glob("docs/*.md")]:
        prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)
        for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            assert not anchor or anchor in sections_of(target), f"{page.name}: {file}#{anchor}"


def test_the_readme_lists_every_page(project):
    listed = re.findall(r"\]\(docs/([^)#]+)\)", sections_of(project / "README.md")["manual"])
    assert sorted(listed) == sorted(page.name for page in project.glob("docs/*.md"))


def test_the_tutorial_quotes_the_shipped_estuary(project):
    assert (project / "cases/estuary.json").read_text() in (project / "docs/tutorial.md").read_text()


def test_the_river_tutorial_quotes_its_case_and_its_fit(project):
    page = (project / "docs/river-tutorial.md").read_text()
    assert (project / "docs/examples/river.json").read_text() in page
    code, printed = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", page, re.DOTALL).groups()
    fit = subprocess.check_output([sys.executable, "-c", code], cwd=project / "docs/examples", text=True)
    ours, theirs = (list(map(float, re.findall(r"\d+\.\d+", text))) for text in (fit, printed))
    assert ours == pytest.approx(theirs, abs=0.11)
    assert fit.endswith("best: n = 0.036\n")


def without_types(function):
    signature = inspect.signature(function)
    arguments = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
    return inspect.Signature(arguments)


def test_the_python_reference_has_every_name_and_argument(project):
    page = project / "docs/python-reference.md"
    text, sections = page.read_text(), sections_of(page)
    public = {name: getattr(slackwater, name) for name in slackwater.__all__}
    for name, value in vars(slackwater.plot).items():
        if not name.startswith("_") and not inspect.ismodule(value):
            public[name] = value
    for name, value in public.items():
        if not inspect.isfunction(value):
            assert f"`{name}`" in text
            continue
        signature = without_types(value)
        entry = sections.get(name, sections["helpers"])
        assert f"{name}{signature}" in entry
        for argument in signature.parameters:
            assert f"`{argument}`" in entry, f"{name}: {argument}"


def test_the_guide_has_every_option_of_the_plot_command(project, capsys):
    with pytest.raises(SystemExit):
        plot_command.main(["--help"])
    options = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help"}
    assert options
    assert options <= set(re.findall(r"`(--[a-z-]+)", (project / "docs/python.md").read_text()))


def declared_in(code):
    """The functions, arguments and data that these C++ declarations name."""
    without_bodies = re.sub(r"\{[^{}]*\}", ";", code)
    without_callback_types = re.sub(r"<\w+\(.*\)>", "", without_bodies)
    return set(re.findall(r"[\w>&*] (\w+)(?=[(),;]| =)", without_callback_types))


def test_the_cpp_reference_has_every_public_member(project):
    sections = sections_of(project / "docs/cpp.md")
    headers = "".join(path.read_text() for path in project.glob("core/include/slackwater/*.hpp"))
    code = re.sub(r"//.*", "", headers)
    types = re.compile(r"^(?:class|struct) (\w+)[^;{]*\{(.*?)^\};", re.DOTALL | re.MULTILINE)
    entries = [(name, declared_in(body.split("private:")[0])) for name, body in types.findall(code)]
    for declaration in re.findall(r"^\w.*\(.*\);$", types.sub("", code), re.MULTILINE):
        entries.append((re.search(r"(\w+)\(", declaration)[1], declared_in(declaration)))
    assert {"Case", "Error", "Result", "Summary", "run"} <= dict(entries).keys()
    for name, members in entries:
        entry = sections["errors" if name.endswith("Error") else name.lower()]
        assert members, name
        assert name.lower() in sections or f"`{name}`" in entry
        for member in members - {name}:
            assert f"`{member}`" in entry, f"{name}: {member}"
