"""`ctdb compile`."""

from typing import Annotated

import ctdb
from ctdb.cli.options import Json, option
from ctdb.cli.output import print_json, say
from ctdb.cli.progress import progress


def compile(
    q: Annotated[
        list[int] | None, option("-q Q", "A field; repeat it for several. Default: the tables' seven.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Compile the kernels now, for an image or a cluster.

    Otherwise each is compiled on its first use. All of them take a minute or two. NUMBA_CACHE_DIR chooses the
    folder that keeps them.

    Examples:
      ctdb compile
      ctdb compile -q 2 -q 16
    """
    with progress() as on_progress:
        fields = ctdb.compile_kernels(q or None, on_progress)
    if as_json:
        print_json({"fields": fields})
    else:
        say(f"The kernels are compiled, for {', '.join(f'GF({order})' for order in fields)}.")
