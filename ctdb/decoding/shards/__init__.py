"""Cutting a file into shards with a code, and getting back lost shards or the file.

`operations` has the public functions. `header` is the format, `folder` reads shards, and `staging` writes large files.
"""
