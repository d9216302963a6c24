"""Signs and sizes of constants beyond floating point, by van der Hoeven's numerical expansions.

A constant is written exactly in a basis of huge constants, each far beyond any modest power of the
one before, and expanded like a germ: in the largest first, with exact coefficients in the others.
Every truncation carries a rigorous bound. So the basis only guides the search, and a sign is
given when an enclosure of the whole constant excludes zero.

    sums, atoms      the exact form            sizes         enclosures: a ball times a monomial
    basis            the huge constants        series        truncated series with error bounds
    elementary       exp, log and powers       dominance     first terms and tight enclosures
    reader           from expressions          zeros         proofs that a sum vanishes
    frame            one choice of thresholds  evaluator     the back end, which tries several
    moderate         coefficients as balls     decimals      sizes as text
"""
