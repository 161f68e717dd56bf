"""The invariants of a stabilizer code. Each takes a `Stabilizer`, and hands the searching to those of linear codes."""
