"""The `cykada` command."""

import signal
import sys

from . import _core


def main() -> int:
    """Runs the command on the process's arguments."""
    # Python would hold Ctrl-C back until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.command(["cykada", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
