"""JSON as we write it and as we read it."""

import json
import re
from collections.abc import Mapping
from typing import Any

from symreduce._core._errors import InputError, LimitError, excerpt
from symreduce._core._limits import MAX_NESTING

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\\n]|\\.)*"?|[\[\]{}]')


def decode_json(text: str) -> Any:
    """JSON as Python data, with errors that name the line. A repeated key is an error, not a silent choice."""
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        if text[error.pos : error.pos + 2] in ("//", "/*"):
            raise InputError(f"line {error.lineno}: not valid JSON: JSON has no comments") from None
        _check_nesting(text[: min(error.pos, 100_000)])
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        _check_nesting(text)
        raise
    except InputError:
        raise
    except ValueError:
        raise LimitError("the JSON holds a number with thousands of digits") from None


def _unique_keys(items: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(items)
    if len(result) < len(items):
        keys = [key for key, _ in items]
        repeated = next(key for key, first in zip(keys, [*result, None], strict=False) if key != first)
        raise InputError(f"the key {excerpt(repeated)} appears twice in one JSON object")
    return result


def _check_nesting(text: str) -> None:
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        depth += (match[0] in "[{") - (match[0] in "]}")
        if depth > MAX_NESTING:
            line = text.count("\n", 0, match.start()) + 1
            raise LimitError(f"line {line}: brackets are nested past the limit of {MAX_NESTING}") from None


def json_text(document: Mapping[str, Any]) -> str:
    """JSON with one key a line, and a list of objects with one object a line."""

    def value_text(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        return json.dumps(value)

    return "{\n" + ",\n".join(f" {json.dumps(key)}: {value_text(value)}" for key, value in document.items()) + "\n}"
