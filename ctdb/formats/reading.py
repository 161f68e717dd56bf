"""Read the codes in a file."""

from __future__ import annotations

from collections.abc import Iterator

from ctdb.algebra.fields import field_of
from ctdb.errors import InputError, argument, brief
from ctdb.formats import registry
from ctdb.formats.archives import gunzipped
from ctdb.formats.batching import in_batches
from ctdb.formats.document import Document, Flags, LineError, at_line
from ctdb.formats.doubts import advice_on_error, doubt_from_file_name
from ctdb.formats.entry import Entry
from ctdb.formats.interpretation import interpret, interpret_pair
from ctdb.formats.notation import notation_of
from ctdb.formats.roles import with_partners
from ctdb.formats.size_check import check_size
from ctdb.formats.text import Source, read_bytes, source_name
from ctdb.limits import MAX_LENGTH, check_integer


def read_codes(
    source: Source,
    *,
    q: int | None = None,
    parity_check: bool = False,
    generator: bool = False,
    modulus: str | None = None,
    format: str | None = None,
    header: bool | None = None,
    split: bool | None = None,
    digits: bool | None = None,
    transpose: bool = False,
    exponents: bool | None = None,
    lift: int | None = None,
) -> Iterator[Entry]:
    """Read the codes in a file, in order. The file is parsed, and never run.

    With neither `parity_check` nor `generator`, the rows generate the code unless the file says otherwise.

    Args:
        source: The path of the file, or `-` for standard input.
        q: The order of the field, if the file does not state it.
        parity_check: Take the rows as parity checks, whatever the file says.
        generator: Take the rows as generators, whatever the file says.
        modulus: The polynomial on which the file's field is built, such as "x^2 + 1".
        format: The name of the format. By default it is recognized from the content.
        header: Whether the first line of a plain matrix is a header, and not a row.
        split: Whether a blank line ends a code.
        digits: Whether each digit is a symbol, or else each number.
        transpose: Take the file's columns as the rows.
        exponents: Whether the entries are exponents of the field's generator, with -1 for zero.
        lift: Take the entries as the shifts of a quasi-cyclic parity-check matrix, whose blocks have this size.
            The entry -1 is a zero block.

    Returns:
        An iterator with an `Entry` for each code.

    Raises:
        InputError: If the file has a fault. It is raised when the iterator reaches the fault, so read to the
            end before you act on any code.

    Examples:
        >>> import ctdb, pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "tetracode.m")
        ...     _ = path.write_text("G = [1 0 1 1; 0 1 1 2];")
        ...     (entry,) = ctdb.read_codes(path, q=3)
        >>> entry.format, entry.code.length, entry.code.dimension
        ('matlab', 4, 2)
    """
    if parity_check and generator:
        raise InputError(f"pass {argument(parity_check=True)} or {argument(generator=True)}, not both")
    if modulus is not None and not isinstance(modulus, str):
        raise InputError(f'a modulus must be text such as "x^2 + 1", not {brief(modulus)}')
    if q is not None:
        q = field_of(q).q
        notation_of(q, modulus)
    if lift is not None:
        lift = check_integer(f"the size of a block, {argument('lift')},", lift, 1, MAX_LENGTH)
    name = None if format is None else registry.canonical_name(format)
    flags = Flags(q, parity_check, generator, modulus, header, split, digits, transpose, exponents, lift)
    data = read_bytes(source)
    entries = read_document(Document(source_name(source), data, flags), name)
    return in_batches(entries, lambda entry: entry.code.length**2)


def read_document(document: Document, format: str | None = None) -> Iterator[Entry]:
    """Yield the codes of a document, and put the file's name and line in front of each error."""
    noted: set[str] = set()
    line = 1
    found = False
    try:
        with at_line(1):
            document = Document(document.name, gunzipped(document.data), document.flags)
        check_size(document.data)
    except LineError as error:
        raise InputError(f"{document.name}, line {error.line}: {error}") from None
    flags = document.flags
    format = format or registry.recognize(document)
    try:
        for group in with_partners(registry.get_format(format).read(document)):
            line = group[0].line
            found = True
            readings = [interpret(group[0], flags)] if len(group) == 1 else interpret_pair(group, flags)
            for raw, code, claim, modulus in readings:
                raw.notes += filter(None, [doubt_from_file_name(document.name, raw, flags)])
                fresh = [note for note in dict.fromkeys(raw.notes) if note not in noted]
                noted.update(fresh)
                notes = tuple(f"{document.name}: {note}" for note in fresh) if fresh else ()
                recorded = (raw.origins, raw.invariants, raw.user_notes, raw.punctured)
                yield Entry(code, document.name, raw.line, format, raw.facts.name, claim, modulus, notes, *recorded)
        if not found:
            raise InputError(f"no matrix was found in the file, read as {format}")
    except InputError as error:
        line = error.line if isinstance(error, LineError) else line
        cause = f"{str(error).rstrip('.')}.{advice}" if (advice := advice_on_error(document)) else error
        raise InputError(f"{document.name}, line {line}: {cause}") from None
