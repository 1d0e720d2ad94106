"""The pages. A new kind of page is a module with a blueprint, listed here."""

from flask import Flask

from portal.pages import (
    advanced,
    agents,
    assets,
    browse,
    chains,
    check,
    classes,
    crawlers,
    description,
    distinctions,
    entities,
    facets,
    history,
    home,
    interchange,
    marking,
    network,
    outside,
    record,
    results,
)
from portal.pages.errors import error_page
from portal.pages.headers import add_page_headers
from portal.pages.templating import Templates, prepare_templates

__all__ = ["Templates", "error_page", "install"]

BLUEPRINTS = (
    advanced.blueprint,
    agents.blueprint,
    classes.blueprint,
    outside.blueprint,
    assets.blueprint,
    home.blueprint,
    check.blueprint,
    results.blueprint,
    marking.blueprint,
    description.blueprint,
    distinctions.blueprint,
    record.blueprint,
    entities.blueprint,
    history.blueprint,
    network.blueprint,
    chains.blueprint,
    browse.blueprint,
    facets.blueprint,
    crawlers.blueprint,
    interchange.blueprint,
)


def install(app: Flask) -> None:
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    prepare_templates(app.jinja_env)
    app.after_request(add_page_headers)
