"""Refuses an output path before any work is spent on filling it."""

import argparse
import tempfile
from collections.abc import Iterable
from pathlib import Path

from instances.errors import InputError


def require_writable(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Raise `InputError` if `path` cannot be written, or is one of the command's `inputs`."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: cannot be written: it is a folder. Name a file.")
        if path.is_file() and any(other.is_file() and path.samefile(other) for other in inputs):
            raise InputError(f"{path}: this command reads that file. Write to another.")
        if path.is_file() or not path.exists():
            tempfile.TemporaryFile(dir=path.resolve().parent).close()
    except FileNotFoundError:
        raise InputError(f"{path}: cannot be written: there is no folder {path.parent}.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None


def reading_inputs(arguments: argparse.Namespace) -> list[Path]:
    """The files that FILE and the reading flags name."""
    return [arguments.file, *flag_inputs(arguments)]


def flag_inputs(arguments: argparse.Namespace) -> list[Path]:
    """The files that the reading flags name."""
    named = (arguments.distances, arguments.durations, arguments.vehicles, arguments.zone)
    return [path for path in named if path]
