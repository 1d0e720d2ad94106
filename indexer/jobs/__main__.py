"""The process in which the portal runs jobs when there is no Redis. Settings come on standard input."""

import sys

import msgspec

from catalog.jobs import JobsUnavailable
from catalog.logs import configure_logs
from catalog.settings import Settings
from indexer.jobs.running import run_queue

if __name__ == "__main__":
    settings = msgspec.json.decode(sys.stdin.buffer.read(), type=Settings)
    configure_logs(settings)
    try:
        run_queue(settings)
    except JobsUnavailable as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
