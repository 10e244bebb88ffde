"""K x = λ Kg x for the lowest positive λ, with a proof that none was skipped. Knows no structures.

`family.solve_family` takes many problems as strain rows; `assembled.lowest_modes` takes one as
sparse matrices. Both run the same iteration and the same proof.
"""
