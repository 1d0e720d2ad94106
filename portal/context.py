"""What a request works with: the application's settings and its catalogue."""

from dataclasses import dataclass
from typing import cast

from flask import current_app

from catalog.settings import Settings
from portal.catalogue import Catalogue

EXTENSION = "tadoru"


@dataclass(frozen=True)
class Context:
    settings: Settings
    catalogue: Catalogue


def current_settings() -> Settings:
    return cast(Context, current_app.extensions[EXTENSION]).settings


def current_catalogue() -> Catalogue:
    return cast(Context, current_app.extensions[EXTENSION]).catalogue
