import bz2
import gzip
import io
import lzma
import random
import re
import sys
import tarfile
import warnings
import zipfile

import pytest
from formula_oracle import dimacs, pigeonhole
from pysat.formula import CNF, WCNF

from symreduce import InputError, LimitError, SymreduceError
from symreduce._core import _unpacking, write_atomic
from symreduce._native._dimacs import Fault, Parser
from symreduce.model.bulk._formula import HARD, Formula
from symreduce.systems.sat import _dimacs_reader
from symreduce.systems.sat._dimacs_reader import HeaderWarning, read_dimacs
from symreduce.systems.sat._dimacs_writer import dimacs_chunks

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "p cnf 12 3\n1 -2 0\n2 3 -12 0\n-1 0\n"
OLD_WCNF = "p wcnf 3 3 10\n10 1 -2 0\n4 3 0\n5 -3 2 0\n"
NEW_WCNF = "h 1 -2 0\n4 3 0\n5 -3 2 0\n"


@pytest.fixture
def read(tmp_path):
    def reading(content, name="f.cnf"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_dimacs(tmp_path / name)

    return reading


def written(formula, added=()):
    return b"".join(dimacs_chunks(formula, Formula.from_clauses(added))).decode()


SAVED = {
    "gzip": gzip.compress(CLEAN.encode()),
    "two gzip members": gzip.compress(CLEAN[:20].encode()) + gzip.compress(CLEAN[20:].encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "lzma": lzma.compress(CLEAN.encode(), lzma.FORMAT_ALONE),
    "packed UTF-16": gzip.compress(CLEAN.encode("utf-16")),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(" ", "\t"),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "no last line end": CLEAN.strip(),
    "Ctrl-Z": CLEAN + "\x1a",
    "fenced": f"```cnf\n{CLEAN}```\n",
    "SATLIB": "p cnf 12  3 \n 1 -2 0\n2 3 -12 0\n-1 0\n%\n0\n\n",
    "shared and broken lines": "\n\nP CNF 12 3\n+1 -2 0 2\n\n03\n-12 0 -1\n0",
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_it_is_really_saved_reads_like_a_clean_one(read, form):
    assert written(read(SAVED[form])) == CLEAN


def test_comments_may_be_anywhere(read):
    formula = read("c one\ncomment\np cnf 12 3 c two\n1 -2 0 c 3 0\n2 3\nc 4 0\n-12 0\n  c\n-1 0\nc é".encode("cp1252"))
    assert formula.clauses() == read(CLEAN).clauses()
    assert written(formula) == "c one\ncomment\np cnf 12 3\n1 -2 0\nc 3 0\nc 4 0\n2 3 -12 0\nc\n-1 0\nc é\n"


@pytest.mark.parametrize(
    "text",
    [
        "c é\nc\np cnf 9 5\nc ind 1 2 0\n1 1 -1 0\n0\nc between\n2 1 0\n2 1 0\n-4 0\nc end\n",
        "p cnf 0 0\n",
        "c old\n" + OLD_WCNF,
        "c new\n" + NEW_WCNF,
        "p wcnf 2 2\n3 1 0\n0 -2 0\n",
        f"p wcnf 1 2 {2**64 - 1}\n{2**64 - 1} 1 0\n{2**63 - 1} -1 0\n",
        dimacs(pigeonhole(55)),
    ],
    ids=range(7),
)
def test_a_clean_file_comes_back_unchanged(read, text):
    assert written(read(text)) == text


def test_standard_input_may_be_packed(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAVED["xz"])))
    assert written(read_dimacs("-")) == CLEAN


def test_both_wcnf_formats_agree(read):
    for text in (OLD_WCNF, NEW_WCNF, OLD_WCNF.replace("10 1", "11 1")):
        formula = read(text)
        assert (formula.variable_count, formula.weights.tolist()) == (3, [HARD, 4, 5])
        assert formula.hard_clauses() == [[1, -2]]
    assert read("4 3 0\n", "soft.wcnf").weights.tolist() == [4]


def test_added_clauses_are_hard_and_counted(read, tmp_path):
    write_atomic(tmp_path / "out", dimacs_chunks(read(CLEAN), Formula.from_clauses([[-1, 13], [14]])))
    assert (tmp_path / "out").read_text() == CLEAN.replace("12 3", "14 5") + "-1 13 0\n14 0\n"
    assert CNF(from_file=str(tmp_path / "out")).clauses[3:] == [[-1, 13], [14]]
    for text, hard in ((OLD_WCNF, [[1, -2]]), (NEW_WCNF, [[1, -2]]), ("p wcnf 3 2\n4 3 0\n5 -3 2 0\n", [])):
        ours = written(read(text), [[4, 1]])
        # An old PySAT does not know the format of 2022.
        theirs = WCNF(from_string=ours if "p wcnf" in ours else "p wcnf 4 4 99\n" + re.sub("(?m)^h", "99", ours))
        assert (theirs.hard, theirs.soft, theirs.wght) == ([*hard, [4, 1]], [[3], [-3, 2]], [4, 5])


def test_a_formula_from_lists_is_written_with_its_projection():
    formula = Formula.from_clauses([[1, 2], [-1]], weights=[None, 3], projection=[2])
    assert written(formula) == "p wcnf 2 2 4\nc p show 2 0\n4 1 2 0\n3 -1 0\n"


def test_projection_lines(read):
    assert read("c ind 3 1 0\n" + CLEAN + "c p show 12 3 0\n").projection.tolist() == [1, 3, 12]
    assert read("c p show 0\n" + CLEAN).projection.tolist() == []
    assert read("c ind is short for independent\nc index 4\n" + CLEAN).projection is None


@pytest.mark.parametrize(
    ("text", "message", "count"),
    [
        (CLEAN.replace("12 3", "5 3"), "line 1: the header says 5 variables, but 12 occurs", 12),
        (CLEAN + "c ind 20 0\n", "12 variables, but 20 occurs", 20),
        (CLEAN.replace("12 3", "12 4"), "4 clauses, but the file has 3. Is the file cut short?", 12),
        (CLEAN + "0\n", "The last is a lone 0", 12),
        (CLEAN[:-3], "line 4: the last clause does not end with 0", 12),
    ],
)
def test_counts_that_are_off_get_a_warning(read, text, message, count):
    with pytest.warns(HeaderWarning, match=re.escape(message)):
        formula = read(text)
    assert formula.variable_count == count
    assert read(written(formula)).clauses()[:3] == read(CLEAN).clauses()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "1 two 0\n", "line 5: 'two' is not a literal"),
        (CLEAN.replace("\n", "\r\n") + "1 -0\n", "line 5: '-0' is not a literal"),
        (CLEAN + "1 2-3 0\n", "'2-3' is not a literal"),
        (CLEAN + "1 2 <= 1\n", "'<=' is not a literal"),
        (CLEAN + "hello\n", "line 5: 'hello' starts neither"),
        (CLEAN + "x1 2 0\n", "line 5: XOR"),
        (CLEAN + "x -1 2 0\n", "line 5: XOR"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "line 2: quantifiers"),
        (CLEAN + "k 2 1 2 3 0\n", "cardinality"),
        (CLEAN + "c p weight 1 0.3 0\n", "line 5: weights on literals"),
        (CLEAN + "c ind 1 -2 0\n", "line 5: '-2' in a projection line"),
        (CLEAN + "h 1 0\n", "the header says cnf"),
        (CLEAN + CLEAN, "line 5: 'p cnf 12 3' is a second header"),
        (CLEAN + "%\n1 0\n", "line 6: '1' comes after the %"),
        (CLEAN + "1 2", "line 5: the last clause does not end with 0"),
        (CLEAN + "\0\0\0", "line 5: this is not a text file"),
        ("p inccnf\n1 0\n", "line 1: the format 'inccnf'"),
        ("p cnf+ 1 1\n", "the format 'cnf+'"),
        ("p cnf -1 1\n", "line 1: the header must be"),
        ("p cnf 3\n", "the header must be"),
        ("c no header\n1 2 0\n2 -3 0\n", "line 2: there is no header"),
        ("-1 2 0\n", "line 1: there is no header"),
        ("1 2 0\n" + CLEAN, "line 2: the header 'p cnf 12 3' comes after"),
        ("", "there is no formula"),
        (OLD_WCNF + "-4 1 0\n", "line 5: the weight '-4' is negative"),
        (OLD_WCNF + "0.5 1 0\n", "line 5: '0.5' is not a whole number"),
    ],
)
def test_what_we_would_misread_is_refused(read, text, message):
    with pytest.raises(InputError, match=r"f\.cnf: .*" + re.escape(message)):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 2000000000 1\n",
        "p cnf 1 99999999999999999999999\n",
        "p cnf 1 1\n-4294967297 0\n",
        f"{2**63} 1 0\nh 1 0\n",
    ],
)
def test_absurd_numbers_are_refused(read, text):
    with pytest.raises(LimitError, match=r"f\.cnf: line [12]: .*limit"):
        read(text)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_broken_archives_are_refused(read, pack):
    packed = pack(dimacs(pigeonhole(12)).encode())
    with pytest.raises(InputError, match=r"f\.cnf: line \d+: the archive is cut short"):
        read(packed[: len(packed) // 2])
    with pytest.raises(InputError, match=r"f\.cnf: .*damaged"):
        read(packed[:40] + bytes(20) + packed[60:])


def test_other_archives_are_named(read, tmp_path):
    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        archive.writestr("f.cnf", CLEAN)
    with tarfile.open(fileobj=(tarred := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("clauses.cnf"))
    for kind, packed in (("zip", zipped), ("tar", tarred)):
        with pytest.raises(InputError, match=f"a {kind} archive"):
            read(packed.getvalue())
    with pytest.raises(InputError, match="missing: cannot read it: No such file"):
        read_dimacs(tmp_path / "missing")


def test_the_limits_hold_for_the_unpacked_size(read, monkeypatch):
    monkeypatch.setattr(_dimacs_reader, "MAX_TEXT_BYTES", 2**21)
    monkeypatch.setattr(_dimacs_reader, "MAX_COMMENT_BYTES", 2**20)
    with pytest.raises(LimitError, match="larger than the limit of 2 MiB"):
        read(gzip.compress(CLEAN.encode() + b" " * 2**22))
    with pytest.raises(LimitError, match="comments are longer"):
        read(gzip.compress(CLEAN.encode() + b"c" * 2**22))


@pytest.mark.parametrize("form", ["gzip", "utf-16", "utf-32", "CRLF", "no-break spaces"])
def test_pieces_may_end_anywhere(read, monkeypatch, form):
    monkeypatch.setattr(_unpacking, "PIECE_BYTES", 7)
    assert written(read(SAVED[form])) == CLEAN


def mutated(rng):
    data = rng.choice([CLEAN, OLD_WCNF, NEW_WCNF, "c ind 1 2 0\n" + SAVED["SATLIB"]]).encode()
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(data))
        fragment = rng.choice([*"0-+ \t\r\ncphx%`\0\xa0\ufeff\x1a", "", " 0 ", " c ", "9" * 9, "9" * 19, "9" * 70])
        data = data[:start] + fragment.encode() + data[start + rng.choice([0, 0, 1, 5]) :]
    return data


def parsed_in_pieces(data, size):
    parser = Parser(10**8, 10**8, 10**8)
    try:
        for start in range(0, len(data), size):
            parser.feed(data[start : start + size])
        return repr(parser.finish())
    except Fault as fault:
        return parser.line, fault.args[0]


def test_mutated_files_are_refused_or_read_back_from_their_own_text(read):
    rng, accepted = random.Random(0), 0
    for _ in range(500):
        data = mutated(rng)
        assert parsed_in_pieces(data, 1) == parsed_in_pieces(data, 1000), data
        try:
            with warnings.catch_warnings(action="ignore"):
                text = written(read(data))
        except SymreduceError:
            continue
        assert written(read(text)) == text, data
        accepted += 1
    assert 50 < accepted < 400
