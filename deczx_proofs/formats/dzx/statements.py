"""Reads a whole claims file."""

from __future__ import annotations

import os
from dataclasses import replace

from ...calculi.citations import are_decohered
from ...exact.errors import InputError, Location
from ...families.claim import Statement
from ...kernel.claim import RELATIONS
from ..scope import FigureOptions
from ..text import read_text
from . import declarations, faults, files, hints
from .catalogue import Catalogue
from .expressions import Reader
from .scope import Scope
from .source import END, Source
from .values import Link


def read_claims(path: str | os.PathLike[str], figure_options: FigureOptions | None = None) -> list[Statement]:
    """`figure_options` holds for every `tikz(…)`, except where its own arguments say otherwise."""
    return parse_claims(read_text(path), os.fspath(path), figure_options)


def parse_claims(text: str, file: str, figure_options: FigureOptions | None = None) -> list[Statement]:
    """Figures are looked for beside `file`. Raises InputError at the first fault."""
    return _parse(text, file, figure_options).claims


def read_claims_with_notes(
    path: str | os.PathLike[str], figure_options: FigureOptions | None = None
) -> list[tuple[Statement, tuple[str, ...]]]:
    """Each claim, with what its verdict should say about how its figures were read."""
    catalogue = _parse(read_text(path), os.fspath(path), figure_options)
    return list(zip(catalogue.claims, catalogue.notes, strict=True))


def read_scope(path: str | os.PathLike[str], figure_options: FigureOptions | None = None) -> Scope:
    """The scope at the end of a file, which need have no claim."""
    scope = Scope(figure_options)
    _read_statements(Source(read_text(path), Location(os.fspath(path), 1, 1)), scope)
    return scope


def _parse(text: str, file: str, figure_options: FigureOptions | None) -> Catalogue:
    source = Source(text, Location(file, 1, 1))
    catalogue = _read_statements(source, Scope(figure_options))
    if not catalogue.claims:
        end = len(source.tokens)
        raise source.error(end, "this file has no claim, so there is nothing to prove. Add `prove name: A = B`.")
    return catalogue


def _read_statements(source: Source, scope: Scope) -> Catalogue:
    reader, catalogue = Reader(source, scope), Catalogue(source)
    declarations.require_next_statement(reader, 0)
    index = 0
    while source.tokens[index := declarations.read_all(reader, index)] != END:
        index = _prove(reader, catalogue, index)
    return catalogue


def _prove(reader: Reader, catalogue: Catalogue, keyword: int) -> int:
    source = reader.source
    reader.notes = {}
    name, index = catalogue.new_name(keyword + 1)
    if files.is_drawn_equation(reader, index):
        links, index = files.read_equation(reader, index)
        last = None
    else:
        links, index = _chain(reader, catalogue, index)
        last = None if links[-1].citations else links[-1].rhs
    declarations.require_next_statement(reader, index, last)
    for number, link in enumerate(links, 1):
        link_name = name if len(links) == 1 else f"{name}.{number}"
        cites = catalogue.resolve(link.citations, are_decohered(link.lhs, link.rhs))
        try:
            claim = reader.scope.claim(link_name, link.lhs, link.relation, link.rhs, cites, link.where)
        except InputError as error:
            raise hints.seen_from(error, source.where(keyword), link.where) from None
        if len(links) == 1:
            claim = replace(claim, where=source.where(keyword))
        catalogue.add(claim, tuple(reader.notes), keyword + 1)
    return index


def _chain(reader: Reader, catalogue: Catalogue, start: int) -> tuple[list[Link], int]:
    source, tokens = reader.source, reader.source.tokens
    left, index = reader.diagram(start)
    if tokens[index] not in RELATIONS:
        if tokens[index] in (")", "]", "}") or faults.begins_operand(source, index):
            declarations.require_next_statement(reader, index, left)
        raise hints.unexpected(source, index, "`=`, `~` or `!=`", "A claim compares two diagrams, as in `A = B`.")
    links = []
    while (relation := tokens[index]) in RELATIONS:
        where = source.where(index)
        right, index = reader.diagram(index + 1)
        cited, index = catalogue.read_citations(index)
        links.append(Link(left, relation, right, cited, where))
        left = right
    return links, index
