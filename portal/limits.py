"""The limits on a request. A refusal names the limit, and the API reference lists them all."""

from catalog.engines.interface import MAX_WINDOW

MAX_QUERY_LENGTH = 500
MAX_QUERY_WORDS = 64
MAX_QUERY_NESTING = 5  # brackets within brackets; a deeper query is plain words
MAX_QUERY_TERMS = 32  # phrases, fields and runs of words; a query with more is plain words
MAX_QUERY_CLAUSES = 1024  # the fewest that an Elasticsearch allows; a larger query is made simpler
MAX_VALUE_LENGTH = 2000  # of a facet value or any other parameter
MAX_CURSOR_LENGTH = 20_000
MAX_FILTERS = 30
MAX_COMPARED = 50  # entities set side by side
MAX_PER_PAGE = 100
MAX_PAGE_DEPTH = MAX_WINDOW  # page times per_page; cursors go further
MAX_DOWNLOAD_ROWS = 10_000  # in a CSV file of results
MAX_FACET_LIMIT = 1000
MAX_FACET_QUERY_LENGTH = 100
MAX_URL_BYTES = 8190  # the request line; the most that gunicorn allows
MAX_UPLOAD_FILES = 100  # in one upload; the setting upload_limit_mb limits their size
MAX_DELETED_IDS = 10_000
MAX_STAFF_BODY_BYTES = 4_194_304  # of any staff request but an upload
MAX_GRAPH_DEPTH = 50
MAX_GRAPH_NODES = 200
MAX_DRAWN_NODES = 60
MAX_PATH_DEPTH = 10
MAX_PATH_BREADTH = 8000  # entities followed in the search for one chain, from both ends together
MAX_HISTORY_NODES = 300  # titles in a serial's history, or names in a body's
