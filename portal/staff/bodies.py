"""Reading the body of a staff request within its limit: files to disk, anything else to memory."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, TypeVar

import msgspec
from flask import request
from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.formparser import FormDataParser

from catalog.jobs import JobsUnavailable, Upload
from portal.context import current_settings
from portal.limits import MAX_STAFF_BODY_BYTES, MAX_UPLOAD_FILES
from portal.staff.refusals import Refused, t

MEGABYTE = 1 << 20
MOST_FIELDS = 20  # beside the files

Body = TypeVar("Body")


class Received(NamedTuple):
    form: MultiDict[str, str]
    uploads: list[Upload]


def read_form() -> MultiDict[str, str]:
    _small_body()
    request.max_form_memory_size = MAX_STAFF_BODY_BYTES
    return request.form


def read_json(shape: type[Body]) -> Body:
    try:
        return msgspec.json.decode(_small_body(), type=shape)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise Refused(400, f"The body is not the JSON that this route takes: {str(error)[:200]}") from None


@contextmanager
def receiving() -> Iterator[Received]:
    """A multipart form. Its files have no name on disk, so nothing is left even if the server is killed."""
    with ExitStack() as files:
        try:
            received = _parse(files)
        except OSError as error:
            raise JobsUnavailable(f"An upload could not be written: {error}") from error
        yield received


def _parse(files: ExitStack) -> Received:
    settings = current_settings()
    request.max_content_length = settings.upload_limit_mb * MEGABYTE
    if request.mimetype != "multipart/form-data":
        raise Refused(415, "Send the files as multipart/form-data, as `curl -F file=@books.mrc` does.")
    opened: list[IO[bytes]] = []

    def spool(*_: object, **__: object) -> IO[bytes]:
        if len(opened) == MAX_UPLOAD_FILES:
            raise Refused(413, t("staff.too_many_files", most=MAX_UPLOAD_FILES), "file", "MAX_UPLOAD_FILES")
        # Beside the store: the system's temporary folder is often small, or is memory.
        Path(settings.data).mkdir(parents=True, exist_ok=True)
        opened.append(tempfile.TemporaryFile(dir=settings.data))  # noqa: SIM115
        files.callback(_discard, opened[-1])
        return opened[-1]

    parser = FormDataParser(
        spool, max_form_memory_size=MEGABYTE, max_form_parts=MAX_UPLOAD_FILES + MOST_FIELDS, silent=False
    )
    try:
        # A stated length past the limit is refused here, before a byte is read.
        _, form, parts = parser.parse(
            request.stream, request.mimetype, request.content_length, request.mimetype_params
        )
    except RequestEntityTooLarge:
        reason = t("staff.too_large", megabytes=settings.upload_limit_mb)
        raise Refused(413, reason, "file", "upload_limit_mb") from None
    except ValueError:
        raise Refused(400, t("staff.broken_upload"), "file") from None
    # A browser sends one part with no name and no content when no file was chosen.
    uploads = [
        Upload(part.filename or "", part.stream)
        for _, part in parts.items(multi=True)
        if part.filename or _has_content(part.stream)
    ]
    return Received(form, uploads)


def _has_content(stream: IO[bytes]) -> bool:
    found = bool(stream.read(1))
    stream.seek(0)
    return found


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # on a full disk, closing tries the failed write again
        file.close()


def _small_body() -> bytes:
    # A body of unstated length is cut at the limit without a word, so read one byte more.
    request.max_content_length = MAX_STAFF_BODY_BYTES + 1
    with suppress(RequestEntityTooLarge):
        if len(body := request.get_data()) <= MAX_STAFF_BODY_BYTES:
            return body
    raise Refused(413, t("staff.body_too_large", most=MAX_STAFF_BODY_BYTES), limit="MAX_STAFF_BODY_BYTES")
