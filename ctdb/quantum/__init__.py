"""Quantum codes: `StabilizerCode` and its constructors. What it shares with a linear code is in `ctdb.codes`."""
