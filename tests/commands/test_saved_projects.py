"""Project files in code pages, and with signs that come in with pasted text."""

import json

import pytest

PROJECT = """\
[[case]]
title = "{}"
clause = "own.c"
inputs = {{ h = "8 mm" }}
"""


@pytest.fixture
def checked(run, rule_folder, tmp_path):
    def checked(content):
        (path := tmp_path / "project.toml").write_bytes(content)
        folder = rule_folder("clause c\n  input h: mm\n  report h\n")
        return run("check", path, "--json", "--rules", folder)

    return checked


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Балка B3", "cp1251"),
        ("Ось 3", "cp1251"),
        ("Балка B3", "koi8-r"),
        ("Δοκός 3", "cp1253"),
        ("קורה", "cp1255"),
        ("Belka główna, pochyła", "cp1250"),
        ("Träger", "cp850"),
        ("Träger", "mac-roman"),
        ("屋面梁", "gbk"),
        ("Purlin at 25°", "gbk"),
        ("Purlin at 25°", "cp932"),
        ("Purlin at 25°", "cp949"),
    ],
)
def test_another_code_page_is_refused(checked, title, encoding):
    status, out, err = checked(PROJECT.format(title).encode(encoding))
    assert (status, out) == (2, "")
    assert "line 2" in err and "code page" in err


@pytest.mark.parametrize(
    "title",
    [
        "Größe der äußeren Öffnung, „Süd“ – 25°, 3 m³, 5 N/mm², ±2 ‰, Ø 12, 1½ × ¾",
        "Poutre créée à l’été, «où», cœur",
        "Ligação, ¿viga? ¡Atención! nº 3, 2ª",
        "Pääty, jäätä, Þýðing, blåbær, Škoda ····",
    ],
)
def test_western_text_is_read_as_windows_1252(checked, title):
    outcome = checked(PROJECT.format(title).encode("cp1252"))
    assert json.loads(outcome.out)["cases"][0]["title"] == title


@pytest.mark.parametrize(
    ("plain", "pasted", "cause"),
    [
        ("title =", "title\u00a0=", "2:6: error: this is not valid TOML: there is an invisible"),
        ("title = ", "title =\u00a0", "no-break space"),
        ("clause", "\u200bclause", "zero width space"),
        ('"B3"', "“B3”", "“ is a curly quote"),
        ('"B3"', "„B3“", "„ is a curly quote"),
        ('"B3"', '"B3”', "” is a curly quote"),
        ("[[case]]", "```toml\n[[case]]", "fence of Markdown"),
    ],
)
def test_a_pasted_sign_is_named(checked, plain, pasted, cause):
    status, _, err = checked(PROJECT.format("B3").replace(plain, pasted).encode())
    assert status == 2 and cause in err


def test_a_number_too_long_to_print_is_no_title(checked):
    status, _, err = checked(PROJECT.replace('"{}"', "0x" + "f" * 5000).format().encode())
    assert status == 2 and "title has more than 30 digits" in err
