"""The `greenfront` command. Each module in `greenfront.commands` is one subcommand."""

import argparse
import atexit
import gc
import importlib
import io
import os
import pkgutil
import re
import sys
import traceback
import warnings
from collections.abc import Sequence
from difflib import get_close_matches

from greenfront import __version__, commands
from greenfront.terminal import Exit
from instances.errors import InputError

_OWN_FLAGS = ("-h", "--help", "--version")
_MOST_PROBLEMS = 50


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command in `argv`, by default the process's own, and return its exit code."""
    if argv is None:
        atexit.register(gc.freeze)  # Python would walk all of numba's objects on its way out.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a legacy console lacks some letters
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            code = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
    except InputError as error:
        return _fail(Exit.BAD_INPUT, *error.problems)
    except KeyboardInterrupt:
        return _fail(Exit.INTERRUPTED, "Interrupted.")
    except BrokenPipeError:
        # The reader has gone, as `head` does. Keep Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.BROKEN_PIPE
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _fail(Exit.BAD_INPUT, f"{place}{error.strerror or error}.")
    except MemoryError:
        return _fail(Exit.BAD_INPUT, "Out of memory. Try fewer stops or fewer workers.")
    except Exception as error:
        if os.environ.get("GREENFRONT_DEBUG"):
            traceback.print_exc()
        return _fail(
            Exit.INTERNAL,
            f"Internal error ({type(error).__name__}: {error}). "
            "Set GREENFRONT_DEBUG=1 to see where, and please report it.",
        )
    return code


def _run(words: list[str]) -> int:
    if not words or (words[0].startswith("-") and words[0] not in _OWN_FLAGS):
        words = ["serve", *words]
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    # Only the command in use is imported, so that none slows another's start.
    parser = _parser([words[0]] if words[0] in names else names)
    try:
        arguments, unknown = parser.parse_known_args(words)
        command: argparse.ArgumentParser = arguments.command_parser
        if unknown:  # perhaps only a file that follows a flag, as in `study fleet --seed 1 FILE`
            own = words[command.prog.count(" ") :]
            arguments, unknown = command.parse_known_intermixed_args(own)
    except SystemExit as stop:
        return int(stop.code or 0)
    if unknown:
        raise InputError(_not_understood(unknown[0], command))
    return int(arguments.run_command(arguments))


def _not_understood(word: str, command: argparse.ArgumentParser) -> str:
    flags = re.findall(r"--[\w-]+", command.format_usage())
    near = get_close_matches(word.partition("=")[0], flags, 2, 0.7) if word[:1] == "-" else []
    hint = f"Did you mean {' or '.join(near)}?" if near else f"See `{command.prog} --help`."
    return f"{command.prog} does not take {word!r}. {hint}"


def _parser(names: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="greenfront",
        description="The trade-off between fuel and time in freight routing, as a whole curve.",
        epilog="With no command, the dashboard opens. `greenfront COMMAND --help` tells more.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"greenfront {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in names:
        module = importlib.import_module(f"{commands.__name__}.{name}")
        summary = (module.__doc__ or "").partition("\n")[0]
        command = subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.configure(command)
        command.set_defaults(run_command=module.run, command_parser=command)
    return parser


def _show_warning(message: Warning | str, *_place: object, **_stream: object) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def _fail(code: int, *problems: str) -> int:
    for problem in problems[:_MOST_PROBLEMS]:
        print(problem, file=sys.stderr)
    if len(problems) > _MOST_PROBLEMS:
        print(f"... and {len(problems) - _MOST_PROBLEMS:,} more problems.", file=sys.stderr)
    return code
