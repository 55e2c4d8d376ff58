"""The jinja2 environment. Braces belong to TeX, so it has ((* blocks *)), ((( values ))) and ((= comments =))."""

from __future__ import annotations

import traceback
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..exact.errors import InputError, Location
from .escaping import escape
from .formulas import RELATIONS, inline, math
from .grouping import shown_name

if TYPE_CHECKING:
    from jinja2 import Environment


def built_in_folder() -> Path:
    """Inside the package when it is installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "templates" if (package / "templates").is_dir() else package.parent / "templates"


@lru_cache(maxsize=4)
def environment(folder: Path | None = None) -> Environment:
    """A template in `folder` replaces the built-in one, which stays within reach as "built-in/NAME"."""
    from jinja2 import ChoiceLoader, Environment, FileSystemLoader, PrefixLoader, StrictUndefined, select_autoescape

    if folder is not None and not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Give the folder that holds your templates.")
    built_in = FileSystemLoader(built_in_folder())
    own = [] if folder is None else [FileSystemLoader(folder, encoding="utf-8-sig")]
    templates = Environment(
        "((*", "*))", "(((", ")))", "((=", "=))",
        loader=ChoiceLoader([*own, built_in, PrefixLoader({"built-in": built_in})]),
        autoescape=select_autoescape(["svg.j2", "html.j2"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )  # fmt: skip
    templates.filters.update(text=escape, math=math, sign=RELATIONS.__getitem__, shown=shown_name, decimal=_decimal)
    templates.globals.update(inline=inline)
    return templates


def fill(name: str, folder: Path | None = None, /, **values: Any) -> str:
    """A fault in a user's template is reported at its line."""
    try:
        return environment(folder).get_template(name).render(values)
    except InputError:
        raise
    except Exception as error:
        if folder is None:
            raise
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).is_relative_to(folder)
        ]
        where = Location(frames[-1].filename, frames[-1].lineno or 1, 1) if frames else Location(str(folder), 1, 1)
        raise InputError(
            f"the template cannot be used: {error}. Correct it, or remove it from {folder}.", where
        ) from None


def _decimal(value: float) -> str:
    return f"{round(value, 3) + 0:.3f}".rstrip("0").rstrip(".").replace("-0", "-0" if round(value, 3) else "0")
