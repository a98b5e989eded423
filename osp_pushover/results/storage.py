"""Saving results as JSON and reading them back, by their dataclasses' type hints.

The stored form is the fields by name. A field added in a later release needs a default, so that
older files still open; any other change needs a new `FORMAT` and a migration in `load_result`.
"""

import dataclasses
import functools
import importlib
import json
import math
import pkgutil
import types
import typing
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from osp_pushover.errors import InputError
from osp_pushover.results.packed_arrays import DEFLATED, PACKED, deflate, inflate, pack, unpack

FORMAT = 1
FILE_NAME = "result.json"
_SIZE_LIMIT = 2**30
_PLAIN = (str, int, bool, type(None))


class Saved:
    """A result that can be saved, and read back whole by `load_result`."""

    def save(self, folder: str | PathLike[str]) -> Path:
        """Write `result.json` in a folder, and return its path."""
        from osp_pushover.files.writing import write_text

        path = Path(folder) / FILE_NAME
        write_text(path, to_json(self))
        return path


def to_json(result: Saved) -> str:
    """Return a result as the text of its file."""
    head = {"format": FORMAT, "program": "osp_pushover", "result": type(result).__name__}
    return json.dumps(head | to_data(result), allow_nan=False, separators=(",", ":"))


def load_result(path: str | PathLike[str]) -> Any:
    """Read a result from its folder or its `result.json`."""
    from osp_pushover.files.text import read_text

    file = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    return from_json(read_text(file, limit=_SIZE_LIMIT), file)


def from_json(text: str, file: Path | None = None) -> Any:
    """Return the result that `to_json` wrote."""
    try:
        data = json.loads(text)
        if data["format"] > FORMAT:
            problem = f"format {data['format']} is newer than this release reads; upgrade it"
            raise InputError(problem, file)
        return from_data(_result_classes()[data["result"]], data)
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        problem = f"not a whole osp_pushover result ({error!r}); run the analysis again"
        raise InputError(problem, file) from error


def _result_classes() -> dict[str, type]:
    package = importlib.import_module(__name__.rpartition(".")[0])
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)
    return {kind.__name__: kind for kind in Saved.__subclasses__()}


def to_data(value: Any, hint: Any = None) -> Any:
    """Return plain JSON data. Infinity and NaN become the strings "inf" and "nan"."""
    if type(value) in _PLAIN or (type(value) is float and math.isfinite(value)):
        return value
    if dataclasses.is_dataclass(value):
        # Of a subclass, only what `from_data` will read back.
        kind: Any = hint if dataclasses.is_dataclass(hint) else type(value)
        hints = _hints(kind)
        data: dict[str, Any] = {
            field.name: pack(getattr(value, field.name))
            if field.metadata == PACKED and getattr(value, field.name) is not None
            else to_data(getattr(value, field.name), hints[field.name])
            for field in dataclasses.fields(kind)
        }
        for field in dataclasses.fields(kind):
            if field.metadata == DEFLATED:
                data[field.name] = deflate(data[field.name])
        return {"type": kind.__name__} | data if len(_choices(hint)) > 1 else data
    if isinstance(value, np.ndarray):
        if value.size == 0:
            return {"shape": list(value.shape)}
        return value.tolist() if np.isfinite(value).all() else to_data(value.tolist())
    if isinstance(value, dict):
        return {key: to_data(item, _item_hint(hint, 1)) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [to_data(item, _item_hint(hint, n)) for n, item in enumerate(value)]
    if isinstance(value, np.generic):
        value = value.item()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def from_data(hint: Any, data: Any) -> Any:
    """Return the value of type `hint` that `to_data` was given."""
    if data is None:
        return None
    choices = _choices(hint)
    if len(choices) > 1:
        if not (isinstance(data, dict) and "type" in data):
            return float(data) if float in choices and data in ("inf", "-inf", "nan") else data
        choices = tuple(kind for kind in choices if kind.__name__ == data["type"])
    (hint,) = choices
    origin = typing.get_origin(hint) or hint
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        fields = _hints(hint).items()
        return hint(**{name: from_data(kind, data[name]) for name, kind in fields if name in data})
    if origin is np.ndarray or getattr(origin, "__name__", "") == "NDArray":
        if isinstance(data, dict) and "packed" in data:
            return unpack(data)
        dtype = np.int64 if "int" in str(hint) else np.bool_ if "bool" in str(hint) else np.float64
        return np.zeros(data["shape"], dtype) if isinstance(data, dict) else np.array(data, dtype)
    if origin is dict:
        return {key: from_data(_item_hint(hint, 1), item) for key, item in data.items()}
    if origin in (tuple, list):
        data = inflate(data) if isinstance(data, dict) else data
        return origin(from_data(_item_hint(hint, n), item) for n, item in enumerate(data))
    return float(data) if hint is float else data


@functools.cache
def _hints(kind: Any) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind)}


def _choices(hint: Any) -> tuple[Any, ...]:
    """Return the types that a hint allows, leaving out None."""
    if typing.get_origin(hint) in (typing.Union, types.UnionType):
        return tuple(kind for kind in typing.get_args(hint) if kind is not type(None))
    return (hint,)


def _item_hint(hint: Any, index: int) -> Any:
    arguments = typing.get_args(_choices(hint)[0])
    if not arguments:
        return None
    return arguments[0] if arguments[-1] is Ellipsis or len(arguments) == 1 else arguments[index]
