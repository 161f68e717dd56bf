"""One module for each command.

The command is the function with the module's name, and its docstring is its help text. A module may give the parser
`SETTINGS`, or have a `group = typer.Typer()` of subcommands in place of the function. It imports nothing heavy at its
top, so that `--help` is quick. `main.SECTIONS` gives it its place in that help.
"""
