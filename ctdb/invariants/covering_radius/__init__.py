"""The covering radius: the greatest distance from a vector to the code."""
