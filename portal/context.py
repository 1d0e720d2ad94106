"""What a request works with: the application's settings and its catalogue."""

from dataclasses import dataclass
from typing import cast

from flask import current_app, has_request_context, request

from catalog.jobs import Jobs, JobsUnavailable
from catalog.settings import Settings
from portal.catalogue import Catalogue

EXTENSION = "tadoru"
IS_STAFF = "tadoru.is_staff"  # in the WSGI environment, once portal.staff.access has seen the proof


@dataclass(frozen=True)
class Context:
    settings: Settings
    catalogue: Catalogue
    staff_catalogue: Catalogue  # with a cache of its own, so that nothing read for staff is kept for patrons
    jobs: Jobs | None


def current_settings() -> Settings:
    return cast(Context, current_app.extensions[EXTENSION]).settings


def current_catalogue() -> Catalogue:
    context = cast(Context, current_app.extensions[EXTENSION])
    is_staff = has_request_context() and request.environ.get(IS_STAFF)
    return context.staff_catalogue if is_staff else context.catalogue


def current_jobs() -> Jobs:
    jobs = cast(Context, current_app.extensions[EXTENSION]).jobs
    if jobs is None:
        raise JobsUnavailable("This application was made without jobs.")
    return jobs
