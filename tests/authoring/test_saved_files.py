"""Rule files and their CSV files, as people and spreadsheets save them."""

import unicodedata

import pytest

import clausework
from clausework.base.errors import ClauseworkError

RULE = '''\
clause c "Träger"
  """
  Über die Dicke.
  """
  input t: mm
  input Güte: weich | zäh
  table factors
    by Güte, t
    rows "factors.csv"
  k: number =
    when t > 0 mm: factors(Güte, t).k
    otherwise: 0
'''
ROWS = "Güte,t [mm],k\nweich,1200,0.9\nzäh,1200,0.75\n"

ANY_FILE = {
    "clean": lambda text: text.encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "two marks": lambda text: f"\ufeff{text}".encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "doubled line ends": lambda text: text.replace("\n", "\r\r\n").encode(),
    "loose accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "end-of-file mark": lambda text: f"{text}\x1a".encode(),
    "trailing spaces": lambda text: text.replace("\n", " \t\n").encode(),
    "empty lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "tabs": lambda text: text.replace("  ", "\t").encode(),
}


@pytest.fixture
def factor(tmp_path):
    def factor(rule, rows):
        (tmp_path / "test.rule").write_bytes(rule)
        (tmp_path / "factors.csv").write_bytes(rows)
        clause = clausework.load(f"{tmp_path.name}.c", rules=tmp_path)
        result = clause.check({"t": "1.2 m", "Güte": "zäh"})
        assert "Träger" in str(result)
        return result.values["k"]

    return factor


@pytest.mark.parametrize("name", ANY_FILE)
def test_encodings_and_line_ends(factor, name):
    assert factor(ANY_FILE[name](RULE), ANY_FILE[name](ROWS)) == 0.75


@pytest.mark.parametrize(
    "rows",
    [
        "Güte;t [mm];k\nzäh;1200;0,75\n",
        "sep=;\nGüte;t [mm];k\nzäh;1 200;0,75\n",
        "Güte\tt [mm]\tk\nzäh\t1200\t0,75\n",
        "Güte|t [mm]|k\nzäh|1200|0.75\n",
        '"Güte","t [mm]","k"\n"zäh","1200","0,75"\n',
        ",,\nGüte, t [m], k,,\n,,\nZÄH, 1.2, .75,,\n,,\n",
        ",Güte,t [mm],k\n,zäh,1200,7.5E-01\n",
        "# From the data sheet,,\nGüte,t [mm],k\nzäh,1200,0.75\n",
    ],
)
def test_spreadsheets(factor, rows):
    assert factor(RULE.encode(), rows.encode()) == 0.75


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Güte;t [m];k\nzäh;1.200;1\n".encode(), "ambiguous"),
        ("Güte\tt [m]\tk\nzäh\t1.200\t0,75\n".encode(), "ambiguous"),
        (f"Factors\n{ROWS}".encode(), "first line must name the columns"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00" + bytes(range(256)), "not a text file"),
        (b"", "no rows"),
        (ROWS.replace("0.75", "0.75-").encode(), "cannot read the number 0.75-"),
        (ROWS.replace("0.75", "0 1").encode(), "cannot read the number 0 1"),
        (ROWS.replace("0.9", "n/a").encode(), 'cell "n/a" is no number'),
        (ROWS.encode() + "zäh,5,1".encode("cp1252"), "line 4 has a character"),
    ],
)
def test_what_could_be_misread_is_refused(factor, rows, cause):
    with pytest.raises(ClauseworkError, match=cause):
        factor(RULE.encode(), rows)
