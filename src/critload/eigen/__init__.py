"""K x = λ Kg x for the lowest positive λ, with a proof that none was skipped. Knows no structures.

`family` takes many problems as strain rows, `single` one as strain rows, and `assembled` one as
sparse matrices. All run the same iteration and the same proof.
"""
