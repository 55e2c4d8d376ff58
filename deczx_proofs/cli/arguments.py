"""Every subcommand and option. This module imports nothing of the package, so that `--help` is instant."""

from __future__ import annotations

import argparse
import math
import os
from pathlib import Path
from typing import Any

from .. import __version__

_STATUSES = """exit status:
  0  everything holds
  1  a claim is refuted, or a certificate is invalid
  2  bad input, input past a limit, or nothing to do
  3  undecided, skipped, or out of budget"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings)


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="deczx", description="Proofs and certificates for the decohered ZX-calculus.", epilog=_STATUSES)
    top.add_argument("--version", action="version", version=f"deczx {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary, option_groups in (
        ("prove", "decide each claim, and write its certificate", (_prove, _json, _search, _strict, _jobs, _figures)),
        ("check", "replay certificates", (_check, _json, _jobs, _figures)),
        ("latex", "typeset derivations", (_latex, _detail, _search, _strict, _jobs, _figures)),
        ("report", "write a page that shows what was read and found", (_report, _search, _strict, _jobs, _figures)),
        ("draw", "draw a diagram, a figure as it is read, or a derivation", (_draw, _detail, _declarations, _figures)),
        ("normalize", "print a diagram's normal form", (_normalize, _json, _budget, _declarations, _figures)),
        ("matrix", "print a diagram's exact matrix", (_expression, _json, _declarations, _figures)),
        ("soundness", "prove every rule sound", (_soundness, _json)),
        ("paper", "verify the paper, statement by statement", (_paper, _json)),
    ):
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        for add_options in option_groups:
            add_options(command)
    return top


def _prove(command: _Parser) -> None:
    command.add_argument(
        "files", nargs="+", type=_path, metavar="FILE", help="a .dzx, .tex or .tikz file, or a ZXLive proof or rule"
    )
    command.add_argument("--out", type=_path, metavar="DIR", help="write DIR/STEM/NAME.json for each claim")


def _check(command: _Parser) -> None:
    add = command.add_argument
    add("certificates", nargs="+", type=_path, metavar="CERT", help="a certificate, or a folder to search in depth")
    add(
        "--against",
        action="append",
        default=[],
        type=_path,
        metavar="FILE",
        help="the certificates must prove exactly this file's claims; may be repeated",
    )
    add("--deep", action="store_true", help="solve every obligation again, and evaluate the small steps")
    add("--axioms-only", action="store_true", help="expand derived rules into axioms, and replay those")


def _latex(command: _Parser) -> None:
    add = command.add_argument
    add("files", nargs="+", type=_path, metavar="FILE", help="a claims file, a certificate, or a folder of them")
    add("-o", "--out", required=True, type=_path, metavar="OUT.tex", help="the file to write")
    form = command.add_mutually_exclusive_group()
    form.add_argument("--pdf", action="store_true", help="also run pdflatex")
    form.add_argument("--fragment", action="store_true", help="write text for \\input, and its preamble beside it")
    add("--two-columns", action="store_true", help="set the derivations for a two-column page")
    add("--separate-figures", action="store_true", help="write each picture as a TikZiT file")
    add("--no-rules", action="store_true", help="leave out the figure of the rules")
    add("--title", metavar="TEXT", help="the document's title")
    add("--templates", type=_path, metavar="DIR", help="jinja2 templates that replace those of the same name")


def _report(command: _Parser) -> None:
    add = command.add_argument
    add("files", nargs="+", type=_path, metavar="FILE", help="a paper, or any other file that `prove` takes")
    add("-o", "--out", required=True, type=_path, metavar="OUT.html", help="the file to write")
    add("--no-tex", action="store_true", help="show the source of each figure, and do not run pdflatex on it")
    add("--title", metavar="TEXT", help="the page's title")


def _draw(command: _Parser) -> None:
    add = command.add_argument
    add("expression", metavar="EXPR", help="a diagram in the .dzx language, a .tikz file, or a certificate")
    add("-o", "--out", type=_path, metavar="OUT", help="a .svg or .tikz file (default: standard output)")
    add("--format", choices=("svg", "tikz"), help="default: as the ending of OUT says, or svg")
    add("--compact", action="store_true", help="write a LaTeX document, with thick wires for registers and arrows")


def _expression(command: _Parser) -> None:
    command.add_argument("expression", metavar="EXPR", help="a diagram in the .dzx language, or a .tikz file")


def _normalize(command: _Parser) -> None:
    _expression(command)
    command.add_argument("--out", type=_path, metavar="CERT", help="write the certificate of EXPR = its normal form")
    command.add_argument("--compact", type=_path, metavar="OUT.tex", help="draw it in the paper's compact shape")


def _soundness(command: _Parser) -> None:
    command.add_argument("--smtlib", type=_path, metavar="DIR", help="write the obligations for another solver")
    command.add_argument("--timeout", type=_seconds, metavar="SECONDS", help="the solver's time for one rule")


def _paper(command: _Parser) -> None:
    command.add_argument("--out", type=_path, metavar="DIR", help="write the certificates and a LaTeX report")
    command.add_argument("--pdf", action="store_true", help="also run pdflatex on the report")


def _json(command: _Parser) -> None:
    command.add_argument("--json", action="store_true", help="print one JSON object and nothing else")


def _strict(command: _Parser) -> None:
    command.add_argument("--strict", action="store_true", help="fail when the rules cited after `by` do not suffice")
    command.add_argument(
        "--accept-checked", action="store_true", help="pass a family that is only checked at some sizes"
    )


def _jobs(command: _Parser) -> None:
    command.add_argument("-j", "--jobs", type=_processes, default=1, metavar="N", help="processes; 0 is one per core")


def _search(command: _Parser) -> None:
    command.add_argument("--normal-form", action="store_true", help="take both sides all the way to normal form")
    _budget(command)


def _budget(command: _Parser) -> None:
    add = command.add_argument
    add("--timeout", type=_seconds, metavar="SECONDS", help="leave a claim undecided after this long")
    add("--max-width", type=_natural, metavar="N", help="the widest use of rule L to try; its cost is 2^N")


def _detail(command: _Parser) -> None:
    add = command.add_argument
    add("--detail", choices=("steps", "runs", "phases"), default="runs", help="what one equals sign spans")
    add("--highlight", action="store_true", help="mark the spiders that the next step rewrites")


def _declarations(command: _Parser) -> None:
    add = command.add_argument_group("parameters").add_argument
    add("--prob", action="append", default=[], metavar="NAMES", help="declare probabilities, as in --prob p,q")
    add("--weight", action="append", default=[], metavar="NAMES", help="declare weights")
    add("--angle", action="append", default=[], metavar="NAMES", help="declare angles")
    add("--assume", action="append", default=[], metavar="COMPARISON", help="narrow them, as in --assume 'p < 1'")
    add("--using", type=_path, metavar="FILE", help="start from a .dzx file's declarations and definitions")


def _figures(command: _Parser) -> None:
    add = command.add_argument_group("reading figures").add_argument
    add("--settings", type=_path, metavar="FILE", help="use this in place of the nearest deczx.settings")
    add("--style", action="append", default=[], type=_style, metavar="NAME=MEANING", help="what a node style means")
    add("--styles", type=_path, metavar="FILE", help="infer styles from this .tikzstyles file")
    add("--upward", action="store_true", help="figures read from bottom to top")


def _path(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(text)


def _natural(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def _processes(text: str) -> int:
    return _natural(text) or os.cpu_count() or 1


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0")
    return seconds


def _style(text: str) -> tuple[str, str]:
    name, _, meaning = (part.strip() for part in text.rpartition("="))
    if not name or not meaning:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=MEANING, as in 'my dot=green'")
    return name, meaning
