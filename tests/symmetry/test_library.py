import math
import os
import subprocess
from collections import Counter

import pytest

from symreduce import Group, InputError, LimitError, MissingDependencyError, SymreduceError, library_groups, load
from symreduce.symmetry._permutations import orbits


def test_the_libraries_have_the_known_counts():
    transitive = Counter(group.degree for group in library_groups("transitive"))
    assert [transitive[degree] for degree in range(2, 16)] == [1, 2, 5, 5, 16, 7, 50, 34, 45, 8, 301, 9, 63, 104]
    primitive = Counter(group.degree for group in library_groups("primitive"))
    assert sorted(primitive) == list(range(2, 51))
    assert [primitive[degree] for degree in range(2, 13)] == [1, 2, 2, 5, 4, 7, 7, 11, 9, 8, 6]


@pytest.mark.parametrize("library", ["transitive", "primitive"])
def test_every_group_is_transitive_and_has_the_order_that_gap_gave(library):
    for group in library_groups(library):
        assert len(orbits(group.degree, group.generators)) == 1
        assert Group(group.degree, group.generators).order == group.order, group


@pytest.mark.parametrize("source", ["transitive:6,17", "transitive:6,0", "TransitiveGroup(6,17)"])
def test_an_unknown_number_names_the_range(source):
    with pytest.raises(InputError, match="run from 1 to 16"):
        load(source)


def test_other_degrees_come_from_gap(external_tool):
    external_tool("gap")
    group = load("transitive:16,1")
    assert (group.degree, Group(16, group.generators).order) == (16, 16)


def test_what_gap_prints_reads_back(external_tool):
    program = "SizeScreen([40]);; G := Group(GeneratorsOfGroup(PrimitiveGroup(45,2)));; Print(G); QUIT;"
    printed = subprocess.run([external_tool("gap"), "-q"], input=program, capture_output=True, text=True).stdout
    assert printed.count("\n") > 3
    assert load(printed) == load("primitive:45,2")


def test_without_gap_the_error_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(MissingDependencyError, match="up to degree 15; degree 16 needs GAP"):
        load("transitive:16,1")


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for GAP is a shell script")
@pytest.mark.parametrize(
    ("script", "error", "message"),
    [
        ("sleep 60", LimitError, "did not answer within 0.5 s"),
        ("echo Error, no package", SymreduceError, "no package"),
        ("""echo 'symreduce-answer:{"count":null,"groups":[]}'""", LimitError, "has none of degree 16"),
    ],
)
def test_a_gap_that_hangs_or_fails(monkeypatch, tmp_path, script, error, message):
    (tmp_path / "gap").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "gap").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("SYMREDUCE_GAP_TIMEOUT", "0.5" if "sleep" in script else "30")
    with pytest.raises(error, match=message):
        load("transitive:16,1")


def test_an_order_of_more_than_4300_digits(external_tool):
    external_tool("gap")
    assert load("primitive:1601,23").order == math.factorial(1601)
