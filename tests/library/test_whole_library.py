import re
from pathlib import Path

README = (Path(__file__).parents[2] / "README.md").read_text("utf-8")


def test_the_library_passes_its_own_tests_with_the_figures_of_the_readme(run):
    outcome = run("test", "--strict")
    assert (outcome.status, outcome.err) == (0, "")
    assert "limits, complete" in outcome.out
    for pattern, wording in {
        r"clauses: +(\d+)": "{} clauses",
        r"(\d+) published values": "{} published values",
        r"(\d+) of them misprinted": "{} of them recorded as misprints",
        r"(\d+) proved": "{} proofs",
    }.items():
        assert wording.format(re.search(pattern, outcome.out)[1]) in " ".join(README.split())
