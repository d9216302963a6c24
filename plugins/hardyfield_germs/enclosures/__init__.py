"""Statements that hold on a whole range, and not just near enough to a point.

A range is covered by cells. On a bounded cell, interval arithmetic or Taylor's formula encloses a
function. Towards infinity, and where its terms cancel, its exact expansion with a bound on the
rest does. An open end at a finite point is taken to infinity by a substitution.

    intervals     intervals by their ends          lowering     few operations, and their guards
    cells         enclosures on a bounded cell     sizes        a monomial times a ball
    expansions    germs as series with a rest      tails        the packs' divergent series
    closed_forms  where a series is still poor     rays         a function on [t, ∞), by all means
    searches      maxima, and last crossings       places       short numbers, and singularities
    pieces        ranges, cut into rays            ratios       suprema of quotients
    waves         oscillation by its extremes      statements   what plug-ins ask
    factors       double zeros
"""
