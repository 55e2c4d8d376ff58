"""PyZX and ZXLive files: as people save them, wrong, and fuzzed. These tests need no PyZX."""

import copy
import json
from random import Random

import pytest

from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.pyzx import read_pyzx, write_pyzx
from tests.reference import matrix_of

# A CNOT whose control is the lower wire, followed there by the weight 3/2, with a text label.
RECORD = {
    "version": 2,
    "backend": "multigraph",
    "variable_types": {},
    "scalar": {"power2": 1, "phase": "0"},
    "inputs": [4, 0],
    "outputs": [5, 1],
    "edata": {},
    "auto_simplify": False,
    "vertices": [
        {"id": 0, "t": 0, "pos": [0, 1]},
        {"id": 1, "t": 0, "pos": [3, 1]},
        {"id": 2, "t": 6, "pos": [1, 1], "data": {"label": "3π/2"}},
        {"id": 3, "t": 2, "pos": [1, -0.25]},
        {"id": 4, "t": 0, "pos": [0, -0.25]},
        {"id": 5, "t": 0, "pos": [3, -0.25]},
        {"id": 9, "t": 99, "pos": [1, 5], "data": {"text": "étude"}},
    ],
    "edges": [[0, 2, 1], [1, 2, 1], [2, 3, 1], [3, 4, 1], [3, 5, 1]],
}
MATRIX = [[1, 0, 0, 0], [0, 0, 0, 1.5], [0, 0, 1, 0], [0, 1.5, 0, 0]]


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8"):
        path = tmp_path / "mon graphe é.zxg"
        path.write_bytes((content if isinstance(content, str) else json.dumps(content)).encode(encoding))
        return read_pyzx(path)

    return read


def changed(*changes):
    """RECORD with each (key, ..., key, value) set."""
    record = copy.deepcopy(RECORD)
    for *keys, last, value in changes:
        part = record
        for key in keys:
            part = part[key]
        part[last] = value
    return record


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_line_ends_and_pasted_characters(read, encoding):
    text = json.dumps(RECORD, indent=1, ensure_ascii=False).replace("\n", "\r\n").replace(": ", ":\xa0")
    assert matrix_of(read(text.replace("-0.25", "\N{MINUS SIGN}0.25"), encoding)) == MATRIX


def test_a_record_that_was_dumped_twice(read):
    assert matrix_of(read(json.dumps(json.dumps(RECORD)))) == MATRIX


@pytest.mark.parametrize(("inputs", "outputs"), [([], []), ([4, 0], []), ([0], [5, 1])])
def test_boundaries_that_are_not_listed_are_taken_as_drawn(read, inputs, outputs):
    assert matrix_of(read(changed(("inputs", inputs), ("outputs", outputs)))) == MATRIX


def test_keys_of_other_programs_are_skipped(read):
    assert matrix_of(read(changed(("remarks", "draft"), ("name", "cnot")))) == MATRIX


def test_a_full_list_overrides_the_drawing(read):
    assert matrix_of(read(changed(("outputs", [1, 5])))) == [MATRIX[k] for k in (0, 2, 1, 3)]


@pytest.mark.parametrize("phase", ["π", "pi", r"\pi", "1", "-1π", "3π", "1.0", "1.0π", "2π/2", 1])
def test_spellings_of_pi(read, phase):
    assert matrix_of(read(changed(("vertices", 3, "phase", phase)))) == [MATRIX[k] for k in (2, 3, 0, 1)]


UNLISTED = ("inputs", []), ("outputs", [])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([("version", 3)], "version 2"),
        ([("Scalar", {})], 'the key "Scalar" is unknown'),
        ([("scalar", "power2", 0.5)], "the scalar: power2 must be a whole number"),
        ([("scalar", "power2", 10**9)], "past the limit"),
        ([("scalar", "floatfactor", "0.7071067811865476")], "rounded float"),
        ([("scalar", "is_zero", "false")], "true or false"),
        ([("vertices", 3, "phase", "~0π")], "vertex 3: the phase `~0π` was rounded"),
        ([("vertices", 3, "phase", "0.333")], "vertex 3: 0.333 is a rounded float"),
        ([("vertices", 3, "phase", "π/0")], "vertex 3: the phase"),
        ([("vertices", 3, "Phase", "π")], 'vertex 3: the key "Phase"'),
        ([("vertices", 3, "t", 4)], "vertex 3: this is a W node"),
        ([("vertices", 2, "t", 3), ("vertices", 2, "data", "label", "1+2j")], "vertex 2: .*not a real number"),
        ([("vertices", 3, "t", 7)], "type 7 is unknown"),
        ([("vertices", 3, "t", 0)], "a boundary needs exactly one edge, and this has 3"),
        ([("vertices", 3, "t", 99)], "a text label can have no edge"),
        ([("vertices", 3, "id", 2)], "two vertices have this id"),
        ([("vertices", 2, "phase", "π")], "can have a phase"),
        ([("vertices", 2, "data", "label", "2p")], "not a polynomial"),
        ([("vertices", 2, "data", "label", "1,5")], "not a polynomial"),
        ([("vertices", 2, "data", "label", "__import__('os')")], "not a polynomial"),
        ([("edges", 2, [2, 8, 1])], "does not exist"),
        ([("edges", 2, [2, 3, 3])], "neither a plain edge"),
        ([("edges", 2, [2, 3])], "two vertices and a type"),
        ([("inputs", [4, 4])], "twice"),
        ([("inputs", [4, 3])], "is not a boundary"),
        ([("inputs", [0, 4]), ("outputs", [])], "not listed as they are drawn"),
        ([*UNLISTED, ("vertices", 0, "pos", [1, 3])], "vertex 0 is neither left nor right"),
        ([*UNLISTED, ("vertices", 4, "pos", [-1, 1])], "at one height"),
    ],
)
def test_faults_are_named_with_the_file(read, changes, message):
    with pytest.raises(InputError, match=f"é.zxg:1:1: .*{message}"):
        read(changed(*changes))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1:1: this is not JSON"),
        ('{\n "version": 2,,\n}', ":2:15: this is not JSON"),
        ("[1, 2]", "not a PyZX graph"),
        ('{"initial_graph": {}, "proof_steps": []}', "ZXLive proof"),
        ('{"lhs_graph": "", "rhs_graph": ""}', "ZXLive rule"),
        ('{"wire_vertices": {}, "node_vertices": {}}', "PyZX 0.8"),
        ('{"edges": [], "edges": []}', "given twice"),
        ("[" * 200_000, "nests too deeply"),
        ("9" * 5_000, "too long an integer"),
    ],
    ids=range(9),
)
def test_other_files(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


JUNK = [None, True, -1, 0, 1, 2, 3, 6, 10**30, 0.5, 1e308, float("nan"), "", "π", "1/0", "-π/4", "p", "p^9999⋅2 + -1"]
JUNK += ["2j", "(1+0j)", "9" * 5_000, "1e999", " + ", [], [0], [[]], [1, 1, 2], {}, {"label": []}, {"1/3": 1}]
KEYS = ["phase", "data", "label", "is_ground", "deczx_label", "floatfactor", "phasenodes", "sum_of_phases", "is_zero"]


def mutated(record, random):
    record = copy.deepcopy(record)
    for _ in range(random.randint(1, 3)):
        parts = [record]
        for part in parts:
            parts += [
                x for x in (part.values() if isinstance(part, dict) else part) if x and isinstance(x, dict | list)
            ]
        part = random.choice(parts)
        key = random.choice([*part, *KEYS]) if isinstance(part, dict) else random.randrange(len(part))
        part[key] = copy.deepcopy(random.choice(JUNK))
        if random.random() < 0.2:
            del part[key]
    return record


def test_fuzzed_records_are_read_or_refused(read):
    random, readable = Random(12), 0
    for _ in range(1_000):
        try:
            diagram = read(mutated(random.choice([RECORD, changed(*UNLISTED, ("vertices", 2, "t", 1))]), random))
        except InputError as error:
            assert error.where and len(error.message) < 300
        else:
            readable += 1
            assert diagram.inputs + diagram.outputs <= 4
    assert 50 < readable < 750


def test_the_same_diagram_gives_the_same_bytes(read):
    text = write_pyzx(read(RECORD))
    assert write_pyzx(read(text)) == text
