"""A referee: it draws questions in which features meet, and judges the answers with Arb.

It uses only hardyfield's public API, and none of its numerical code. `trial` draws and judges one
question; `tests/benchmarks/fuzz.py` runs many.

    grammar     random text from templates      evaluation   the ball of a text at a point
    questions   a place and an operation        tracks       sequences of points that near the place
    existence   `undefined` and `no-limit`      trends       what a few values show of a sequence

To cover a new feature, add one module to `topics/`. It is found by itself, and may define:

    GRAMMAR    {kind: [templates]}. These join other topics' templates of that kind. What is added
               to "function", "argument", "large" or "germ" meets every other feature.
    FUNCTIONS  {name: function of balls}, for the names in questions and in answers.
    FORMS      {name: function of a `Point` and syntax trees}, for forms that bind a variable.
    FAMILIES   {name: function from a `Draw` to a `Question`}; usually `questions.about("{kind}")`.
               A whole variable sets `draw.tracks` to whole numbers, and adds to `draw.assume`.
    JUDGES     {operation: function of a `Subject` and the reply}, which returns a `Verdict`.
    UNDEFINED  {operation: the same, of the message}, if its `undefined` is not about the germ.

A form that is too dear to evaluate is drawn with its value: in `«given|meaning»`, the product reads
the first text and the referee the second. `topics/calculus.py` shows both ways.
"""
