import re
from dataclasses import replace

import pytest

from deczx_proofs import render
from deczx_proofs.calculi.decohered import RULES
from deczx_proofs.exact.errors import InputError
from deczx_proofs.render import LatexOptions

from .support import CASES, CNOT, faults, links, needs_tex, proofs, tikz_pictures, write

TWICE = CNOT + "prove twice: cnot ; cnot = id(2)"
HIDDEN = "prove hidden: green(0, 2, 2) ; red(1, 1, 1/3) * red(1, 1, 1/4) = matrix([[2/3], [5/12], [5/12], [13/12]])"


def tex(text, normal_form=False, **options):
    return render.latex(proofs(text, normal_form), LatexOptions(fragment=True, normal_form=normal_form, **options))[
        "derivations.tex"
    ]


def words(text):
    return " ".join(re.sub(r"\\begin\{deczxchain\}.*?\\end\{deczxchain\}|%[^\n]*", "", text, flags=re.DOTALL).split())


def test_runs_of_like_steps_share_a_sign():
    assert [sorted(names) for _, names in links(tex(TWICE))] == [["F1", "F2"], ["Hopf"], ["V1", "V2"]]


def test_levels_of_detail():
    (proof,) = proofs(HIDDEN, normal_form=True)
    named = {}
    for detail in render.DETAILS:
        text = render.latex([proof], LatexOptions(fragment=True, detail=detail))["derivations.tex"]
        named[detail] = [names for _, names in links(text) if names]
    assert len(named["steps"]) == len(proof.steps[0] + proof.steps[1]) > len(named["runs"]) > len(named["phases"]) > 1
    assert len({frozenset(name for names in each for name in names) for each in named.values()}) == 1
    with pytest.raises(InputError, match="steps, runs, phases"):
        LatexOptions(detail="all")


def test_the_ends_show_what_the_author_wrote():
    first, last = tikz_pictures(tex("prob p\nprove a: red(1, 1, p/2 + p/2) ; red(1, 1) = red(1, 1, 1*p)", rules=False))
    assert sorted(label for *_, label in first) == ["", r"$\frac{p}{2} + \frac{p}{2}$"]
    assert [label for *_, label in last] == ["$1 p$"]


def test_cited_links_are_set_as_the_author_wrote_them():
    chain = CNOT + "prove chain: cnot ; cnot = green(1, 1) * red(1, 1) by Hopf, F2, F1 = id(2) by V2, V1"
    text = tex(chain)
    assert links(text) == [("=", ["Hopf", "F2", "F1"]), ("=", ["V2", "V1"])]
    assert text.count(r"\deczxclaim") == 1
    assert len(links(tex(chain, detail="steps"))) == 5


def test_a_wrong_citation_is_not_printed_over_a_sign():
    text = tex("prove a: green(1, 1) = id by F2")
    assert links(text) == [("=", ["V1"])]
    assert r"(Cited: \deczxrule{F2}. The derivation shown uses \deczxrule{V1}.)" in text


def test_a_lemma_is_shown_once_before_its_use():
    lemma, user = proofs(TWICE + "\nprove user: cnot ; cnot ; tonc = tonc by lemma twice")
    for items in ([user], [lemma, user], [user, lemma]):
        text = render.latex(items, LatexOptions(fragment=True))["derivations.tex"]
        assert re.findall(r"\\deczxclaim\{(.*?)\}", text) == ["1-twice", "2-user"]
        assert r"\deczxlemma{1-twice}{twice}" in text


def test_the_figure_has_just_the_rules_that_are_named():
    text = tex("prove a: red(0, 1, 1) ; green(1, 2) = red(0, 1, 1) * red(0, 1, 1) by B2\n" + TWICE)
    assert re.findall(r"\\begin\{deczxcell\}\{(.*?)\}", text) == ["F1", "F2", "V1", "V2", "B2", "Hopf"]
    assert "deczxcell" not in tex(TWICE, rules=False)


@pytest.mark.parametrize(
    ("first", "second", "marked"), [("apart", "fused", ["$2$", "$3$"]), ("fused", "apart", ["$6$"])]
)
def test_the_highlight_is_on_the_match_whichever_side_the_step_is_on(first, second, marked):
    source = f"""
        let apart = red(1, 1, 1/7) ; green(1, 1, 2) ; green(1, 1, 3)
        let fused = red(1, 1, 1/7) ; green(1, 1, 6)
        prove a: {first} = {second}"""
    pictures = tikz_pictures(tex(source, highlight=True, rules=False))
    assert [sorted(label for style, *_, label in nodes if "deczx match" in style) for nodes in pictures] == [marked, []]
    assert "deczx match" not in tex(source)


def test_a_long_parameter_gets_a_name_that_is_not_taken():
    text = tex(
        "weight w_1, a, b\nlet x = 1 + a + b + a*b + w_1*a^2\nprove long: green(1, 1, x) ; green(1, 1) = green(1, 1, x)"
    )
    assert "where $w_{2} = 1 + a + b + a b + w_{1} a^{2}$." in text
    assert [label for *_, label in tikz_pictures(text)[1]] == ["$w_{2}$"]


def test_assumptions_and_the_closing_step_are_in_words():
    said = words(tex("prob p, q\nassume p < 1\nassume p + q <= 1\nprove a: red(0, 1, p) ~ green(0, 1, p/(1 - p))"))
    assert r"$p \in [0, 1)$ and $q \in [0, 1]$ with $p + q \leq 1$" in said
    said = words(tex("prob p\nprove a: red(0, 1, p) ; green(1, 0) = empty", normal_form=True))
    assert "assume $p < 1$, and the steps are valid near" in said and "both sides are rational functions" in said
    said = words(tex("weight mu\nprove a: green(1, 1, sqrt(mu)) ; green(1, 1, sqrt(mu)) = green(1, 1, mu)"))
    assert "analytic" in said


def test_the_closing_step_is_left_out_only_where_each_step_is_a_rule_on_the_whole_range():
    assert "range" not in words(tex("prob p, q\nprove a: red(1, 1, p) ; red(1, 1, q) = red(1, 1, p xor q)"))
    # Rule L asks for positive weights, and the claim allows 0.
    summed = "green(0, 1, a) * green(0, 1, 2) ; red(2, 1) = scalar((1 + 2*a)/2) * green(0, 1, (a + 2)/(1 + 2*a))"
    assert "whole range" in words(tex(f"weight a\nprove summed: {summed}", normal_form=True))


def test_no_assumption_is_printed_that_the_range_implies():
    same = "green(0, 1, a + b) ; red(1, 1, 1)"
    claim = f"weight a, b\n{{}}prove c: {same} = {same}"
    assert "assume $a + b > 0$" in words(tex(claim.format(""), normal_form=True))
    assert "assume" not in words(tex(claim.format("assume a > 0\n"), normal_form=True))


def test_a_number_has_one_name_throughout_a_chain():
    text = tex((CASES / "true" / "rule-l-symbolic.dzx").read_text(encoding="utf-8"), rules=False)
    assert set(re.findall(r"w_\{(.)\}", text)) == {"1", "2", "3"}


def test_the_normal_form_is_pointed_out():
    _, after = tex(TWICE, normal_form=True, rules=False).split("\\deczxnormal\n")
    # Two wires in normal form: a green on each input, joined to a red on its output.
    assert sorted(style for style, *_ in tikz_pictures(after)[0]) == ["drouge", "drouge", "dvert", "dvert"]
    assert "deczxnormal" not in tex(TWICE)


def test_a_small_refutation_shows_its_derivation_only_on_request():
    claim = "prove special: green(1, 2) ; green(2, 1) = id"
    assert links(tex(claim)) == [(r"\neq", [])] and "deczxcell" not in tex(claim)
    assert ("=", ["O1"]) in links(tex(claim, detail="steps"))
    assert any(names for _, names in links(tex(f"{CNOT}prove long: cnot ; tonc ; cnot ; tonc = id(2)")))


def test_the_weights_of_rule_l_are_indexed_by_the_wires_they_read():
    *_, right = tikz_pictures(render.rule_figure([RULES["L"]]))
    downwards = [label for *_, label in sorted(right, key=lambda node: -node[2]) if "nu" in label]
    assert downwards == [r"$\nu_{10}$", r"$\nu_{11}$", r"$\nu_{01}$"]


def test_a_refuted_claim_has_its_counterexample_and_its_factor():
    text = tex("prove special: green(1, 2) ; green(2, 1) = id")
    assert re.search(r"input \$(.)\$ and output \$\1\$ is \$2\$ on the left and \$1\$ on the right", words(text))
    assert "the left is $2$ times the right" in text
    assert "[, refuted]" in text
    assert links(text)[0][0] == r"\neq"


def test_discard_zx_has_black_wires_and_says_how_it_was_decided():
    text = tex("angle alpha\nprove a: hadamard ; zspider(1, 1, alpha) ; hadamard = xspider(1, 1, alpha)")
    assert "By evaluation" in text
    assert "dgrey" not in text
    assert sorted(style for style, *_ in tikz_pictures(text)[0]) == ["hadamard", "hadamard", "vert"]


def test_separate_figures_are_the_same_pictures():
    items = proofs(TWICE)
    main, *figures = render.latex(items, LatexOptions(separate_figures=True)).items()
    inputs = re.findall(r"\\input\{(.*?)\}", main[1])
    assert sorted(inputs) == sorted(dict(figures))
    inline = render.latex(items)["derivations.tex"]
    assert [tikz_pictures(dict(figures)[name])[0] for name in inputs] == tikz_pictures(inline)


def test_the_same_input_gives_the_same_text():
    assert tex(HIDDEN, normal_form=True) == tex(HIDDEN, normal_form=True)


def test_a_template_can_be_replaced_or_extended(tmp_path):
    (tmp_path / "preamble.tex.j2").write_text('((* include "built-in/preamble.tex.j2" *))% mine\n')
    (tmp_path / "entry.tex.j2").write_text("((* macro claim(entry, keys) *))<((( entry.name|text )))>((* endmacro *))")
    text = render.latex(proofs(TWICE), LatexOptions(templates=tmp_path))["derivations.tex"]
    assert "<twice>" in text and "% mine" in text and r"\newenvironment{deczxchain}" in text


@pytest.mark.parametrize("line", ["((* if *))", "((( no_such_thing )))", "((( 1 / 0 )))"])
def test_a_fault_in_a_template_is_reported_at_its_line(tmp_path, line):
    (tmp_path / "document.tex.j2").write_text(f"first\n{line}\n")
    with pytest.raises(InputError, match=r"document\.tex\.j2:2:1: the template cannot be used"):
        render.latex(proofs(TWICE), LatexOptions(templates=tmp_path))


def test_a_missing_template_folder(tmp_path):
    with pytest.raises(InputError, match="is not a folder"):
        render.latex(proofs(TWICE), LatexOptions(templates=tmp_path / "absent"))


def test_a_diagram_too_large_to_draw_becomes_a_sentence():
    said = words(tex(f"prove long: {' ; '.join(['red(1, 1, 1)'] * 3000)} = id"))
    assert "$D_1$ has 3,000 spiders and 3,001 edges" in said
    assert "It has 3,000 steps" in said


def test_a_number_too_long_to_print_is_named_only():
    text = tex("prove a: green(0, 0, 7^3000) * green(0, 0, 2) ~ empty")
    assert "is a number too long to print" in text
    assert len(words(text)) < 1500


@needs_tex
def test_a_name_with_special_characters_stays_text(tmp_path):
    (proof,) = proofs("prove a: green(1, 1) = id")
    name = "50% of #1 & $x^2$ {\\undefined} ~ <b>\n\n_[naïve] 重"
    files = render.latex([replace(proof, claim=replace(proof.claim, name=name))], LatexOptions(title=name))
    assert files["derivations.tex"].isascii()
    assert faults(write(tmp_path, files)) == []
