"""The home page: a search box, what is held, and ways in."""

import msgspec
from flask import Blueprint, render_template, url_for

from catalog.documents import Document
from catalog.facets import facets
from catalog.settings import SettingsError, config_file
from portal.catalogue import Catalogue
from portal.context import current_catalogue
from portal.navigation.class_tree import section_totals
from portal.search.running import count_types
from portal.search.state import Search

blueprint = Blueprint("home", __name__)


class Trail(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    id: str
    ja: str
    en: str
    ja_text: str = ""
    en_text: str = ""


@blueprint.get("/")
def home() -> str:
    catalogue = current_catalogue()
    counts, trails, classes = catalogue.remembered(
        "home", lambda: (count_types(catalogue, Search()), _held_trails(catalogue), _main_classes(catalogue))
    )
    path = url_for("results.search")
    return render_template(
        "home.html",
        counts=counts,
        trails=trails,
        classes=[(number, count, search.url(path)) for number, count, search in classes],
    )


def _held_trails(catalogue: Catalogue) -> list[tuple[Trail, Document]]:
    try:
        trails = msgspec.convert(config_file("trails.toml").get("trail", []), list[Trail])
    except msgspec.ValidationError as error:
        raise SettingsError(f"trails.toml: {error}") from None
    held = catalogue.entities(trail.id for trail in trails)
    return [(trail, held[trail.id]) for trail in trails if trail.id in held]


def _main_classes(catalogue: Catalogue) -> list[tuple[str, int, Search]]:
    """Those of the NDC's ten main classes that have resources."""
    facet = next((each for each in facets() if each.derived == "ndc"), None)
    if facet is None:
        return []
    return [
        (number, count, Search().with_filter(facet.name, number))
        for number, count in sorted(section_totals(catalogue).items())
        if len(number) == 1
    ]
