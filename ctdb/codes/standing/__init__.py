"""What a code's parameters decide, with no database: the shipped table, the classical bounds, and the comparisons."""
