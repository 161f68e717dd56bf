"""The locality of a code: the number of other symbols that must be read to recover any one symbol."""
