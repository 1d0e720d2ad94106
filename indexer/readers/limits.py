"""How much a reader accepts. Each limit lies well above real use; docs/formats.md lists them."""

MEGABYTE = 1 << 20

MAX_RECORD_BYTES = 16 * MEGABYTE  # an ISO 2709 record cannot pass 99,999 bytes
MAX_NESTING = 16  # items within items, or a target's chain of creators and parents
MAX_XML_DEPTH = 256  # also the XML parser's own limit
MAX_ENTITY_BYTES = 256  # of an XML entity; real ones abbreviate a namespace
MAX_NAMESPACE_BYTES = 16384  # of the XML declarations in force, which every record repeats
MAX_ID_BYTES = 200  # an ID must fit in one search-engine token
MAX_ARCHIVE_DEPTH = 4  # archives within archives
MAX_EXPANSION = 500  # unpacked size over size on disk; catalogue files reach 5 to 50
EXPANSION_ALLOWANCE = 64 * MEGABYTE  # any archive may unpack to this much
MAX_COLUMNS = 1000  # of a table
MAX_HEADER_ROW = 50  # how far down a table its header may be
MAX_ROW_LINES = 1000  # of one CSV row; past this its quotation mark counts as never closed
MAX_WORKBOOK_BYTES = 256 * MEGABYTE  # unpacked, of the parts of a workbook that cannot be streamed


def too_large() -> str:
    """The cause given for a record past MAX_RECORD_BYTES."""
    return f"the record is larger than {MAX_RECORD_BYTES // MEGABYTE} MB (MAX_RECORD_BYTES)"


def too_deep() -> str:
    """The cause given for a record past MAX_NESTING."""
    return f"the record nests more than {MAX_NESTING} deep (MAX_NESTING)"
