"""Linear and quantum codes in SQLite: build them, prove their distance, find them again.

The public names are those of `__init__.pyi`. Each loads on first use, so `import ctdb` is immediate.
"""

import lazy_loader

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
