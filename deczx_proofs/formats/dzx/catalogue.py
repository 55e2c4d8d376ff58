"""The claims of a file so far: their names, and what a `by` may cite."""

from __future__ import annotations

from ...calculi.citations import chief_names, citable
from ...diagram.table import Calculus
from ...exact.errors import InputError
from ...exact.expr import brief
from ...exact.names import canonical_name
from ...families.claim import INSTANCES, Statement
from ..scope.limits import MAX_CLAIMS, MAX_NAME_BYTES
from ..scope.names import RESERVED, STATEMENTS, did_you_mean
from . import hints
from .source import Source, is_numeral
from .values import Citation

_LEMMA = "lemma "


class Catalogue:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.claims: list[Statement] = []
        self.notes: list[tuple[str, ...]] = []
        self._by_name: dict[str, Statement] = {}
        self._taken: dict[str, tuple[str, int]] = {}  # a name as a file system sees it: its spelling, and its token

    def new_name(self, start: int) -> tuple[str, int]:
        """Reads `name:`."""
        source = self.source
        name, index = self._read_name(start)
        if source.tokens[index] != ":":
            if source.tokens[index] in ("(", "=", "~", "!=", ";", "*", "{"):
                raise source.error(start, "this claim has no name, or no `:` after it. Write `prove name: A = B`.")
            remedy = "Write `prove name: A = B`. A name is one word of letters, digits, `_`, `-` and `.`."
            raise hints.unexpected(source, index, "`:`", remedy)
        self._take(name, start)
        return name, index + 1

    def _read_name(self, start: int) -> tuple[str, int]:
        source, tokens = self.source, self.source.tokens
        if (
            not _is_word(tokens[start])
            or tokens[start] in STATEMENTS
            and tokens[start + 1] != ":"
            and source.starts_line(start)
        ):
            raise hints.unexpected(source, start, "the name of a claim", "Name a claim as in `prove name: A = B`.")
        stop = start + 1
        while source.is_attached(stop) and (_is_word(tokens[stop]) or tokens[stop] in ("-", ".")):
            stop += 1
        name = source.written(start, stop)
        if name in RESERVED:
            raise source.error(start, f"`{name}` is a reserved word. Choose another name.")
        if len(name.encode()) > MAX_NAME_BYTES:
            raise source.error(start, f"this name is past the limit of {MAX_NAME_BYTES} bytes. Shorten it.")
        if name[0] == "." or name[-1] in ".-" or not all(c in "_.-" or c.isalnum() for c in name):
            raise source.error(start, f"`{name}` is not a name. Use letters, digits and `_`, with `-` or `.` inside.")
        return name, stop

    def _take(self, name: str, index: int) -> None:
        other, first = self._taken.setdefault(canonical_name(name).casefold(), (name, index))
        if first == index:
            return
        line = self.source.where(first).line
        if other == name:
            clash = f"the name `{name}` is already used on line {line}, and one certificate would overwrite the other"
            clash += " (the links of a chain are NAME.1, NAME.2, …)" * ("." in name)
        elif canonical_name(other) == canonical_name(name):
            clash = f"`{name}` and `{other}`, on line {line}, are one name"
        else:
            clash = f"`{name}` and `{other}`, on line {line}, differ only in case, so on macOS and Windows one "
            clash += "certificate would overwrite the other"
        raise self.source.error(index, f"{clash}. Rename one of them.")

    def add(self, claim: Statement, notes: tuple[str, ...], index: int) -> None:
        """`index` is the token of the name in its `prove`."""
        if len(self.claims) >= MAX_CLAIMS:
            raise self.source.error(index, f"this is past the limit of {MAX_CLAIMS:,} claims. Split the file.")
        self._take(claim.name, index)
        self._by_name[canonical_name(claim.name)] = claim
        self.claims.append(claim)
        self.notes.append(notes)

    def read_citations(self, index: int) -> tuple[list[Citation], int]:
        """Reads `by F1, lemma coin`, if it is there."""
        source, tokens = self.source, self.source.tokens
        citations: list[Citation] = []
        while tokens[index] == ("," if citations else "by"):
            start = index + 1
            if tokens[start] == "lemma":
                name, index = self._read_name(start + 1)
                citations.append(Citation(_LEMMA + name, source.where(start + 1)))
            elif tokens[start : start + 4] == ["L", "[", "A", "]"]:
                raise source.error(start, "rule L[A] is cited as `LA`. Write that.")
            elif tokens[start].isidentifier() and tokens[start] not in RESERVED:
                name, index = self._read_name(start)
                citations.append(Citation(name, source.where(start)))
            else:
                raise hints.unexpected(source, start, "a rule or a lemma", "Write `by F1, M, lemma name`.")
        goes_on = not source.starts_line(index) and not source.declares_family(index)
        if citations and goes_on and _is_word(tokens[index]) and tokens[index] not in STATEMENTS:
            raise hints.unexpected(source, index, "`,`", "Write `by F1, M, lemma name`.")
        return citations, index

    def resolve(self, citations: list[Citation], among_bits: bool) -> tuple[str, ...]:
        return tuple((self._lemma if c.text.startswith(_LEMMA) else self._rule)(c, among_bits) for c in citations)

    def _rule(self, citation: Citation, among_bits: bool) -> str:
        name, known = citation.text, citable(Calculus.DECOHERED if among_bits else Calculus.DISCARD)
        if name in known or name == INSTANCES:
            return name
        if canonical_name(name) in self._by_name:
            raise InputError(f"`{name}` is a claim, not a rule. Write `by lemma {name}`.", citation.where)
        guess, listed = did_you_mean(name, known), ", ".join(chief_names(known))
        raise InputError(f"there is no rule `{brief(name)}`.{guess} The rules are {listed}.", citation.where)

    def _lemma(self, citation: Citation, among_bits: bool) -> str:
        name = citation.text.removeprefix(_LEMMA)
        claim = self._by_name.get(canonical_name(name))
        if claim is None and canonical_name(f"{name}.1") in self._by_name:
            fault = f"`{name}` is a chain. Cite its links, as in `lemma {name}.1`."
        elif claim is None:
            guess = did_you_mean(name, (earlier.name for earlier in self.claims))
            fault = f"no claim above this one is named `{name}`.{guess} Prove a lemma before you cite it."
        elif claim.relation != "=":
            fault = f"`{name}` is a `{claim.relation}` claim, and only an `=` can rewrite. State it as an equation."
        elif among_bits and not claim.is_decohered:
            fault = f"`{name}` is about qubits, so it cannot rewrite a decohered diagram. Cite a decohered equation."
        else:
            return _LEMMA + claim.name
        raise InputError(fault, citation.where)


def _is_word(token: str) -> bool:
    return token.isidentifier() or is_numeral(token)
