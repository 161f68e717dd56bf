"""The maintainers' program that grows the atlas, proves its codes again and writes the page of records.

Run it as `python -m ctdb.search.grow_atlas`. A user's search needs nothing in this folder.
"""

from ctdb.search.grow_atlas.program import main

__all__ = ["main"]
