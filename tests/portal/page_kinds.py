"""An address in the sample for every kind of page. test_every_page.py fails when a route has none."""

PAGES = {
    "home": "/",
    "results": "/search?q=源氏物語",
    "narrowed": "/search?language=jpn&per_page=3&page=2",
    "names": "/search?q=山本&type=agent",
    "nothing": "/search?q=源氏物誤",
    "advanced": "/search/advanced",
    "facet": "/facets/creator?q=源氏物語",
    "browse": "/browse",
    "source": "/entities/sample:genji-enchi-1?view=source",
    "book": "/entities/sample:genji-enchi-1",
    "serial": "/entities/sample:hanatsubaki",
    "work": "/entities/ndla:00633493",
    "series": "/entities/sample:kodansha-gendai-shinsho?per_page=3",
    "expression": "/entities/sample:genji-english",
    "item": "/entities/sample:meiyo-shinshi:item:1",
    "person": "/entities/sample:setouchi-jakucho",
    "body": "/entities/ndla:00996830",
    "subject": "/entities/sample:subject-japanese-literature",
    "links": "/entities/ndla:00633493?view=links",
    "network": "/network?id=sample:setouchi-jakucho",
    "path_form": "/path?from=sample:murasaki-shikibu&q=瀬戸内",
    "path": "/path?from=sample:murasaki-shikibu&to=ndla:00070055",
    "namesakes": "/namesakes/sample:yamamoto-taro-1925",
    "candidates": "/candidates?id=sample:yamamoto-taro-1925&id=sample:yamamoto-taro-1964",
    "classes": "/classes",
    "class": "/classes/913?expand=true&per_page=2",
    "browse_from": "/browse/names?from=せ",
    "api_reference": "/api-reference",
    "check": "/check",
    "check_rule": "/check/unresolved",
    "check_records": "/check/unresolved/records",
}
ERRORS = {
    "refused": ("/search?page=0", 400),
    "missing": ("/nowhere", 404),
    "not_held": ("/entities/ndl:029455884", 404),
}
EVERY_KIND = {name: (url, 200) for name, url in PAGES.items()} | ERRORS

# The endpoints outside /api that do not answer with a page.
NOT_PAGES = {
    "assets.asset",
    "assets.logo",
    "assets.colours",
    "check.download",
    "crawlers.robots",
    "crawlers.index",
    "crawlers.sitemap",
    "interchange.description",
    "interchange.feed",
    "interchange.suggestions",
    "interchange.search_retrieve",
}
