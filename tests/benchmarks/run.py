"""Measures Clausework beside its peers. Run by hand: python tests/benchmarks/run.py [SECTION ...]

The peers come with `pip install efficalc handcalcs`.
"""

import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import hole
import polars as pl
from timing import CLAUSEWORK, medians, of_call, of_process, ratio

import clausework

MILLION = 1_000_000
ANY_VERDICT = (0, 1, 3)
CHECK = [*CLAUSEWORK, "check", hole.CLAUSE]
CHECK += [f"{name}={value}" for name, value in hole.as_typed(hole.one_case(0)).items()]
COPY_WITH_POLARS = """
import sys, polars as pl
table, sample = pl.read_csv(sys.argv[1]), pl.read_parquet(sys.argv[2])
added = sample[:, table.width:].select(pl.all().gather(pl.int_range(table.height) % pl.len()))
table.hstack(added).write_csv(sys.argv[3])
"""


def show(name, figure):
    print(f"  {name:<46}{figure}", flush=True)


def html(folder):
    """One check rendered to HTML, with new values each time"""
    clause = clausework.load(hole.CLAUSE)
    ours, efficalc, handcalcs = medians(
        150,
        of_call(lambda turn: clause.check(hole.as_typed(hole.one_case(turn)))._repr_html_()),
        of_call(lambda turn: hole.with_efficalc(hole.one_case(turn))),
        of_call(lambda turn: hole.with_handcalcs(hole.one_case(turn))),
    )
    show("clausework", ours)
    show(f"efficalc {version('efficalc')}", efficalc)
    show(f"handcalcs {version('handcalcs')}", handcalcs)
    show("efficalc / clausework, aim at least 5", ratio(efficalc, ours))
    show("handcalcs / clausework", ratio(handcalcs, ours))


def arrays(folder):
    """A million rows in memory"""
    table, clause = hole.many_cases(MILLION), clausework.load(hole.CLAUSE)
    fewer = {heading: cells for heading, cells in table.items() if not heading.startswith("l_")}
    ours, cold, still_open, peer = medians(
        7,
        of_call(lambda _: clause.batch(table)),
        of_call(lambda _: clausework.load(hole.CLAUSE).batch(table)),
        of_call(lambda _: clause.batch(fewer)),
        of_call(lambda _: hole.with_numpy(table)),
    )
    show("clausework", ours)
    show("  with loading and compiling the clause", cold)
    show("  with three open conditions in every row", still_open)
    show(f"numpy {version('numpy')}", peer)
    show("clausework / numpy, aim at most 3", ratio(ours, peer))
    differ = clause.batch(table)["verdict"].to_numpy() != hole.with_numpy(table)[0]
    show("rows in which the verdicts differ", f"{differ.sum():,}")


def _table_file(path, millions):
    with path.open("wb") as stream:
        for seed in range(millions):
            pl.DataFrame(hole.many_cases(MILLION, seed)).write_csv(stream, include_header=not seed)
    command = [*CLAUSEWORK, "batch", hole.CLAUSE, path, "-o", path.with_name("out.csv")]
    return of_process(*command, statuses=ANY_VERDICT)


def csv(folder):
    """A million rows from CSV to CSV"""
    table, sample = folder / "in.csv", folder / "sample.parquet"
    clausework.load(hole.CLAUSE).batch(hole.many_cases(20_000)).write_parquet(sample)
    copy = of_process(sys.executable, "-c", COPY_WITH_POLARS, table, sample, folder / "copy.csv")
    ours, peer = medians(3, _table_file(table, 1), copy)
    show("clausework, aim under 1 GB", ours)
    show(f"polars {version('polars')}, the same columns", peer)
    show("clausework / polars, aim at most 3", ratio(ours, peer))


def scale(folder):
    """Ten million rows from CSV to CSV"""
    files = _table_file(folder / "one.csv", 1), _table_file(folder / "ten.csv", 10)
    one, ten = medians(1, *files, warm_up=False)
    show("ten million", ten)
    show("time / that of one million, aim at most 12", ratio(ten, one))
    show("memory / that of one million, aim at most 2", f"{ten.megabytes / one.megabytes:.2f}")


def start(folder):
    """One check from the command line"""
    ours, imports, with_pdf = medians(
        7,
        of_process(*CHECK),
        of_process(sys.executable, "-c", "import sympy, lark"),
        of_process(*CHECK, "-o", folder / "check.pdf"),
    )
    show("clausework check", ours)
    show('python -c "import sympy, lark"', imports)
    show("check / imports", ratio(ours, imports))
    show("clausework check -o check.pdf", with_pdf)
    show("added by the PDF", f"{(with_pdf.wall - ours.wall) * 1000:,.0f} ms")


def _project(folder, count):
    cases = (hole.as_typed(hole.one_case(index)) for index in range(count))
    inputs = ("".join(f'{name} = "{value}"\n' for name, value in case.items()) for case in cases)
    path = folder / f"project_{count}.toml"
    path.write_text(
        "".join(f'[[case]]\nclause = "{hole.CLAUSE}"\n[case.inputs]\n{i}' for i in inputs)
    )
    command = [*CLAUSEWORK, "check", path, "-o", path.with_suffix(".pdf")]
    return of_process(*command, statuses=ANY_VERDICT)


def cases(folder):
    """A project file to PDF"""
    few, many = medians(3, _project(folder, 20), _project(folder, 200), warm_up=False)
    show("20 cases", few)
    show("200 cases", many)
    show("200 / 20", ratio(many, few))


def test(folder):
    """The shipped rules' examples, series and proofs"""
    show("clausework test", *medians(1, of_process(*CLAUSEWORK, "test"), warm_up=False))


def publish(folder):
    """The whole library's commentary"""
    for target in ("site", "book.tex", "book.pdf"):
        command = of_process(*CLAUSEWORK, "publish", "-o", folder / target)
        show(f"clausework publish -o {target}", *medians(1, command, warm_up=False))


SECTIONS = {f.__name__: f for f in (html, arrays, csv, scale, start, cases, test, publish)}


def main(names):
    if unknown := set(names) - SECTIONS.keys():
        return f"there is no section {min(unknown)}; choose from {', '.join(SECTIONS)}"
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    failed = []
    for name in names or SECTIONS:
        print(f"{name}: {SECTIONS[name].__doc__}", flush=True)
        with TemporaryDirectory() as folder:
            try:
                SECTIONS[name](Path(folder))
            except (RuntimeError, ImportError) as error:
                print(f"  failed: {error}")
                failed.append(name)
    return f"failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
