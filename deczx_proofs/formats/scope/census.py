"""A plain count of the pictures and signs in a source. It expands nothing, and shares no code with the scanner."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import NamedTuple

_UNPRINTED = re.compile(
    r"(?P<escaped>\\[\\%])|%[^\n]*"
    r"|(?<!\{)\\begin\{(?P<name>[Vv]erbatim\*?|lstlisting|minted|comment|filecontents\*?)\}.*?(?:\\end\{(?P=name)\}|\Z)"
    r"|\\(?:verb\*?|lstinline)(?P<edge>[^\sA-Za-z{\[])[^\n]{0,500}?(?P=edge)"
    r"|\\(?:url|href|lstinline(?:\[[^\]\n]*\])?|mintinline\{\w*\})\{[^{}\n]*\}",
    re.DOTALL,
)
_DEFINITION = re.compile(
    r"\\(?:(?:re)?new|provide|DeclareRobust|(?:Re)?[Nn]ewDocument|(?:Provide|Declare)Document)"
    r"(?:[Cc]ommand|robustcmd|(?P<environment>[Ee]nvironment))\*?\s*\{?\s*(?P<name>\\?[A-Za-z@*]+)\s*\}?"
    r"|\\[egx]?def\s*(?P<plain>\\[A-Za-z@]+)[^{}\n]{0,100}|\\let\s*(?P<alias>\\[A-Za-z@]+)\s*=?\s*(?P<of>\\[A-Za-z@]+|.)"
)
_EQUALS = (
    r":=|=:|\\not\s*=|[=≔≡≠∼∝≈≃]"
    r"|\\(?:coloneqq?|eqqcolon|triangleq|equiv|sim|propto|approx|simeq|cong|neq?|xlongequal)(?![A-Za-z])"
)
_ARROW = r"[↦→]|\\(?:(?:long|x)?(?:mapsto|rightarrow)|to|leadsto|rightsquigarrow)(?![A-Za-z])"
_TOKEN = re.compile(
    r"(?P<option>[\[,{]\s*[a-z][a-z /.]{1,40}=|\\tikzstyle\s*\{[^{}]*\}\s*\+?=)"
    rf"|(?P<afar>[@!]\{{[^{{}}]{{0,20}}?(?:{_EQUALS})[^{{}}]{{0,20}}\}}|\\ar(?:row)?\s*\[[^\[\]]{{0,80}}\bequals?\b)"
    rf"|(?P<sign>{_EQUALS})|(?P<arrow>{_ARROW})|\\begin\s*\{{(?P<environment>[^{{}}]*)\}}|\\(?:[A-Za-z@]+|.)"
)
_DRAWN = re.compile(rf"(?P<sign>{_EQUALS})|(?P<arrow>{_ARROW})")
_NODE_TEXT = re.compile(r"(?:[)\]]|node)\s*(?=\{)")
_OVER = re.compile(r"\\(?:overset|underset|stackrel|rotatebox)\s*|(?P<sign>\\xlongequal|\\xrightarrow)(?=\s*[\[{])")
_LOOKS = re.compile(r"[\s${}~]|\\[,;:! ()]|\\(?:[lL]arge|LARGE|[hH]uge|small|scriptsize|footnotesize|tiny)")
_NO_INK = re.compile(
    r"\\(?:begin|end|label|[hv]space\*?|scalebox|raisebox|text(?=\{\s*\}))\s*\{[^{}]*\}|\[[^\[\]]*\]|\\[A-Za-z]+"
)
_GROUP_AHEAD = re.compile(r"\*?[^\S\n]*\n?[^\S\n]*(?:\[[^\[\]]{0,500}\]\s*)*(?=\{)")
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_PARAGRAPH = re.compile(r"\n[ \t]*\n")
# Between two pictures, any other command may be the author's own sign.
NO_SIGN = re.compile(
    r"\\(?:[a-z]*dots[a-z]?|(?:big)?o(?:times|plus|dot)|circ|cdot|times|bullet|star|ast|pm|mp|text[a-z]*|math[a-z]+|[tdc]?frac"
    r"|sqrt|(?:big)?(?:cup|cap|vee|wedge)|land|mid|vert|begin|end|par|(?:[a-z]*|new)(?:skip|page|break)|color|[rl]r?(?:angle|bracket))"
)
# A sign in the text of a node.
DRAWN_SIGN = re.compile(
    r"(?:[)\]]|node)\s*\{(?:[^;]|(?<=\\);){0,200}?(?:[=≠∝≈]|\\(?:[A-Za-z]*eq|n?(?:propto|sim|approx|cong)|ne\b))"
    r"|\b(?:label|pin)\s*=[^;$]{0,80}\$\s*=\s*\$"
)

_PICTURE_ENVIRONMENTS = {"tikzpicture", "pgfpicture", "circuitikz", "ZX", "quantikz"}
_IMAGES = {r"\includegraphics", r"\includesvg", r"\zx", r"\Qcircuit", r"\usebox"}
_FIGURES = {r"\tikzfig", r"\ctikzfig", r"\includestandalone"}
_FILES = {r"\input", r"\include", r"\subfile", r"\import", r"\subimport", r"\InputIfFileExists"}
_MAX_MACRO_DEPTH = 4


class Kind(Enum):
    PICTURE = auto()
    SIGN = auto()
    ARROW = auto()
    FILE = auto()


class Site(NamedTuple):
    """One that `may_hold` an equation names a file or a macro, or is a sign that a table or a commutative diagram
    sets elsewhere. A sign in a picture is its `drawn`-th, from 1."""

    kind: Kind
    start: int
    end: int
    may_hold: bool = False
    drawn: int = 0


def printed(text: str) -> str:
    """With comments and verbatim text blanked. A comment takes its line break with it."""
    is_shown = re.search(r"\\(?:includecomment|(?:re)?newenvironment|newtheorem\*?)\s*\{comment\}", text)

    def blank(found: re.Match[str]) -> str:
        return found[0] if found["escaped"] or (is_shown and found["name"] == "comment") else "\0" * len(found[0])

    return _UNPRINTED.sub(blank, text).replace("\0\n", "  ").replace("\0", " ")


def _group_end(text: str, start: int) -> int:
    depth = 0
    for found in _BRACE.finditer(text, start):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth <= 0:
            return found.end()
    return len(text)


def _groups_end(text: str, position: int, most: int = 9) -> int:
    while most and (ahead := _GROUP_AHEAD.match(text, position)):
        position, most = _group_end(text, ahead.end()), most - 1
    return position


def node_texts(text: str, start: int = 0, end: int | None = None) -> Iterator[tuple[int, str]]:
    """Where the text of each node starts, and what it shows, without looks and without the remarks on a sign."""
    end = len(text) if end is None else end
    while node := _NODE_TEXT.search(text, start, end):
        start = _group_end(text, node.end())
        shown = text[node.end() : start][:1000]
        for over in reversed(list(_OVER.finditer(shown))):
            shown = shown[: over.start()] + (over["sign"] or "") + shown[_groups_end(shown, over.end(), 1) :]
        yield node.end(), _LOOKS.sub("", shown)


def drawn_signs(text: str, start: int = 0, end: int | None = None) -> Iterator[tuple[int, str, Kind]]:
    """The nodes of a picture that show a sign and nothing else: the place, the sign and its kind."""
    for place, shown in node_texts(text, start, end):
        if found := _DRAWN.fullmatch(shown):
            yield place, found[0], Kind.SIGN if found["sign"] else Kind.ARROW


def _definitions(text: str) -> Iterator[tuple[str, str, int, int]]:
    """The name and the body of each, and where it starts and ends."""
    end = 0
    while found := _DEFINITION.search(text, end):
        groups = 1 + bool(found["environment"]) + ("Document" in found[0])
        end = found.end() if found["alias"] else _groups_end(text, found.end(), groups)
        name = found["name"] or found["plain"] or found["alias"]
        yield name, found["of"] or text[found.end() : end], found.start(), end


def touch(text: str, before: Site, after: Site) -> bool:
    """Whether nothing but spacing and layout stands between the two."""
    between = text[before.end : after.start]
    return len(between) < 500 and not re.search(r"[\w=+|-]", _NO_INK.sub("", between))


def share_paragraph(text: str, before: Site, after: Site) -> bool:
    return not _PARAGRAPH.search(text, before.end, max(before.end, after.start))


class Census:
    """A use of a macro counts as a picture, or as a sign, if any of its definitions in `texts` shows one."""

    def __init__(self, texts: Iterable[str]) -> None:
        self.macros: dict[str, Site] = {}
        definitions = [(name, body) for text in texts for name, body, _, _ in _definitions(text)]
        for _ in range(_MAX_MACRO_DEPTH):
            known = dict(self.macros)
            for name, body in definitions:
                self._learn(name, body)
            if known == self.macros:
                break

    def _learn(self, name: str, body: str) -> None:
        sites, known = list(self._sites(body)), self.macros.get(name)
        kinds = {site.kind for site in sites}
        if kinds & {Kind.PICTURE, Kind.FILE}:
            may_hold = Kind.SIGN in kinds or any(site.may_hold for site in (*sites, known) if site)
            self.macros[name] = Site(Kind.PICTURE if Kind.PICTURE in kinds else Kind.FILE, 0, 0, may_hold)
        elif kinds and not known and not re.search(r"=\s*-?[0-9\\]", body):  # that is an assignment
            self.macros[name] = Site(Kind.SIGN if Kind.SIGN in kinds else Kind.ARROW, 0, 0)

    def sites(self, text: str) -> list[Site]:
        """In order. What stands in a definition counts where the macro is used."""
        pieces, position = [], 0
        for _, _, start, end in _definitions(text):
            pieces += [text[position:start], " " * (end - start)]
            position = end
        return list(self._sites("".join(pieces) + text[position:]))

    def _sites(self, text: str) -> Iterator[Site]:
        position = 0
        while found := _TOKEN.search(text, position):
            start, position, name = found.start(), found.end(), found["environment"] or found[0]
            own = self.macros.get(name)
            if found["afar"]:
                yield Site(Kind.SIGN, start, position, may_hold=True)
            elif found["sign"] or found["arrow"]:
                yield Site(Kind.SIGN if found["sign"] else Kind.ARROW, start, position)
            elif name in _PICTURE_ENVIRONMENTS or name == r"\tikz" or (own and found["environment"]):
                end = _picture_end(text, name, position)
                if name in _PICTURE_ENVIRONMENTS or name == r"\tikz" or (own and own.kind == Kind.PICTURE):
                    yield Site(Kind.PICTURE, start, end, bool(own and own.may_hold))
                    for count, (at, _, kind) in enumerate(drawn_signs(text, position, end), 1):
                        yield Site(kind, at, end, drawn=count)
                    position = end
            elif name in _IMAGES or name in _FIGURES or name in _FILES:
                position = _groups_end(text, position, 2 if "import" in name else 1)
                is_picture = name not in _FILES or ".tikz}" in text[start:position]
                yield Site(Kind.PICTURE if is_picture else Kind.FILE, start, position, name not in _IMAGES)
            elif own:
                yield own._replace(start=start, end=_groups_end(text, position))


def _picture_end(text: str, name: str, start: int) -> int:
    if name == r"\tikz":
        return _groups_end(text, start, 1) if _GROUP_AHEAD.match(text, start) else text.find(";", start) + 1 or start
    depth = 1
    for edge in re.compile(rf"\\(begin|end)\s*\{{{re.escape(name)}\}}").finditer(text, start):
        depth += 1 if edge[1] == "begin" else -1
        if not depth:
            return edge.end()
    return len(text)
