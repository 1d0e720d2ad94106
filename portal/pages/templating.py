"""The functions, filters and tests that every template may use."""

from collections.abc import Callable, MutableMapping
from datetime import datetime
from types import FunctionType
from typing import Any
from urllib.parse import urlencode

from flask import request
from flask.templating import Environment
from jinja2 import StrictUndefined
from jinja2.runtime import Context, Macro

from catalog import codes, designators, elements
from portal.addresses import is_web_address
from portal.language import LANGUAGES, PARAMETER, current_language, phrases, translate
from portal.pages import record_text
from portal.pages.assets import asset_url
from portal.pages.urls import entity_url, kept_url_for


class _Calls(Context):
    def call(self, callee: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
        """A page makes hundreds of calls, and Jinja would search each callee for a `pass_context` mark."""
        if type(callee) is Macro:
            args = (self.eval_ctx, *args)
        elif type(callee) is not FunctionType or vars(callee):
            return super().call(callee, *args, **kwargs)
        if kwargs:
            kwargs.pop("_block_vars", None)
            kwargs.pop("_loop_vars", None)
        return callee(*args, **kwargs)


class Templates(Environment):
    context_class = _Calls

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A copy. Jinja's own chain of mappings would be walked again for each page and each include."""
        return {**self.globals, **(d or {})}


def prepare_templates(environment: Environment) -> None:
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.undefined = StrictUndefined
    environment.globals.update(
        t=t,
        url_for=kept_url_for,
        current_language=current_language,
        other_languages=other_languages,
        this_page_url=this_page_url,
        asset_url=asset_url,
        entity_url=entity_url,
        title_search_url=record_text.title_search_url,
    )
    environment.filters.update(
        tagged=record_text.tagged,
        with_title_links=record_text.with_title_links,
        reason_label=reason_label,
        local_minute=local_minute,
        figure="{:,}".format,
        code_label=lambda code, list_name: codes.code_label(list_name, code, current_language()),
        designator_label=lambda term: designators.label(term, current_language()),
        element_label=lambda element: elements.element_label(element, current_language()),
    )
    environment.tests.update(
        web_address=is_web_address,
        known_designator=lambda term: designators.find(term) is not None,
    )


def compile_templates(environment: Environment) -> None:
    """Or else a worker's first page of each kind would take a quarter of a second."""
    for name in environment.list_templates(filter_func=lambda name: not name.startswith("staff/")):
        environment.get_template(name)
    phrases()


def t(key: str, /, **values: object) -> str:
    return translate(key, current_language(), **values)


def reason_label(reason: str) -> str:
    """The indexer gives a code; a source record may give its own words."""
    return t("reasons." + reason) if f"reasons.{reason}" in phrases() else reason


def local_minute(moment: str) -> str:
    """In the server's time zone. What a record states in another form is shown as it is."""
    try:
        return (
            datetime.fromisoformat(moment).astimezone().strftime("%Y-%m-%d %H:%M") if moment[10:] else moment
        )
    except (ValueError, OverflowError):
        return moment


def this_page_url(language: str = "") -> str:
    """Only a query, which the browser adds to the path it is on: a requested path is never echoed."""
    kept = [(name, value) for name, value in request.args.items(multi=True) if name != PARAMETER]
    return "?" + urlencode([*kept, (PARAMETER, language)] if language else kept, safe=":")


def other_languages() -> list[tuple[str, str, str]]:
    """Each other language, its name in its own words, and this page in it."""
    return [
        (language, translate("site.language_name", language), this_page_url(language))
        for language in LANGUAGES
        if language != current_language()
    ]
