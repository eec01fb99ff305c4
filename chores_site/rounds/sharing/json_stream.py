"""Writing a large JSON object a chunk at a time, exactly as `json.dumps` would with `indent=1`."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder

CHUNK_BYTES = 1024 * 1024

_ENCODER = DjangoJSONEncoder(ensure_ascii=False, indent=1)


def write(data: Mapping[str, Any]) -> Iterator[bytes]:
    """Yield the object in UTF-8. Every chunk but the last has at least `CHUNK_BYTES`.

    A value that is an iterator is written as a list, and read only as far as it has been written.
    """
    chunk = bytearray()
    for text in _write_object(data):
        chunk += text.encode()
        if len(chunk) >= CHUNK_BYTES:
            yield bytes(chunk)
            chunk.clear()
    if chunk:
        yield bytes(chunk)


def _write_object(data: Mapping[str, Any]) -> Iterator[str]:
    opening = "{"
    for key, value in data.items():
        yield f"{opening}\n {_ENCODER.encode(key)}: "
        if isinstance(value, Iterator):
            yield from _write_list(value)
        else:
            yield _write_value(value, depth=1)
        opening = ","
    yield "\n}" if data else "{}"


def _write_list(items: Iterator[Any]) -> Iterator[str]:
    opening = "["
    for item in items:
        yield f"{opening}\n  {_write_value(item, depth=2)}"
        opening = ","
    yield "[]" if opening == "[" else "\n ]"


def _write_value(value: Any, *, depth: int) -> str:
    # A line break inside a string is escaped, so each one here is the encoder's own.
    return _ENCODER.encode(value).replace("\n", "\n" + " " * depth)
