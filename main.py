"""Depotwise: the window, or a command."""

import sys
from pathlib import Path


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    if not arguments or (len(arguments) == 1 and _names_a_file(arguments[0])):
        from gui.app import run

        return run(Path(arguments[0]) if arguments else None)
    from engine.cli.app import main as command

    return command(arguments)


def _names_a_file(argument: str) -> bool:
    """A bare word is a command, or a slip of one, unless it is a folder of CSV sheets."""
    path = Path(argument)
    return not argument.startswith("-") and (
        bool(path.suffix) or path.name != argument or any(path.glob("*.[cC][sS][vV]"))
    )


if __name__ == "__main__":
    sys.exit(main())
