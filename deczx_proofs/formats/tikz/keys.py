"""The TikZ keys that are accepted."""

from __future__ import annotations

import re

from .source import Option

SHAPES = ("circle", "ellipse", "rounded rectangle", "rectangle", "coordinate")
DASHES = re.compile(r"(?:densely |loosely )?(?:dashed|dotted|dash ?dot(?:ted)?)|dash pattern")
# Options that change neither what is shown nor where.
LOOKS = re.compile(
    r"tikzit .*|deczx match|inner [xy]?sep|(?:node )?font|text(?: height| depth| width| centered)?|align"
    r"|(?:ultra |very )?thin|(?:semi|very )?thick|line (?:cap|join)|solid|sharp corners|dash phase"
    r"|rounded rectangle .*|baseline|overlay|remember picture|trim (?:left|right)|transform shape|on background layer"
    r"|>|-|auto|swap|'|sloped|label distance|every loop|use as bounding box"
)
TIPS = re.compile(r"arrows|[^=]*[<>|][^=]*|.*-(?:latex|stealth|to|\{.*)|(?:latex|stealth|.*\})-.*", re.IGNORECASE)
PLAIN_KEYS = re.compile(
    rf"{DASHES.pattern}|{'|'.join(SHAPES)}|draw|fill|rounded corners|midway|(?:very )?near (?:start|end)"
    r"|at (?:start|end)|(?:above|below)(?: left| right)?|left|right|bend (?:left|right)|relative"
    r'|loop(?: above| below| left| right)?|on grid|".*',
    re.DOTALL,
)


def is_tip(option: Option) -> bool:
    key, value = option
    return key == "arrows" or bool(not value and TIPS.fullmatch(key[:200]))
