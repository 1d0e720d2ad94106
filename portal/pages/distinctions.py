"""Template filters that give the look-alikes of a list what tells them apart."""

from collections.abc import Iterable, Sequence

from flask import Blueprint

from catalog.documents import Document
from portal.context import current_catalogue
from portal.language import current_language
from portal.navigation import distinctions
from portal.navigation.graph import Node
from portal.pages.description import imprint_line

blueprint = Blueprint("distinctions", __name__)


@blueprint.app_template_filter()
def node_distinctions(nodes: Sequence[Node]) -> dict[str, str]:
    return distinctions.of_nodes(current_catalogue(), nodes, current_language())


@blueprint.app_template_filter()
def label_distinctions(documents: Iterable[Document]) -> dict[str, str]:
    """For a list that shows types and labels."""
    lines = ((each, [each.type, each.label]) for each in documents)
    return distinctions.of_documents(current_catalogue(), lines, current_language())


@blueprint.app_template_filter()
def imprint_distinctions(documents: Iterable[Document]) -> dict[str, str]:
    """For a list that shows titles and imprints."""
    lines = ((each, [each.entity.label[:45], imprint_line(each.entity)]) for each in documents)
    return distinctions.of_documents(current_catalogue(), lines, current_language())
