"""The work that joins the store to computation: adding, computing, comparing, simulating, verifying and merging.

Each module reads codes through `ctdb.store`, runs the algorithms of the packages below it, and writes back what
they prove.
"""
