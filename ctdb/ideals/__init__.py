"""Polynomial ideals over GF(q), and the functions of a graded ideal that generalize a code's minimum distance.

`ideal` has the public class. It rests on Groebner bases (`groebner`), Hilbert series (`hilbert`) and the ideals
of sets of points (`vanishing`). Its functions are the v-number (`v_number`), and the footprint, hyp,
generalized minimum distance and Vasconcelos functions (`distance_functions`). For the ideal of a set of
projective points, all but the footprint are read from the codes on those points (`projective_points`).

The definitions are those of Cooper, Seceleanu, Tohaneanu, Vaz Pinto and Villarreal, "Generalized minimum distance
functions and algebraic invariants of Geramita ideals".
"""
