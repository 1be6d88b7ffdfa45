"""Run a real Home Assistant on loopback, with Slotwise in control of a simulated house."""

import argparse
from contextlib import ExitStack, suppress
from datetime import UTC, date, datetime
from pathlib import Path
import signal
import sys
from tempfile import TemporaryDirectory

from dev.simulation.days import DataError, read_csv, replay

from .config import DemoError
from .instance import USERNAME, running


def main() -> None:
    """Run until interrupted."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("--port", type=int, default=8123, metavar="N")
    parser.add_argument(
        "--config", type=Path, metavar="DIR", help="keep the instance in this folder"
    )
    parser.add_argument(
        "--data", type=Path, metavar="CSV", help="prices and weather; see docs/demo.md"
    )
    parser.add_argument(
        "--from",
        dest="first",
        type=date.fromisoformat,
        metavar="DATE",
        help="the file's day to play as today",
    )
    parser.add_argument("--empty", action="store_true", help="leave setting up Slotwise to you")
    args = parser.parse_args()
    if args.first and not args.data:
        parser.error("--from needs --data")
    house = {
        "data": args.data and str(args.data.resolve()),
        "first": args.first and args.first.isoformat(),
        "configure": not args.empty,
    }
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if args.data:
            replay(read_csv(args.data), datetime.now(UTC), args.first)
        with suppress(KeyboardInterrupt), ExitStack() as stack:
            config = args.config or Path(
                stack.enter_context(TemporaryDirectory(prefix="slotwise-"))
            )
            instance = stack.enter_context(running(config.resolve(), args.port, house))
            print(f"Slotwise is running at {instance.url}")
            print(f"Log in as {USERNAME} with the password {instance.password}")
            print(
                f"The bearer token is in {config / 'access_token'}. Stop with Ctrl+C.", flush=True
            )
            sys.exit(instance.process.wait())
    except DataError as err:
        sys.exit(f"{args.data}: {err}")
    except (DemoError, OSError) as err:
        sys.exit(str(err))


if __name__ == "__main__":
    main()
