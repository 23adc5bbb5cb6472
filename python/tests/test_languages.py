import itertools

import pytest

import cykada
from cykada import Grammar


def test_steps_lead_to_the_normal_form(anbn):
    cnf = anbn.cnf(order="sipser")
    steps = list(cnf.steps)
    assert steps[-1].grammar == cnf and cnf.check().is_cnf and not anbn.check().is_cnf
    assert steps[0].added == [("S0", ("S",), None)]
    assert "1. New start symbol" in str(cnf.steps)
    assert "" not in anbn.cnf(drop_empty=True)
    with pytest.raises(ValueError, match="none of compact, smallest"):
        anbn.cnf(order="tiny")


def test_operations_give_their_languages(anbn, example):
    def words(language):
        return list(language.words(4))

    c = Grammar("S -> c")
    assert words(anbn) == ["", "ab", "aabb"]
    assert words(anbn | c) == ["", "c", "ab", "aabb"] and words(anbn + c) == ["c", "abc"]
    assert words(anbn.reverse())[1] == "ba" and "abab" in anbn.star()
    assert (
        words(anbn.intersect("(aa)*b*")) == ["", "aabb"] and words(anbn.minus(c.star()))[0] == "ab"
    )
    assert words(example("anbn.pda").complement())[:2] == ["a", "b"]
    assert example("arithmetic.cfg").transform("left-recursion").ll().conflicts == []
    assert len(set(itertools.islice((anbn | c).star().words(), 2000))) == 2000


def test_what_can_be_undecided_is_no_condition(anbn, example):
    answers = [anbn.cnf(), anbn.pda(), Grammar("S -> aSb | ab")]
    equal, wrong, different = anbn.grade(answers, require="cnf")
    assert (equal.verdict, equal.word, equal.requirements) == ("equal", None, {"cnf": True})
    assert (wrong.verdict, wrong.requirements) == ("wrong form", {"cnf": False})
    assert Grammar("S -> 'ab'").equiv(Grammar("S -> a b")).terminals == ["ab"]
    assert (different.verdict, different.word, different.accepted_by) == ("different", "", "first")

    ambiguity = example("catalan.cfg").ambiguity()
    assert ambiguity.verdict == "ambiguous" and len(set(ambiguity.trees)) == 2
    assert example("palindromes.cfg").ambiguity(max_length=4).verdict == "undecided"
    for value in (equal, different, ambiguity, cykada.UNDECIDED):
        with pytest.raises(TypeError, match="undecided"):
            bool(value)
    assert anbn.check(classes=True).classes["LL(1)"] is True


def test_a_proof_is_shown_on_request(anbn, example):
    assert "Every word of" in str(anbn.equiv(example("anbn.pda"), proof=True))


def test_one_bad_answer_stops_no_other(anbn, example):
    unrestricted = example("anbncn.cfg")
    bad, good = anbn.grade([unrestricted, anbn])
    assert isinstance(bad, cykada.UnsuitableError) and good.verdict == "equal"
    assert unrestricted.check().data["type"] == 1
    with pytest.raises(cykada.UnsuitableError):
        anbn.equiv(unrestricted)
