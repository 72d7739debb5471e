"""Past each limit comes a refusal that names it. limits_benchmark.py measures the cost."""

import re
from pathlib import Path

import pytest

from authoring.oversized import PAST_THE_LIMITS, chained, clause, flat
from clausework.base import limits

PAGE = Path(__file__).parents[2] / "docs" / "limits.md"


def test_the_page_states_every_limit():
    rows = re.findall(r"^\|[^|]*\| ([\d,]+) \| `(\w+)` \|", PAGE.read_text("utf-8"), re.MULTILINE)
    stated = {name: int(number.replace(",", "")) for number, name in rows}
    assert stated == {name: value for name, value in vars(limits).items() if name.isupper()}


@pytest.mark.parametrize("name", PAST_THE_LIMITS)
def test_a_refusal_names_its_cause(name, rule_folder, run):
    text, cause, *inputs = PAST_THE_LIMITS[name]
    outcome = run("check", "own.c", *inputs, "--rules", rule_folder(text))
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err
    assert len(outcome.err) < 200_000


@pytest.mark.parametrize(
    "text",
    [
        chained(1100),
        flat(200),
        clause("k: number = " + "(" * limits.NESTING + "1" + ")" * limits.NESTING),
        clause("k: number = " + "sqrt(" * (limits.NESTING - 1) + "2" + ")" * (limits.NESTING - 1)),
        clause("k: number = 1e100 * 1e-100 * 0." + "3" * (limits.DIGITS - 1)),
        clause("k: number = 1.001^1000"),
        clause("k: number = 1", "require " + "not not " * (limits.NESTING // 2 - 1) + "k < 5"),
    ],
    ids=["chain", "flat", "brackets", "calls", "digits", "exponent", "conditions"],
)
def test_what_is_within_the_limits_is_worked_out(text, rule_folder, run):
    assert run("check", "own.c", "--rules", rule_folder(text)).status == 0


@pytest.mark.parametrize("name", ["../outside.csv", "{outside}", "link.csv", "up/outside.csv"])
def test_a_rule_reads_nothing_outside_its_folder(name, rule_folder, run, tmp_path):
    outside = tmp_path / "outside.csv"
    outside.write_text("t,k\nprivate,1\n")
    table = f'table t\n    by t\n    rows "{name.format(outside=outside)}"'
    folder = rule_folder(clause(table, "k: number = t(private).k"))
    (folder / "link.csv").symlink_to(outside)
    (folder / "up").symlink_to(tmp_path)
    outcome = run("check", "own.c", "--rules", folder)
    assert outcome.status == 2
    assert "reads nothing outside its folder" in outcome.err


@pytest.mark.parametrize("command", [("test",), ("fmt",), ("check", "own.c", "--rules")])
def test_a_rule_file_that_links_out_of_its_folder_is_refused(command, rule_folder, run, tmp_path):
    outside, text = tmp_path / "outside.txt", "clause c\n      k:number=1"
    outside.write_text(text)
    folder = rule_folder("clause other\n  k: number = 1\n")
    (folder / "link.rule").symlink_to(outside)
    outcome = run(*command, folder)
    assert (outcome.status, outside.read_text()) == (2, text)
    assert "link.rule is a link" in outcome.err


def test_terms_over_lists_are_counted_as_the_page_says(rule_folder, run, monkeypatch):
    monkeypatch.setattr(limits, "TERMS_OVER_LISTS", 18)
    rule = "input h_i: list of mm", "h_1: mm = 1 mm", "k: number = sum((h_1 / x)^2 for x in h_i)"
    check = "check", "own.c", "--rules", rule_folder(clause(*rule))
    assert run(*check, "h_i=1mm;2mm;3mm").status == 0
    assert "4 values, with 6 terms for each" in run(*check, "h_i=1mm;2mm;3mm;4mm").err


@pytest.mark.parametrize(("carried", "own"), [("max(l)", "{}"), ("{}", "h")])
def test_a_carried_list_is_bounded_too(carried, own, rule_folder, run):
    long = "sum(" + " + ".join(["x"] * 100) + " for x in l)"
    inputs = "input l: list of mm", "input h: mm"
    matches = f"matches c with l = l, h = {carried.format(long)}"
    other = clause(*inputs, f"k: mm = {own.format(long)}", matches, name="d")
    folder = rule_folder(clause(inputs[0], "k: mm = max(l)") + other)
    outcome = run("compare", "own.c", "own.d", "l=" + "1mm;" * 1000, "--rules", folder)
    assert outcome.status == 2
    assert "terms over lists" in outcome.err
