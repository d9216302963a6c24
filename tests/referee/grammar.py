"""Random text from the topics' templates.

In a template, `{kind}` is a fresh text of that kind in brackets, and `{kind1}` is the same text
wherever it recurs. `{t}` tends to +∞ at the place in question. `{@kind}` has no brackets. A
template may also be a function of the `Draw`, which returns one.
"""

import re

from .topics import table

_SLOT = re.compile(r"\{(@?)([a-z_]+)(\d?)\}")
_MARK = re.compile(r"«([^«»|]*)\|([^«»|]*)»")
_DEPTH = 4
GENERIC = "T*log(3)"


class Draw:
    """The state of one question while it is drawn."""

    def __init__(self, random):
        self.random = random
        self.t = "x"
        self.tracks = [GENERIC]
        """Values of t, as texts in a large whole number T. The first is in no way special."""
        self.parameters = {}
        """The values at which each parameter may be judged."""
        self.assume = []

    def choice(self, *options):
        return self.random.choice(options)

    def follow(self, *tracks):
        self.tracks += [track for track in tracks if track not in self.tracks]

    def text(self, template, depth=0):
        named = {"t": self.t}

        def fill(slot):
            bare, kind, number = slot.groups()
            text = named.get(kind + number) or self._of_kind(kind, depth + 1)
            if number:
                named[kind + number] = text
            return text if bare or text.isalnum() else f"({text})"

        return _SLOT.sub(fill, template)

    def _of_kind(self, kind, depth):
        options = table("GRAMMAR")[kind]
        if depth > _DEPTH:
            fewest = min(map(_slots, options))
            options = [option for option in options if _slots(option) == fewest]
        template = self.random.choice(options)
        return self.text(template(self) if callable(template) else template, depth)


def _slots(template):
    return 1 if callable(template) else len(_SLOT.findall(template.replace("{t}", "")))


def _resolved(text, part):
    while "«" in text:
        text = _MARK.sub(rf"(\{part})", text)
    return text


def given(text):
    """What the product reads."""
    return _resolved(text, 1)


def meaning(text):
    """What the referee evaluates."""
    return _resolved(text, 2)


def has_marked_germ(text):
    """Whether the meaning rests on an identity in x, which may hold on one side only."""
    while marks := _MARK.findall(text):
        if any(re.search(r"\bx\b", first) for first, _ in marks):
            return True
        text = _MARK.sub(r"(\1)", text)
    return False
