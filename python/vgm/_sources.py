"""What Python holds, arranged as files are: variables with names, axes and attributes.

Nothing is decided or copied here. The library interprets the variables as it does those of a file.
"""
from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Dict, Sequence

import numpy as np

from ._messages import Error

MOST_AXES = 8
KEYWORD_VARIABLES = set("uvwxyzt")
LONGEST_OPTION = 9
MEANINGS = ("units", "unit", "standard_name", "axis", "positive")
PLAIN_LABELS = {"xyz", "uvw", "xy", "uv"}


@dataclass
class Variable:
    numbers: Any  # an ndarray, or anything with a shape and a dtype that can be sliced
    axes: Sequence[str] = ()
    attributes: dict[str, str] = field(default_factory=dict)

    def is_readable(self) -> bool:
        return self.numbers.dtype.kind in "fiub" and 0 < len(self.numbers.shape) <= MOST_AXES


File = Dict[str, Variable]


def is_from(package: str, x: Any) -> bool:
    """Without importing it."""
    return any(kind.__module__.partition(".")[0] == package for kind in type(x).__mro__)


def is_array(x: Any) -> bool:
    return len(getattr(x, "shape", ())) > 0


def spell_attribute(value: Any) -> str:
    items = np.ravel(value).tolist() if np.isscalar(value) or is_array(value) else value
    return " ".join(item.decode(errors="replace") if isinstance(item, bytes) else str(item)
                    for item in (items if isinstance(items, (list, tuple)) else ()))


def spell_attributes(attributes: Mapping[Any, Any]) -> dict[str, str]:
    return {str(name): spell_attribute(value) for name, value in attributes.items()}


def in_seconds(variable: Variable) -> Variable:
    """Dates and durations count from the first."""
    if variable.numbers.dtype.kind not in "mM":
        return variable
    times = np.asarray(variable.numbers)
    seconds = (times - times.ravel()[:1]) / np.timedelta64(1, "s")
    return Variable(seconds.reshape(times.shape), variable.axes, {"units": "s"})


def add_nan_as_missing(attributes: dict[str, Any]) -> None:
    attributes["missing_value"] = np.append(attributes.get("missing_value", []), np.nan)


def from_xarray(array: Any) -> Variable:
    """xarray has already unpacked the numbers, and has made NaN of those that are missing."""
    variable = getattr(array, "variable", array)
    attributes = dict(variable.attrs)
    scale = variable.encoding.get("scale_factor", 1)
    offset = variable.encoding.get("add_offset", 0)
    if (scale, offset) != (1, 0):
        stored = np.dtype(variable.encoding.get("dtype", float))
        unpack_limits(attributes, float(scale), float(offset), stored)
    if variable.dtype.kind == "f":
        add_nan_as_missing(attributes)
    numbers = variable.values if getattr(variable, "_in_memory", True) else variable
    return Variable(numbers, [str(axis) for axis in variable.dims], spell_attributes(attributes))


def unpack_limits(attributes: dict[str, Any], scale: float, offset: float,
                  stored: np.dtype[Any]) -> None:
    """By the CF conventions the valid range is in stored numbers, and xarray leaves it so."""
    ends = attributes.pop("valid_range", [attributes.pop("valid_min", None),
                                          attributes.pop("valid_max", None)])
    for sign, end in zip((-1, 1), ends):
        if end is None:
            continue
        if stored.kind != "f" and np.asarray(end).dtype.kind == "f":
            end = np.round((end - offset) / scale)
            sign *= int(np.sign(scale))
        margin = 0 if stored.kind == "f" else sign / 2
        limit = scale * (float(end) + margin) + offset
        attributes["valid_max" if sign * scale > 0 else "valid_min"] = limit


def from_netcdf(variable: Any) -> Variable:
    """netCDF4 masks and unpacks the numbers as it reads them, unless it was told not to."""
    attributes = {name: variable.getncattr(name) for name in variable.ncattrs()}
    if variable.scale and {"scale_factor", "add_offset", "_Unsigned"} & set(attributes):
        if not variable.mask:
            raise Error(f"{variable.name} would have its missing values unpacked as numbers\n"
                        "call set_auto_mask(True) on it, or give the path of its file")
        attributes = {name: attributes[name] for name in MEANINGS if name in attributes}
    add_nan_as_missing(attributes)
    return Variable(variable, variable.dimensions, spell_attributes(attributes))


def to_variable(x: Any) -> Variable:
    if is_from("xarray", x):
        return in_seconds(from_xarray(x))
    if is_from("netCDF4", x) and hasattr(x, "dtype"):
        return from_netcdf(x) if isinstance(x.dtype, np.dtype) else Variable(np.array(None))
    if is_from("pandas", x):
        is_plain = isinstance(x.dtype, np.dtype)
        if is_plain or x.dtype.kind not in "fiubM":
            return in_seconds(Variable(x.to_numpy()))
        return in_seconds(Variable(x.values if x.dtype.kind == "M"
                                   else x.to_numpy(float, na_value=np.nan)))
    attributes = spell_attributes(getattr(x, "attrs", {}))
    unit = getattr(x, "units", getattr(x, "unit", None))
    if unit is not None:
        attributes["units"] = str(unit)
    if np.ma.is_masked(x):
        attributes["missing_value"] = "nan"
    elif isinstance(x, np.ndarray) or not isinstance(getattr(x, "dtype", None), np.dtype):
        x = np.asarray(x).view()
    axes = [axis.label for axis in x.dims] if is_from("h5py", x) else []
    return in_seconds(Variable(x, axes if all(axes) else (), attributes))


def require(x: Any, what: str) -> Variable:
    variable = to_variable(x)
    if not variable.is_readable():
        raise Error(f"{what} must be an array of real numbers with 1 to {MOST_AXES} axes, and this "
                    f"{type(x).__name__} has the type {variable.numbers.dtype} and the shape "
                    f"{tuple(variable.numbers.shape)}")
    return variable


def split_by_label(name: str, array: Any) -> dict[str, Any]:
    """Components that are labelled with words become variables, so that the words are heeded."""
    for axis in array.dims:
        labels = array.coords[axis].values.tolist() if axis in array.coords else []
        if labels and all(isinstance(label, (str, bytes)) for label in labels):
            labels = [spell_attribute(label) for label in labels]
            if "".join(labels) not in PLAIN_LABELS:
                return {f"{name or 'u'}_{label}" if label in "xyz" else label:
                        array.isel({axis: k}) for k, label in enumerate(labels)}
    return {name: array}


def columns_of(frame: Any) -> dict[str, Any]:
    """With the levels of its index that have a name, or that are times."""
    if not frame.columns.is_unique:
        raise Error("two columns have the same name")
    if frame.columns.tolist() == list(range(frame.shape[1])):
        return {"": frame.to_numpy()}
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    return {**{str(x.name or "t"): x for x in levels if x.name or x.dtype.kind in "mM"},
            **{str(name): column for name, column in frame.items()}}


def members_of(source: Any) -> dict[str, Any] | None:
    """The named parts of a source, or None if it is a bare array."""
    if is_from("xarray", source) and hasattr(source, "coords"):
        arrays = source.data_vars if hasattr(source, "keys") else {source.name or "": source}
        return {key: part for name, array in arrays.items()
                for key, part in split_by_label(str(name), array).items()}
    if is_from("pandas", source) and hasattr(source, "columns"):
        return columns_of(source)
    if is_from("netCDF4", source) and hasattr(source, "variables"):
        return dict(source.variables)
    if isinstance(source, Mapping):
        return {f"{name}/{key}" if key else str(name): part for name, member in source.items()
                for key, part in ((members_of(member) or {}) if isinstance(member, Mapping)
                                  else {"": member}).items()}
    names = getattr(getattr(source, "dtype", None), "names", None)
    return {name: source[name] for name in names} if names else None


def add_members(file: File, members: dict[str, Any]) -> None:
    """With the coordinates that they carry. What holds no numbers is passed over."""
    labelled = {name: x for name, x in members.items()
                if is_from("xarray", x) and hasattr(x, "coords")}
    coordinates: dict[str, Any] = {}
    orders: dict[frozenset[Any], Any] = {}
    for name, x in labelled.items():
        labelled[name] = x.transpose(*orders.setdefault(frozenset(x.dims), x.dims))
        for key, coordinate in x.coords.items():
            known = coordinates.setdefault(str(key), coordinate.variable)
            if known.ndim and not known.equals(coordinate.variable):
                raise Error(f"the arrays differ in their coordinate '{key}'")
    for name, x in {**coordinates, **members, **labelled}.items():
        variable = to_variable(x)
        if variable.is_readable():
            file[name] = variable


def name_components(components: tuple[Any, ...]) -> dict[str, Any]:
    if not 2 <= len(components) <= 3:
        raise Error(f"a velocity has 2 or 3 components, not {len(components)}\n"
                    "give snapshots as a list, and other arrays by name in a dict")
    names = [str(getattr(x, "name", None) or "").strip("/") for x in components]
    if not all(names) or len(set(names)) < len(names):
        # Two are those along a plane, which need not be u and v.
        names = ["u", "v", "w"] if len(components) == 3 else ["first", "second"]
    return dict(zip(names, components))


def to_file(source: Any, extra: dict[str, Any]) -> tuple[File, tuple[str, ...]]:
    """Also gives the names of the variables that the caller has singled out as the data."""
    is_tuple = isinstance(source, tuple)
    members = name_components(source) if is_tuple else members_of(source)
    if members is None:
        members = {"": source}
    if "" in members and (extra or getattr(source, "coords", None)):
        members = {"data": members[""]}
    is_chosen = is_tuple or (len(members) == 1 and not hasattr(source, "keys"))
    for name in members if is_chosen else ():
        require(members[name], name or "the data")
    file: File = {}
    add_members(file, {**members, **extra})
    return file, tuple(name for name in members if name and is_chosen)


def is_field(x: Any) -> bool:
    return is_array(x) and (len(x.shape) > 1 or x.shape[0] > LONGEST_OPTION)


def arrange(sources: tuple[Any, ...], keywords: dict[str, Any]
            ) -> tuple[list[File], dict[str, Any]]:
    """The arguments of Session.load, as files and the options for them."""
    options: dict[str, Any] = {}
    extra: dict[str, Any] = {}
    for key, x in keywords.items():
        if key in KEYWORD_VARIABLES and is_array(x):
            extra[key] = x
        elif is_field(x):
            extra[key], options[key] = x, key
        elif isinstance(x, (list, tuple)) and x and all(map(is_field, x)):
            options[key] = [f"{key}.{k + 1}" for k in range(len(x))]
            extra.update(zip(options[key], x))
        elif x is not None:
            options[key] = x
    for key, x in extra.items():
        require(x, key)
    source = sources[0] if len(sources) == 1 else sources or {}
    is_series = isinstance(source, list) and all(
        is_array(x) or isinstance(x, (Mapping, tuple)) for x in source)
    files = [to_file(x, extra) for x in (source if is_series else [source])]
    chosen = {names for _, names in files}
    if len(chosen) == 1 and () not in chosen:
        options.setdefault("dataset", chosen.pop())
    return [file for file, _ in files], options
