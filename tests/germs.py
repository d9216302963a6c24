"""The referee's exp-log germs and evaluator, for tests of a single part."""

from flint import acb

from referee.evaluation import precision, value
from referee.grammar import GENERIC
from referee.topics.explog import germ, hidden_zero, large, small
from referee.topics.operations import expansion
from referee.tracks import Subject, Track

__all__ = ["acb", "germ", "hidden_zero", "large", "precision", "small", "value", "verdict"]


def verdict(text, terms, exact):
    """`confirmed`, `refuted` or `beyond reach`. The last term serves as the error term."""
    terms = [str(term) for term in terms]
    remainder = None if exact else {"kind": "Theta", "monomial": terms.pop()}
    subject = Subject({"expr": text}, (Track("oo", "+", GENERIC, {}, True),))
    return expansion(subject, {"terms": terms, "remainder": remainder}).outcome.lower()
