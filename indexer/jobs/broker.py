"""Celery on Redis. A message names no job, so one that is lost, late or delivered twice does no harm."""

import logging

from celery import Celery

from catalog.settings import Settings

TASK = "tadoru.run_jobs"
TIMEOUT_SECONDS = 5

log = logging.getLogger("tadoru.jobs")


class Broker:
    def __init__(self, settings: Settings) -> None:
        self.celery = Celery("tadoru", broker=settings.redis_url, set_as_current=False)
        self.celery.conf.update(
            task_default_queue=f"{settings.index}-jobs",  # catalogues may share a Redis
            task_ignore_result=True,
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_channel_error_retry=True,
            broker_transport_options={
                "socket_connect_timeout": TIMEOUT_SECONDS,
                "socket_timeout": TIMEOUT_SECONDS,
                "socket_keepalive": True,
            },
            # No limit: a message that could not be acknowledged while Redis was down would fill it for ever.
            worker_prefetch_multiplier=0,
            worker_enable_remote_control=False,
            worker_hijack_root_logger=False,
            worker_redirect_stdouts=False,
        )
        self._was_heard = True

    def call(self) -> None:
        """Ask a worker to run the jobs that are due."""
        try:
            # A connection of its own each time: one from a pool may date from before Redis restarted.
            with self.celery.connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
                self.celery.send_task(TASK, connection=connection, retry=False)
        except Exception as error:  # Kombu's, Redis's or the socket's: the worker calls again in any case
            if self._was_heard:
                log.warning("Redis does not answer (%s). Jobs are kept, and run when it is back.", error)
            self._was_heard = False
        else:
            self._was_heard = True
