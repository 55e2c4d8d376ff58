"""Chooses the instances of a family lemma that might rewrite a claim, and puts them in a certificate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, product
from typing import NamedTuple

from ...diagram.diagram import Diagram
from ...exact.errors import InputError
from ...families import records
from ...families.checker import lemma_instance
from ...families.claim import FamilyClaim, Statement
from ...families.meaning import Meaning
from ...families.points import Sizes, admits, choices
from ...families.terms import SIZE
from ...kernel.claim import Claim
from ...kernel.lemma import LEMMA
from ...kernel.records import sealed
from ...kernel.untrusted import Json
from ...verdicts import PROVED

_MOST_SIZES, _MOST_VALUES, _MOST_INSTANCES, _ROUNDS = 1_500, 64, 200, 4
Census = Counter[tuple[str, int]]  # how many spiders there are of each colour and degree


class Use(NamedTuple):
    lemma: str
    at: Json
    claim: Claim
    sides: tuple[Census, Census]


def _use(lemma: Statement, at: Json) -> Use:
    claim = lemma_instance(lemma, at)
    rewritten = claim.for_rewriting()
    return Use(lemma.name, at, claim, (_census(rewritten.lhs), _census(rewritten.rhs)))


def _applies(old: Census, _: Census, present: Census) -> bool:
    return bool(old) and old <= present


def _stays_within(old: Census, new: Census, present: Census) -> bool:
    return _applies(old, new, present) and new <= present


def _shrinks(old: Census, new: Census, present: Census) -> bool:
    return _applies(old, new, present) and new.total() <= old.total()


class FamilyLemmas:
    def __init__(self, certificates: Mapping[str, Json]) -> None:
        self.ordinary = {name: proof for name, proof in certificates.items() if proof.get("method") != records.FAMILY}
        self._known: dict[tuple[str, tuple[int, ...]], list[Use]] = {}
        families = {name: proof for name, proof in certificates.items() if name not in self.ordinary}
        self._proofs = {
            name: proof
            for name, proof in families.items()
            if (proof["verdict"], proof["claim"]["relation"]) == (PROVED, "=")
        }
        self.claims = {name: records.read_claim(name, proof["claim"]) for name, proof in self._proofs.items()}

    def cited_by(self, goal: FamilyClaim) -> dict[str, FamilyClaim]:
        cited = ((name, lemma) for name, lemma in self.claims.items() if LEMMA + name in goal.cites)
        return {name: lemma for name, lemma in cited if isinstance(lemma, FamilyClaim)}

    def offers(self, claim: Claim) -> Iterator[list[Use]]:
        """Ever more instances, since each one that is offered takes from the search for a derivation."""
        rewritten = claim.for_rewriting()
        start = _census(rewritten.lhs) | _census(rewritten.rhs)
        offered: list[Use] = []
        for is_wanted, rounds in ((_stays_within, 1), (_shrinks, _ROUNDS), (_applies, 1)) if self._proofs else ():
            found, present = {use.claim.name: use for use in offered}, start
            for _ in range(rounds):
                before = present
                for use in (use for name in self._proofs for use in self._instances(name, before)):
                    for old, new in (use.sides, use.sides[::-1]):
                        if use.claim.for_rewriting().calculus is rewritten.calculus and is_wanted(old, new, before):
                            found.setdefault(use.claim.name, use)
                            present = present | (before - old) + new
                if present == before:
                    break
            if len(offered) < len(found):
                yield (offered := list(found.values())[:_MOST_INSTANCES])
        if not offered:
            yield []

    def citing(self, claim: Claim, uses: list[Use]) -> tuple[Claim, dict[str, Json]]:
        """The claim with these instances cited, and all that it may use, as ordinary lemmas."""
        cites = (*claim.cites, *(LEMMA + use.claim.name for use in uses))
        given = {
            use.claim.name: {"name": use.claim.name, "verdict": PROVED, "claim": records.claim_record(use.claim)}
            for use in uses
        }
        return replace(claim, cites=cites), self.ordinary | given

    def _instances(self, name: str, present: Census) -> Iterator[Use]:
        lemma = self.claims[name]
        if not isinstance(lemma, FamilyClaim):
            yield _use(lemma, {})
            return
        # A size is about the degree of a spider, or the number of spiders of a kind, or half of one.
        counts = {*(degree for _, degree in present), *present.values()}
        near = {size for count in counts for less in range(4) for size in (count - less, (count - less) // 2)}
        likely = sorted({*range(min(max(counts, default=0), 6) + 1), *(size for size in near if size >= 0)})
        names = [size.name for size in lemma.of_kind(SIZE)]
        for values in islice(product(likely, repeat=len(names)), _MOST_SIZES):
            if (name, values) not in self._known:
                self._known[name, values] = list(_uses_at(lemma, dict(zip(names, values, strict=True))))
            yield from self._known[name, values]

    @staticmethod
    def step(claim: Claim, certificate: Json, uses: list[Use]) -> Json:
        """The ordinary prover took the instances for ordinary lemmas, but it is the family that vouches for them."""
        rules = {step["rule"] for step in certificate["steps"]}
        used = {LEMMA + use.claim.name: use for use in uses if LEMMA + use.claim.name in rules}
        if uses:
            content = {key: value for key, value in certificate.items() if key not in ("digest", "lemmas")}
            content["claim"] = records.claim_record(claim)
            content["obligations"] = [
                each | {"discharged_by": records.FAMILY} if each["rule"] in used else each
                for each in certificate["obligations"]
            ]
            kept = [proof for proof in certificate.get("lemmas", ()) if LEMMA + proof["name"] not in used]
            certificate = sealed(content | ({"lemmas": kept} if kept else {}))
        using = [{"lemma": use.lemma, "at": use.at} for use in used.values()]
        return {"method": "ordinary", **({"using": using} if using else {}), "certificate": certificate}

    def embedded(self, steps: list[Json]) -> list[Json]:
        """The proofs of the lemmas that these steps use, each after those that it uses."""
        proofs: dict[str, Json] = {}
        uses = (use for step in steps for use in (step, *step.get("using", ())) if "lemma" in use)
        for name in dict.fromkeys(use["lemma"] for use in uses):
            for proof in (*self._proofs[name].get("lemmas", ()), self._proofs[name]):
                proofs.setdefault(proof["name"], {key: proof[key] for key in ("name", "verdict", "claim", "proof")})
        return list(proofs.values())


def _uses_at(lemma: FamilyClaim, sizes: Sizes) -> Iterator[Use]:
    with suppress(InputError):
        for values in choices(lemma, sizes, _MOST_VALUES, 0)[0] if admits(lemma, sizes) else ():
            if lemma.domain_at(Meaning(values)) is not None:
                yield _use(lemma, records.values_record(values))


def _census(diagram: Diagram) -> Census:
    wiring = diagram.wiring
    degree = Counter(chain.from_iterable(wiring.edges))
    return Counter(
        (spider.colour, degree[v]) for v, spider in enumerate(wiring.spiders, wiring.inputs + wiring.outputs)
    )
