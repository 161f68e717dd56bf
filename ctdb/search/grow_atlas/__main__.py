"""The entry point of `python -m ctdb.search.grow_atlas`."""

import signal
import sys

from ctdb.search.grow_atlas import main

signal.signal(signal.SIGTERM, signal.default_int_handler)  # save the finds, as after Ctrl-C
sys.exit(main())
