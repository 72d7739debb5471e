import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2] / "docs" / "examples" / "project.toml"

RULE = """
clause c "Own clause"
  input x: kN
  exempt when x < 1 kN
  require x <= 100 kN
  check x <= 10 kN
clause plain
  y: number = 1
"""


def test_the_example_project(run):
    outcome = run("check", PROJECT, "--json")
    data = json.loads(outcome.out)
    hole, hanger = data["cases"]
    assert (outcome.status, outcome.err, data["format"]) == (0, "", 1)
    # Eq. 148-153 written out, in N and mm.
    force = 32e3 * 168 / 3200 * (3 - (168 / 800) ** 2) + 0.008 * 48e6 / 316
    assert hole["utilisation"] == pytest.approx(force / (0.5 * 484.72 * 180 * 0.346), rel=1e-12)
    assert hole["values"]["F_t_M_d"] == {"value": pytest.approx(384 / 316), "unit": "kN"}
    assert {
        "name": "F_t_M_d",
        "label": "153",
        "formula": "0.008 * abs(M_d) / h_r",
        "substituted": "0.008 * abs(48 kNm) / 316 mm",
        "result": "1.215 kN",
    }.items() <= next(step for step in hole["steps"] if step["name"] == "F_t_M_d").items()
    assert {"checks", "requirements", "open", "warnings"} <= hole.keys()
    assert "l_v >= 800 mm" in [condition["condition"] for condition in hole["open"]]
    assert (hole["verdict"], hanger["verdict"]) == ("pass", "pass")


def test_the_real_beam_of_kolb_and_epple_is_outside(run):
    inputs = "shape=rectangular h=500mm b=63mm a=500mm h_d=250mm V_d=12.25kN M_d=33.688kNm"
    outcome = run("check", "din1052_2004.hole", *inputs.split(), "f_t_90_d=0.2MPa")
    assert outcome.status == 3
    assert "6.367 kN" in outcome.out
    assert "h_d ≤ 0.4 · h" in outcome.out.partition("OUTSIDE")[2]


@pytest.mark.parametrize(("x", "status"), [("0.5kN", 0), ("5kN", 0), ("50kN", 1), ("500kN", 3)])
def test_exit_status(run, rule_folder, x, status):
    assert run("check", "own.c", f"x={x}", "--rules", rule_folder(RULE)).status == status


def test_a_clause_with_no_check_exits_zero(run, rule_folder):
    outcome = run("check", "own.plain", "--json", "--rules", rule_folder(RULE))
    (case,) = json.loads(outcome.out)["cases"]
    assert (outcome.status, case["verdict"], case["utilisation"]) == (0, "computed", None)


@pytest.fixture
def project(rule_folder):
    def write(*values, top=""):
        path = rule_folder(RULE).parent / "project.toml"
        cases = (f'[[case]]\nclause = "own.c"\n[case.inputs]\nx = "{x}"\n' for x in values)
        path.write_text(f'rules = ["own"]\n{top}\n' + "".join(cases), encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("values", "status"),
    [(["5 kN", "50 kN"], 1), (["500 kN", "50 kN"], 3), (["500 kN", "5", "50 kN"], 2)],
)
def test_exit_status_over_several_cases(run, project, values, status):
    assert run("check", project(*values)).status == status


def test_a_bad_case_is_located_and_spoils_no_file(run, project, tmp_path):
    path, output = project("5 kN", "5 mm"), tmp_path / "calc.tex"
    outcome = run("check", path)
    assert "PASS" in outcome.out
    assert "project.toml:10:1: error: case 2: input x" in outcome.err
    output.write_text("signed")
    assert run("check", path, "-o", output).status == 2
    assert output.read_text() == "signed"


@pytest.mark.parametrize(
    ("top", "x", "expected"),
    [
        ('decimal = ","', "1,200 kN", 1.2),
        ('decimal = "."', "1,200 kN", 1200),
        ("", "1.200 kN", 1.2),
    ],
)
def test_the_file_fixes_the_decimal_mark(run, project, top, x, expected):
    outcome = run("check", project(x, top=top), "--json")
    assert json.loads(outcome.out)["cases"][0]["values"]["x"]["value"] == expected


@pytest.mark.parametrize(
    ("top", "x", "message"),
    [
        ("", "1,200 kN", "ambiguous"),
        ('decimal = ","', "1.200 kN", "ambiguous"),
        ('projekt = "a"', "1 kN", "did you mean project"),
        ("project = [1]", "1 kN", "must be a text"),
        ('lang = "fr"', "1 kN", '"en" or "de"'),
        ("format = 2", "1 kN", "update Clausework"),
        ("h = 800 mm", "1 kN", "project.toml:2:1: error: this is not valid TOML"),
    ],
)
def test_a_wrong_project_file(run, project, top, x, message):
    outcome = run("check", project(x, top=top))
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_project_files_as_people_save_them(run, tmp_path, encoding, line_end):
    saved = tmp_path / "saved.toml"
    saved.write_bytes(PROJECT.read_text("utf-8").replace("\n", line_end).encode(encoding))
    assert run("check", saved, "--json") == run("check", PROJECT, "--json")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "hole"], "din1052_2004.hole"),
        (["check", "din1052_2004.hoel"], "did you mean din1052_2004.hole"),
        (["check", "din1052_2004.hole", "h=800", "mm"], "expected name=value"),
        (["check", "din1052_2004.hole", "h=1m", "h=2m"], "given twice"),
        (["check", "materials.factors"], "only a part"),
        (["check", "nowhere.toml"], "cannot read nowhere.toml"),
        (["check", PROJECT, "-o", "calc.odt"], "let its name end in"),
        (["check", PROJECT, "-o", "no/such/folder.tex"], "cannot write"),
        (["check", PROJECT, "--rules", "nowhere"], "cannot read the rules"),
        (["chek"], "did you mean check"),
    ],
)
def test_wrong_command_lines(run, arguments, message):
    outcome = run(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize("encoding", ["latin-1", "cp1252", "cp437"])
def test_output_into_a_pipe_that_is_not_utf_8(encoding):
    done = subprocess.run(
        [sys.executable, "-m", "clausework", "check", PROJECT],
        env=os.environ | {"PYTHONIOENCODING": encoding},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert "0.4095" in (text := done.stdout.decode(encoding))
    assert "?" not in text


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["list"], {"sympy"}),
        (["--help"], {"sympy", "numpy", "matplotlib", "pygls", "mkdocs"}),
        (["check", PROJECT], {"numpy", "polars", "typst", "matplotlib", "jinja2", "mkdocs"}),
    ],
)
def test_heavy_packages_load_only_where_needed(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "clausework", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "lark" in imported
    assert not unwanted & imported


def test_list_finds_by_words_in_either_language(run, rule_folder):
    assert "din1052_2004.hole " in run("list", "durchbruch", "1052").out
    assert "joist_hanger" not in run("list", "hole").out
    assert "materials.factors" not in run("list").out
    assert "own.c      Own clause" in run("list", "--rules", rule_folder(RULE)).out


def test_new_starts_a_project_that_asks_for_its_inputs(run, rule_folder, tmp_path):
    path = tmp_path / "new.toml"
    assert run("new", "own.c", "--rules", rule_folder(RULE), "-o", path).status == 0
    assert tomllib.loads(path.read_text())["case"][0]["inputs"] == {"x": ""}
    assert "missing" in run("check", path).err
    path.write_text(path.read_text().replace('x = ""', 'x = "5 kN"'))
    assert run("check", path).status == 0
    assert run("new", "din1052_2004.hole", "-o", path).status == 2
    assert "5 kN" in path.read_text()


def test_show_prints_inputs_and_formulas(run):
    shown = run("show", "din1052_2004.hole").out
    for expected in ("h_d", "(152)", "(149)", "(150)", "0.008 · |M_d| / h_r"):
        assert expected in shown


def test_a_rule_file_that_notepad_has_named(run, rule_folder):
    outcome = run("check", "own.c", "--rules", rule_folder(RULE, "c.rule.txt"))
    assert outcome.status == 2
    assert "rename c.rule.txt to c.rule" in outcome.err


def test_a_table_in_another_code_page_is_refused(run, rule_folder, tmp_path):
    (tmp_path / "in.csv").write_bytes("name,x [kN]\nБалка,5\n".encode("cp1251"))
    files = (tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    outcome = run("batch", "own.c", *files, "--rules", rule_folder(RULE))
    assert outcome.status == 2
    assert "line 2 does not read as Windows-1252" in outcome.err
