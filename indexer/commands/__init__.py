"""The indexer's part of the `tadoru` command. Each reads its arguments, calls one function and reports."""

from indexer.commands.backups import backup, restore
from indexer.commands.changing import delete, harvest, load, rebuild
from indexer.commands.correcting import correct
from indexer.commands.jobs import scheduler, worker
from indexer.commands.looking import export, inspect, status
from indexer.commands.sources import sources

COMMANDS = (
    load,
    harvest,
    delete,
    rebuild,
    backup,
    restore,
    correct,
    inspect,
    export,
    status,
    sources,
    worker,
    scheduler,
)
