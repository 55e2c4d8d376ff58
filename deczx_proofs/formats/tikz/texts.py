"""Text that stands by itself in a picture: a sign, a factor, the name of a wire, or a caption."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from math import inf

from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ...exact.names import canonical_name
from ..scope import Skip
from ..scope.conventions import Convention
from .contacts import OFF_WIRE, Surveyor, comparison_budget
from .dirac.gates import GATES
from .directives import Context
from .drawing import Drawing, Node, exact_point
from .geometry import Extent
from .labels import formula, is_blank, read_number, visible
from .limits import PastLimit
from .meanings import SPIDERS, Meaning
from .signs import Sign, may_negate, read_arrow, read_sign
from .source import COMMAND, outside_brackets, quoted
from .wires import Part
from .written import is_complex_factor

_MATH = re.compile(r"\$[^$]*\$|\\\(.{0,300}?\\\)", re.DOTALL)
_WORD = re.compile(r"[^\W\d_]{2}")
_IN_PROSE = re.compile(r"\\(?:text[a-z]*|emph|mbox|shortstack|underline|(?:eq|[cC]|auto)?ref|cite|[^A-Za-z])")
_PROSE_IN_MATH = re.compile(r"\\(?:text(?:rm|it|bf|sf|sc|tt)?|mbox)\s*\{([^{}]*)\}")
_TAG = re.compile(r"\((?:[A-Za-z]{1,4}_?\d*|\d{1,3}[a-z]?|\*+|\\(?:star|ast|dagger))'*\)|[a-z]\)|[A-Z]\d")
_CONDITION = re.compile(r"[<>=≤≥≠]|\\(?:[lg]eq?|neq?|in|forall|coloneqq)(?![A-Za-z])")
_QUALIFIER = re.compile(r"\b(?:if|for|when|where|with|all|any|every|assuming|provided|even|odd)\b", re.IGNORECASE)
_WEAKER = re.compile(
    r"\b(?:up\W+to|modulo)\b(?!.*(?:scalar|phase|factor|normali|constant|multipl))"
    r"|\A\W*(?:\\[a-z]+\W+)?(?:L[CU]|(?:var)?epsilon)\W*\Z"
    r"|\A\W*(?:text\W+)?(?:iff|implies|then|(?:Long(?:left)?r|Leftr|R)ightarrow)\W*\Z"  # an implication
)
_WHOLE_RANGE = re.compile(
    r"(?:\\in|∈)\s*(?:\\math[a-z]+\W*[RB]\b|ℝ|\[\s*0\s*,\s*(?:2\s*\\pi|1\s*\])|\\\{\s*0\s*,\s*1\s*\\\})"
    r"|\\forall|\bfor (?:all|any|every)\b"
)
_ARITHMETIC = re.compile(
    r"[+×·⊗∘]|-(?!-)|\\(?:[tdn]?frac|sqrt|times|cdot|otimes|circ|sum|prod|pm)(?![A-Za-z])|[0-9./ ]+\Z"
    r"|(?:plus|minus|times|twice|half|[Rr]epeat(?:ed)?)\b|\S+\s+(?:times|copies)\b|\w\s+(?:layers|rounds|repetitions)\b"
)
_EXPONENT = re.compile(r"\^\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\w)")
_MAY_BE_MAP = re.compile(
    r"[A-Z|]|\\(?!(?:alpha|beta|gamma|theta|(?:var)?phi|pi|[td]?frac|sqrt|cdot|oplus|pm|mp)(?![a-z]))"
)
_NEVER_ZERO = re.compile(r"(?=.*(?:e|frac|sqrt|\(-))-?(?:\\(?:[td]?frac|sqrt|cdot)|\(-[1i]\)|[ei1-9(){}/\s])+")
_TITLE = re.compile(
    r"(?:\\math[a-z]+)?[A-Z][A-Za-z]*(?:_[\w\\()]+)?'*(?:\([a-z]\))?|\\math(?:rm|sf|tt)[a-z]{2,}"
    r"|[A-Z].*\\(?:cap|cup|setminus|backslash).*"  # a set of spiders, such as N(u) ∩ N(v)
)
_WIRE_LETTER = r"[a-dijou-z](?:_\w+)?'*"
_WIRE_NAME = re.compile(rf"{_WIRE_LETTER}(?:\\oplus{_WIRE_LETTER})*")
_SPIDER_NAME = re.compile(r"(?:\\(?:overline|bar))?(?:[a-z]|\d+)(?:_\w+)?'*|\*|\\(?:ast|star)")
_END_WORD = re.compile(r"(?:in|out)(?:puts?)?(?:_?\d+)?", re.IGNORECASE)
_SEPARATOR = re.compile(r"[,;.]|,?and")
_SIGN_THEN_FACTOR = re.compile(r"=\s*([0-9\\(].*)", re.DOTALL)
_ADVICE = "Give it the style `scalar` if it is a factor, or `caption` if it is only a remark."

_BESIDE_SPIDER = 0.7  # nearer than this, text may be the spider's parameter
_BESIDE_END = 1.1
_LEVEL = 0.13  # nearer than this in height, text is beside a sign and not over it


def _squeezed(text: str) -> str:
    return re.sub(r"[\s{}]", "", _PROSE_IN_MATH.sub(r"\1", formula(text)))


def is_prose(text: str) -> bool:
    """Whether it is a tag, or has a word outside mathematics and no command there that could show something else."""
    shown = visible(text)
    outside = _MATH.sub(" ", shown)
    marked = _PROSE_IN_MATH.sub(lambda found: "\0" * bool(_WORD.search(found[1])), "".join(_MATH.findall(shown)))
    has_word = _WORD.search(COMMAND.sub(" ", outside)) or "\0" in outside_brackets(marked)
    return is_tag(text) or bool(has_word and all(map(_IN_PROSE.fullmatch, COMMAND.findall(outside))))


def is_condition(text: str) -> bool:
    """Whether it may say where a claim holds."""
    return bool(_CONDITION.search(text) or _QUALIFIER.search(text) or _WEAKER.search(text))


def may_weaken(condition: str, names: Iterable[str]) -> bool:
    """Whether a claim with these parameters may hold under the condition, though it fails without."""
    if _WEAKER.search(condition):
        return True
    words = set(re.findall(r"(?<=\\)[A-Za-z]+|[^\W\d_]", _PROSE_IN_MATH.sub(" ", condition).replace(r"\var", "\\")))
    stems = set(map(canonical_name, words))
    return is_condition(_WHOLE_RANGE.sub(" ", condition)) and any(name.split("_")[0] in stems for name in names)


@lru_cache(maxsize=1024)
def defined_names(text: str) -> tuple[str, ...]:
    """The names that stand alone before `=`, as q does in `where $q = 1 - p$`."""
    names = []
    for clause in re.split(r"[$,;(]|\\q?quad", _PROSE_IN_MATH.sub(r",\1,", text)):
        subject, *value = re.split(r":?=|\\coloneqq", clause, maxsplit=1)
        with suppress(InputError):
            names += [read_number(subject, Location("", 1, 1)).name] if value else []
    return tuple(names)


def is_arithmetic(text: str) -> bool:
    """Whether text that is set as words adds to a diagram, multiplies it or repeats it."""
    plain = re.sub(r"[{}]", " ", _PROSE_IN_MATH.sub(r" \1 ", re.sub(r"^\\text(?=\{)", "", formula(text))))
    return bool(_ARITHMETIC.match(plain.strip()))


def has_words_and_mathematics(text: str) -> bool:
    shown = visible(text)
    return bool(_MATH.search(shown) and _WORD.search(COMMAND.sub(" ", _MATH.sub(" ", shown))))


def is_spider_caption(text: str, known: Container[str]) -> bool:
    """Whether a label is only words, so that no parameter is lost with it."""
    mathematics = _PROSE_IN_MATH.sub("", "".join(_MATH.findall(text)))
    return is_prose(text) and is_blank(mathematics) and not is_arithmetic(text) and _squeezed(text) not in known


def is_tag(text: str) -> bool:
    """Whether it is like (ii), (3) or F1."""
    return bool(_TAG.fullmatch(_squeezed(text)))


def without_times(text: str) -> str:
    """A factor may end with the sign that multiplies it by the diagram."""
    return re.sub(r"\\(?:cdot|times)\Z", "", formula(text))


def _is_name(text: str) -> bool:
    """Whether it can be the name of a wire."""
    return bool(_WIRE_NAME.fullmatch(_squeezed(text)) or _END_WORD.fullmatch(_squeezed(text)))


def wire_names(texts: list[Node], ends: list[complex]) -> dict[int, str]:
    """By the position of its end in `ends`."""
    names = {}
    for text in (text for text in texts if ends and _is_name(text.text)):
        distance, nearest = min((abs(end - text.z), k) for k, end in enumerate(ends))
        if distance <= _BESIDE_END:
            names[nearest] = _squeezed(text.text)
    return names


def is_separator(node: Node) -> bool:
    return bool(_SEPARATOR.fullmatch(_squeezed(node.text)))


def is_remark(node: Node) -> bool:
    """Whether it cannot be a side by itself, as a formula can."""
    if _squeezed(node.text) in GATES:
        return False
    is_bare_condition = is_condition(node.text) and not re.search(r"\\(?:ket|bra|[lr]angle)|\||matrix", node.text)
    return is_tag(node.text) or is_separator(node) or is_prose(node.text) or is_bare_condition


def signs_and_texts(drawing: Drawing) -> tuple[dict[Node, Sign], list[Node]]:
    """The signs, each with the text that stands over or under it, and all other free text."""
    signs: dict[Node, Sign] = {}
    texts: list[Node] = []
    factors: list[Node] = []
    for node in drawing.nodes:
        if node.meaning != Meaning.NONE:
            continue
        if sign := (read_sign(node.text, node.where) or read_arrow(node.text, node.where)) if node.text else None:
            if any(abs(side.imag) < _LEVEL for side, _ in node.labels):
                raise node.refusal("a label beside this sign may be a factor. Put it above the sign, or in a node.")
            signs[node] = sign._replace(remarks=(*sign.remarks, *(label for _, label in node.labels)))
            continue
        if opening := _SIGN_THEN_FACTOR.fullmatch(formula(node.text)):
            signs[node] = Sign("=", (), node.where)
            factors.append(replace(node, at=exact_point(node.z + OFF_WIRE), text=f"${opening[1]}$"))
            continue
        beside = [replace(node, at=exact_point(node.z + 0.3 * side), text=label) for side, label in node.labels]
        texts += [text for text in (node, *beside) if not is_blank(text.text)]
    surveyor, free = Surveyor(signs, comparison_budget()), []
    for text in texts:
        near = surveyor.passes([text.z - 0.8j, text.z + 0.8j], 0.3)
        if near and not is_separator(text):
            node = min(near, key=lambda found: abs(found.node.z - text.z)).node
            is_cross = _squeezed(text.text) in ("x", "X") and abs(text.z - node.z) < 2 * _LEVEL
            if is_cross or may_negate(text.text):
                raise text.refusal(f"it may strike out the sign at {node}. Write the sign as \\neq.")
            if abs(text.z.imag - node.z.imag) < _LEVEL:
                raise text.refusal(f"it may be a factor, or a remark on the sign at {node}. Move it aside or up.")
            signs[node] = signs[node]._replace(remarks=(*signs[node].remarks, text.text))
        else:
            free.append(text)
    return signs, free + factors


def require_off_wires(nodes: list[Node], parts: list[Part]) -> None:
    """Text on a wire may be a gate or a state. Only the name of an open end may touch one."""
    surveyor = Surveyor(nodes, comparison_budget())
    for part in parts if nodes else ():
        ends = part.open_ends
        for points in [wire.points for wire in part.wires] + [[mark.z, mark.z] for mark in part.marks]:
            for near in surveyor.passes(points, OFF_WIRE / 2):
                if not (_is_name(near.node.text) and any(abs(end.at - near.node.z) <= 2 * OFF_WIRE for end in ends)):
                    raise near.node.refusal(
                        f"the text {quoted(near.node.text)} lies on the diagram, but it is not a spider or a box. Give "
                        f"it the style of what it stands for, or `caption`."
                    )


class TextReader:
    """Reads the free text that goes with one diagram. `taken` holds the names that are parameters."""

    def __init__(self, parts: list[Part], context: Context, taken: set[str]) -> None:
        self.labels_are_captions = Convention.CAPTIONS in context.conventions.stated
        self.scope, self.known = context.scope, context.scope.kinds.keys() | context.scope.bindings.keys()
        self.taken = self.known | taken
        self.extent = Extent.of(corner for part in parts for corner in part.extent.corners) if parts else None
        self.spans = [(part.extent.left, part.extent.right) for part in parts]
        self.ends = [end.at for part in parts for end in part.open_ends]
        self.marks = [mark.z for part in parts for mark in part.marks]
        self.spiders = [mark for part in parts for mark in part.marks if mark.meaning in SPIDERS]

    def factors(self, texts: list[Node], notes: list[str]) -> list[Node]:
        """The texts that are scalars. The others go into `notes`."""
        comparison_budget().spend(
            len(texts) * (len(self.ends) + 2 * len(self.marks) + len(self.spans)), texts[0].where if texts else None
        )
        found = []
        tags = [node for node in texts if is_tag(node.text)]
        if len(tags) == 2 and self.extent and tags[0].z.imag != tags[1].z.imag:
            lower, upper = sorted(tags, key=lambda tag: tag.z.imag)
            if lower.z.imag < self.extent.bottom and upper.z.imag > self.extent.top + _BESIDE_END:
                tags.remove(upper)  # it stands under the row above
        if len(tags) > 1:
            raise tags[1].refusal(f"with {tags[0]} it tags two diagrams that no sign relates. Give each its own file.")
        for node in texts:
            if role := self._role(node):
                self._require_not_between(node)
                notes.append(f"{quoted(node.text)} at {node} is read as {role}, and ignored")
            else:
                found.append(replace(node, meaning=Meaning.SCALAR, labels=[]))
        if len(found) > 1 and self.ends:
            raise found[1].refusal(
                f"{quoted(found[1].text)} and {quoted(found[0].text)} may number the wires. {_ADVICE}"
            )
        return found

    def is_never_zero(self, node: Node) -> bool:
        """Whether it is a factor such as e^{iα}/√2^{n-1}, whatever numbers its exponents are."""
        bases, powers = _EXPONENT.subn("", without_times(node.text))
        if _MAY_BE_MAP.search(formula(node.text)):
            return False
        is_apart = all(abs(at - node.z) >= _BESIDE_SPIDER for at in self.marks)
        return bool(powers and _NEVER_ZERO.fullmatch(bases)) and is_apart and self._is_in_front(node, slack=0.8)

    def _role(self, node: Node) -> str | None:
        shown, number = _squeezed(node.text), self._number(node)
        names = number.variables() if number else set()
        is_known = number is not None and all(name in self.taken for name in names)
        is_formula = is_known and "$" in node.text
        if is_tag(node.text) and is_formula and self._is_in_front(node):
            raise node.refusal(f"{quoted(node.text)} may be a factor or a tag. {_ADVICE}")
        if shown == "." and self.extent is not None and self.extent.holds(node.z):
            raise node.refusal("a period inside a diagram may be part of an ellipsis. Write \\vdots, or remove it.")
        if is_tag(node.text) or is_separator(node):
            return "a caption"
        if is_prose(node.text) and not is_formula:
            if is_arithmetic(node.text):
                raise node.refusal(f"{quoted(node.text)} may add to the diagram, multiply it or repeat it. {_ADVICE}")
            return "a caption"
        at_end = any(abs(end - node.z) <= _BESIDE_END for end in self.ends)
        if at_end and _is_name(node.text):
            if not any(name in self.taken for name in names):
                return "the name of a wire"
            raise node.refusal(f"{quoted(node.text)} may be a factor, or the name of a wire. {_ADVICE}")
        nearest = min((abs(spider.z - node.z) for spider in self.spiders), default=inf)
        may_name_spider = nearest <= _BESIDE_END and bool(_SPIDER_NAME.fullmatch(shown)) and not (names and is_known)
        if may_name_spider and self.labels_are_captions:
            return "the name of a spider"
        if (
            shown in GATES
            and not self.labels_are_captions
            and any(abs(at - node.z) <= _BESIDE_END for at in self.marks)
        ):
            raise node.refusal(f"{quoted(node.text)} may be the gate that the node beside it stands for. {_ADVICE}")
        by_spider = nearest < _BESIDE_SPIDER
        is_outside = self.extent is not None and not self.extent.bottom - 0.3 <= node.z.imag <= self.extent.top + 0.3
        if self._is_condition(node) or (is_outside and not by_spider and not is_known and _TITLE.fullmatch(shown)):
            return "a caption"
        if may_name_spider and (by_spider or not (is_known and self._is_in_front(node))):
            raise Skip(
                f"{node}: {quoted(node.text)} may be a factor, or belong to a spider or a wire. Put a parameter inside "
                f"its spider. If it only names the spider, write `% deczx: {Convention.CAPTIONS}`.",
                node.where,
                "text beside a spider may be its parameter or its name",
                Convention.CAPTIONS,
            )
        may_be_factor = number is None and not by_spider and self._is_in_front(node, slack=0.8)
        if may_be_factor and is_complex_factor(replace(node, text=without_times(node.text)), self.scope):
            return None
        if number is None:
            raise node.refusal(f"the text {quoted(node.text)} is not a sign, a number or a caption. {_ADVICE}")
        if not (is_known and self._is_in_front(node)) or by_spider or (at_end and shown in ("0", "1", "n", "m", "k")):
            raise node.refusal(
                f"{quoted(node.text)} may be a factor, or belong to a spider or a wire. Put a parameter inside its "
                f"spider or in `label=`. {_ADVICE}"
            )
        return None

    def _require_not_between(self, node: Node) -> None:
        x = node.z.real
        is_among = self.extent is not None and self.extent.holds(node.z)
        if is_among and not any(left <= x <= right for left, right in self.spans) and not _is_name(node.text):
            raise node.refusal(
                f"{quoted(node.text)} stands between two diagrams, but it is not a sign. Write = or remove it."
            )

    def _is_condition(self, node: Node) -> bool:
        """Such as `p < 1`, which only narrows what the author claims."""
        subject, *rest = _CONDITION.split(formula(node.text).lstrip("("), maxsplit=1)
        is_subject = not subject.strip() and "forall" in node.text or self._number(replace(node, text=subject))
        return bool(is_subject and rest and rest[0].strip())

    def _is_in_front(self, node: Node, slack: float = 0) -> bool:
        box, margin = self.extent, 0.3 + slack
        return box is None or (
            node.z.real < box.left + slack and box.bottom - margin <= node.z.imag <= box.top + margin
        )

    def _number(self, node: Node) -> Expr | None:
        try:
            return read_number(without_times(node.text), node.where, self.known)
        except PastLimit:
            raise
        except InputError:
            return None
