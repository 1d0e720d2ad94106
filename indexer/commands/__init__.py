"""The indexer's part of the `tadoru` command. Each reads its arguments, calls one function and reports."""

from indexer.commands.changing import delete, harvest, load, rebuild
from indexer.commands.correcting import correct
from indexer.commands.keeping import backup, restore
from indexer.commands.looking import export, inspect, status
from indexer.commands.working import scheduler, worker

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
    worker,
    scheduler,
)
