"""The flags by which the command line shows the arguments that the library's messages name."""

from collections.abc import Iterator
from typing import Any


def _options(command: Any) -> Iterator[Any]:
    """Yield the options of a command, and those of its subcommands."""
    yield from (parameter for parameter in command.params if parameter.param_type_name == "option")
    for child in getattr(command, "commands", {}).values():
        yield from _options(child)


def as_flags(context: Any, values: dict[str, object]) -> str:
    """Write arguments of the library as they are typed after the command that `context`, the program's, invokes.

    The flag is that of the option whose parameter has the argument's name. A message may also speak of another
    command's option, whose flag is then made from the name.
    """
    program = context.command
    options = {
        option.name: option for option in (*program.params, *_options(program.commands[context.invoked_subcommand]))
    }
    words = []
    for name, value in values.items():
        flags = options[name].opts if name in options else [f"-{name}" if len(name) == 1 else f"--{name}"]
        flag = max(flags, key=len).replace("_", "-")
        words.append(flag.replace("--", "--no-") if value is False else flag)
        if value is ...:
            words.append(getattr(options.get(name), "metavar", None) or name.upper())
        elif not isinstance(value, bool | None):
            words.append("..".join(map(str, value)) if isinstance(value, tuple) else str(value))
    return " ".join(words)
