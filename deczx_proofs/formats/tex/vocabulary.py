"""The LaTeX commands and environments whose effect on an equation is known."""

from __future__ import annotations

import re


def _commands(names: str) -> frozenset[str]:
    return frozenset("\\" + name for name in names.split())


DISPLAYS = re.compile(r"(?!subequations).*(?:equation|align|gather|multline|eqn|math|empheq).*|deczxchain")
OPENS_DISPLAY = re.compile(r"\\\[|\$|\\(?:begin\s*\{)?(?:equation|align|gather|multline|eqn|displaymath)")
# These only occur in mathematics, so they give away a display that was opened in some unknown way.
MATHEMATICAL = _commands(
    "frac tfrac dfrac sqrt sum prod cdot times otimes oplus circ dagger mu nu lambda alpha pi mapsto"
)
LAYOUTS = ("aligned", "alignedat", "split", "gathered", "multlined", "array", "tabular", "minipage")
ENVIRONMENT_ARGUMENTS = {
    **dict.fromkeys(("alignedat", "array", "tabular", "alignat", "alignat*", "minipage", "subfigure", "adjustbox"), 1),
    **dict.fromkeys(("IEEEeqnarray", "IEEEeqnarray*", "empheq"), 1),
    "wrapfigure": 2,
}

# Boxes that show their last argument as it is, with the number of arguments before it.
BOXES = {
    **dict.fromkeys(_commands("hbox vbox vcenter mbox makebox fbox framebox centerline boxed ensuremath smash"), 0),
    **dict.fromkeys(_commands("scalebox raisebox parbox adjustbox textcolor colorbox"), 1),
    r"\resizebox": 2,
}
TURNING = re.compile(r"^\s*-|angle|rotate|reflect|scale\s*=\s*\{?-")
PROSE = _commands("text textrm textit textbf textsf textup textnormal emph intertext shortintertext")

SILENT = _commands(
    "left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle scriptstyle nonumber "
    "notag allowbreak displaybreak nobreak qedhere centering noindent relax protect mathrel mathbin mathord limits "
    "xspace tiny scriptsize footnotesize small normalsize large Large LARGE rm bf it enspace thinspace , ; : ! > /"
) | {"\\ ", "\\\n", "\\\t"}
LOOSE_GAPS = _commands("quad hspace hfil")
FIRM_GAPS = _commands("qquad hfill newline linebreak cr hline \\")
# Commands whose arguments do not show where they stand, with the number of those.
UNSEEN = {
    **dict.fromkeys(_commands("tag vspace phantom hphantom vphantom index newif stepcounter refstepcounter"), 1),
    **dict.fromkeys(_commands("setcounter addtocounter"), 2),
    r"\NewDocumentEnvironment": 4,
}

ROW_BREAK = re.compile(r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?")
KERNS = _commands("kern mkern hskip mskip")
LENGTH = re.compile(r"[-+]?[0-9.]+\s*(?:pt|mm|cm|em|ex|mu|in)")
ASSIGNMENT = re.compile(rf"[ ]*=[ ]*{LENGTH.pattern}(?![A-Za-z])")
CELLS = re.compile(r"align|gather|eqnarray|array|tabular|longtable|matrix|cases|split")  # each cell is a group

FILES = _commands("input include subfile includestandalone")
IMPORTS = _commands("import subimport inputfrom subinputfrom includefrom subincludefrom")
# Diagrams that are written in a language other than TikZ's.
OTHER_DIAGRAMS = ("ZX", "quantikz", r"\zx", r"\Qcircuit")
SHOWS_PICTURE = re.compile(r"\\(?:input|c?tikzfig|tikz|includestandalone|includegraphics)(?![A-Za-z])|tikzpicture")
PROGRAMMING = re.compile(r"\\(?:if(?!f\b)|expandafter|csname|[egx]?def\b|let\b|@)")
_NAMES = r"\*?\s*\{?\s*((?:\\[A-Za-z@]+[\s/]*){1,9})"
# Definitions that outlast their group, or that only TeX can work out.
UNFOLLOWED = re.compile(rf"\\(?:[gx]def|global\s*\\[a-z]+|pgfmath[a-z]*macro|foreach|renewrobustcmd){_NAMES}")
DEFINITION = re.compile(rf"\\(?:[egx]?def|let|renewcommand|pgfmath[a-z]*macro){_NAMES}")
CONDITIONAL = re.compile(r"\\if(?!f\b|thenelse)[A-Za-z@]*")

UNKNOWN_SIGN = re.compile(
    r"\\(?!.*(?:[lg]eq|set|prec|succ|ref|name$|num|seq|freq|req))(?:[A-Za-z]*[Ee]q[A-Za-z]*|n(?:sim|cong|approx|propto))"
)
# Relations that say something other than that two diagrams are equal.
NO_EQUATION = re.compile(
    r"[↦→⇝]|\\(?:(?:long|x)?(?:mapsto|(?:left)?rightarrow|leftarrow)|to|leadsto|(?:left)?rightsquigarrow)(?![A-Za-z])"
)
MAY_RELATE = re.compile(r"[\\↦→⇝]")

# The macros of exported derivations, so that a fragment reads without its preamble.
EXPORTED = _commands("deczxfirst deczxnext deczxnormal")
