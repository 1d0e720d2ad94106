"""Links outside the catalogue, for templates."""

from flask import Blueprint

from portal.language import current_language
from portal.navigation import outside

blueprint = Blueprint("outside", __name__)
blueprint.add_app_template_global(outside.of_entity, "outside_of_entity")
blueprint.add_app_template_global(outside.of_link, "outside_of_link")


@blueprint.record_once
def _check_patterns(_: object) -> None:
    """A bad pattern stops the server from starting, rather than some page from showing."""
    outside.patterns()


@blueprint.app_template_filter()
def record_origin(entity_id: str) -> str:
    """The name of the site that a record is from, if its ID tells."""
    return next((link.label(current_language()) for link in outside.of_id(entity_id)), "")
