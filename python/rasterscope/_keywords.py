"""Gives each keyword's value to its flag. The table of flags comes from the native module."""

import difflib
import keyword
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _arrays, _native

Pinhole = tuple[list[float], list[float]]
# A flag's name, and its numbers or its text. A switch has neither.
Argument = tuple[str, list[float] | str | None]


class Flag(NamedTuple):
    """One flag of `rasterscope render`. `form` is None for a switch."""

    name: str
    form: str | None
    numeric: bool
    repeats: bool
    loads: bool
    help: str


def _keyword(flag: str) -> str:
    name = flag.replace("-", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


FLAGS: dict[str, Flag] = {_keyword(row[0]): Flag(*row) for row in _native.flags()}


def describe() -> str:
    """A line for each keyword, for docstrings."""
    rows = (f"    {name}={flag.form or 'True'}: {_in_keywords(flag.help)}" for name, flag in FLAGS.items())
    return "\n".join(rows)


def split_loading(keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords that say how a model is read, and the others. Those that are None are dropped."""
    given = {name: value for name, value in keywords.items() if value is not None or name not in FLAGS}
    loading = {name: value for name, value in given.items() if name in FLAGS and FLAGS[name].loads}
    return loading, {name: value for name, value in given.items() if name not in loading}


def settings(keywords: Mapping[str, Any], pinhole: Pinhole | None = None) -> _native.Settings:
    """Reads the keywords. An error begins with the first keyword that brings it about."""
    groups = {name: _arguments(name, value) for name, value in keywords.items()}
    try:
        return _native.Settings([argument for group in groups.values() for argument in group], pinhole)
    except (ValueError, OSError) as error:
        culprit, arguments = "intrinsics and world_to_camera", []
        for name, group in groups.items():
            arguments += group
            if _fault(arguments) == str(error):
                culprit = f"{name}={keywords[name]!r}"
                break
        raise type(error)(f"{culprit}: {_in_keywords(str(error))}") from None


def _fault(arguments: list[Argument]) -> str | None:
    try:
        _native.Settings(arguments, None)
    except (ValueError, OSError) as error:
        return str(error)
    return None


def _in_keywords(message: str) -> str:
    return re.sub(r"--([a-z][a-z-]*)", lambda found: _keyword(found[1]), message)


def _arguments(name: str, value: Any) -> list[Argument]:
    flag, opposite = FLAGS.get(name), FLAGS.get(f"no_{name}")
    if flag is None and opposite is None:
        guesses = difflib.get_close_matches(name, FLAGS, n=1)
        raise ValueError(f"there is no keyword {name}" + (f"; did you mean {guesses[0]}?" if guesses else ""))
    if value is None:
        return []
    if isinstance(value, bool | np.bool_):
        if flag and flag.form and (value or not opposite):
            raise ValueError(f"{name} takes {flag.form}, not {value}")
        switch = flag if value else opposite
        return [(switch.name, None)] if switch else []
    if flag is None or flag.form is None:
        raise ValueError(f"{name} takes True or False, not {value!r}")
    several = flag.repeats and _is_sequence(value) and not (len(value) and all(map(_is_number, value)))
    values = value if several else [value]
    return [(flag.name, (flag.numeric and _numbers(one)) or _text(name, flag.form, one)) for one in values]


def _numbers(value: Any) -> list[float] | None:
    """A number, or a sequence of nothing else. The zero that is added drops the sign of -0."""
    entries = _entries(value) if _is_sequence(value) else [value]
    return [float(entry) + 0.0 for entry in entries] if all(map(_is_number, entries)) else None


def _text(name: str, form: str, value: Any) -> str:
    """A name, a colour, or a value of several parts such as `("y", 45)`, in its flag's own notation."""
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if _is_number(value):
        number = float(value)
        return str(int(number)) if number.is_integer() and abs(number) < 2**53 else repr(number)
    if not _is_sequence(value):
        raise ValueError(f"{name} takes {form}, not {value!r}")
    if "COLOR" in form:
        return "#" + _arrays.rgba(name, value, ()).tobytes().hex()
    entries = _entries(value)
    separator = "x" if form == "WxH" else ":" if ":" in form and not all(map(_is_number, entries)) else ","
    return separator.join(_text(name, "", entry) for entry in entries)


def _entries(sequence: Any) -> Any:
    return np.ravel(sequence) if isinstance(sequence, np.ndarray) else sequence


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.integer | np.floating)


def _is_sequence(value: Any) -> bool:
    return (
        value.ndim > 0 if isinstance(value, np.ndarray) else isinstance(value, Sequence) and not isinstance(value, str)
    )
