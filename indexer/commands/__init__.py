"""The indexer's part of the `tadoru` command. Each reads its arguments, calls one function and reports."""

from indexer.commands.changing import delete, load, rebuild
from indexer.commands.correcting import correct
from indexer.commands.looking import export, inspect, status
from indexer.commands.working import scheduler, worker

COMMANDS = (load, delete, rebuild, correct, inspect, export, status, worker, scheduler)
