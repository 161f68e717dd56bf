"""The method `quasi-twisted`: random quasi-cyclic and quasi-twisted codes, perhaps lengthened by Construction X.

A `Shape` holds the parameters of such a code. The search takes the shape with the highest expected value per second
from a `ShapeQueue`, draws a `Family` of that shape, and takes a random walk through it while a find stays likely.
"""
