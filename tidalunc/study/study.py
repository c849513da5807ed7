"""A validated study, from a file or from code."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import Any

from pydantic import ValidationError

from tidalunc.catalogues.money import EUROS_2024
from tidalunc.costs.models import kept_models
from tidalunc.errors import InputError, suggestion
from tidalunc.files.options import FileFormat
from tidalunc.files.text import decode_file
from tidalunc.keys.distributions import Distribution
from tidalunc.keys.fields import entries, substitute
from tidalunc.study.expand import empirical_names, expand_empirical, expand_preset
from tidalunc.study.messages import Origin, explain
from tidalunc.study.paths import escape_hint, located
from tidalunc.study.schema import Schema
from tidalunc.study.sections.reading import FileKeys
from tidalunc.study.tree import assign, parse_toml, plain, tables


class Study:
    """A study: the tables of a study file as a dictionary, with paths relative to `folder`.

    It never changes. Read a key with `study["finance.discount_rate"]`, and get a changed copy
    with `study.updated({"finance.discount_rate": 0.08})`.
    """

    def __init__(
        self,
        data: Mapping[str, Any],
        folder: str | PathLike[str] = ".",
        *,
        _origin: Origin | None = None,
    ) -> None:
        self.folder = Path(folder).absolute()
        self.origin = _origin or Origin()
        self._written = plain(data)
        tree = plain(data)
        preset_sources = expand_preset(tree, self.origin)
        self._samples = expand_empirical(tree, self.folder, self.origin)
        if isinstance(tree.get("sources"), dict):
            tree["sources"] = _flatten(tree["sources"])
        try:
            self.schema = Schema.model_validate(tree)
        except ValidationError as error:
            raise explain(error, self.origin) from None
        self.entries = {entry.path: entry for entry in entries(self.schema)}
        self._convert_default_prices()
        self.preset_keys = set(preset_sources)
        self.sources = preset_sources | self.schema.sources
        self._check_place()
        self._check_references()
        self.observed_studies = self._load_observed_studies()
        self._as_observed = self._with_observed_tables()

    @property
    def name(self) -> str:
        return self.schema.name

    @property
    def uncertain(self) -> dict[str, Distribution]:
        """The distribution of each uncertain input, by dotted path."""
        values = {path: entry.value for path, entry in self.entries.items()}
        return {path: value for path, value in values.items() if isinstance(value, Distribution)}

    @property
    def files(self) -> dict[str, Path]:
        """Every data file that the study reads, by the name that it gives."""
        names = [*self._file_keys().values(), *(name for name, _ in self._samples)]
        for name, other in self.observed_studies.items():
            folder = PurePosixPath(name.replace("\\", "/")).parent
            names += [
                name,
                *(
                    file if Path(file).expanduser().is_absolute() else str(folder / file)
                    for file in other.files
                ),
            ]
        names += self._as_observed.files if self._as_observed else ()
        return {name: self.locate(name) for name in names}

    @property
    def written(self) -> dict[str, Any]:
        """The tables as they were given, with no preset or default written out."""
        return plain(self._written)

    @property
    def as_observed(self) -> "Study":
        """The study of the farm that its own observations were made on."""
        return self._as_observed or self

    def locate(self, name: str) -> Path:
        return located(self.folder, name)

    def table_file(self, path: str) -> tuple[Path, FileFormat]:
        """The file that a key names, and what [files.NAME] says on how it was saved."""
        name = path.rpartition(".")[2]
        keys = self.schema.files.get(name) or FileKeys()
        return self.locate(self.entries[path].value), keys.file_format(f"files.{name}")

    def updated(self, changes: Mapping[str, Any]) -> "Study":
        """A copy with dotted keys set to new values. None returns a key to its default."""
        with kept_models(self.schema.costs.models):
            return _changed_study(self._written, self.folder, self.origin, changes)

    def to_dict(self) -> dict[str, Any]:
        """The study with its preset and defaults written out. `Study` takes it back."""
        return plain(self.schema)

    def __getitem__(self, path: str) -> Any:
        if path not in self.entries:
            raise KeyError(f"{path} is not a study key. {suggestion(path, self.entries)}")
        return plain(self.entries[path].value)

    def __repr__(self) -> str:
        return f"<Study {self.name!r}, {len(self.uncertain)} uncertain inputs>"

    def _convert_default_prices(self) -> None:
        money, prices = self.schema.money, {}
        if money == EUROS_2024:
            return
        for path, entry in self.entries.items():
            if entry.is_default and (published := getattr(entry.key, "published", None)):
                try:
                    prices[path] = published["value"] * money.entry_factor(published)
                except InputError as error:
                    key = "currency" if "exchange" in str(error) else "price_year"
                    raise self.origin.error(key, str(error)) from None
                self.entries[path] = replace(entry, value=prices[path])
        self.schema = substitute(self.schema, prices)

    def _load_observed_studies(self) -> dict[str, "Study"]:
        """The studies of other farms that observations name, without observations of their own."""
        studies = {}
        for index, observation in enumerate(self.schema.observations):
            if (name := observation.study) is not None and name not in studies:
                if not self.locate(name).is_file():
                    raise self.origin.error(
                        f"observations.{index}.study",
                        f"no file {self.locate(name)}. Paths are relative to the study file.",
                    )
                studies[name] = load_study(self.locate(name), {"observations": None})
        return studies

    def _with_observed_tables(self) -> "Study | None":
        if not (observed := self.schema.observed_on):
            return None
        known = [name for name in Schema.model_fields if not name.startswith("observ")]
        for name in observed.keys() - known:
            cause = f"this is not a table of a farm. {suggestion(name, known)}"
            raise self.origin.error(f"observed_on.{name}", cause)
        tables = {name: None if table is False else table for name, table in observed.items()}
        try:
            return self.updated(tables | {"observed_on": None})
        except InputError as error:
            raise self.origin.error("observed_on", f"it must hold whole tables. {error}") from None

    def _file_keys(self) -> dict[str, str]:
        return {
            path: entry.value
            for path, entry in self.entries.items()
            if entry.key.is_file and isinstance(entry.value, str)
        }

    def _check_place(self) -> None:
        site, resource = self.schema.site, self.schema.resource
        if site.water_depth_m is None and site.bathymetry_file is None and not resource.by_turbine:
            cause = "site.water_depth_m is required. Add it, or a bathymetry_file."
            raise self.origin.error("site", cause)
        if resource.varies_by_place and None in (site.latitude_deg, site.longitude_deg):
            cause = "a current for each structure needs latitude_deg and longitude_deg. Add both."
            raise self.origin.error("site", cause)

    def _check_references(self) -> None:
        for path, name in self._file_keys().items():
            if not self.locate(name).is_file():
                cure = escape_hint(name) or " Paths are relative to the study file."
                raise self.origin.error(path, f"no file {self.locate(name)}.{cure}")
        tables = {
            path.rpartition(".")[2]
            for path in self._file_keys()
            if not path.startswith("resource.")
        }
        for name in self.schema.files.keys() - tables - empirical_names(self._written):
            raise self.origin.error(
                f"files.{name}",
                f"no key of this name gives a file. {suggestion(name, tables) if tables else ''}"
                " The keys for the resource file go under [resource].",
            )
        named = [("sources", path) for path in self.schema.sources]
        for index, correlation in enumerate(self.schema.correlations):
            named += [(f"correlations.{index}.between", path) for path in correlation.between]
        for where, path in named:
            if path not in self.entries:
                raise self.origin.error(
                    where, f"'{path}' is not a study key. {suggestion(path, self.entries)}"
                )


def _flatten(tree: dict[str, Any]) -> dict[str, Any]:
    return {
        f"{path}.{name}".lstrip("."): value
        for path, table in tables(tree)
        for name, value in table.items()
        if not isinstance(value, dict)
    }


def _changed_study(
    written: Mapping[str, Any], folder: Path, origin: Origin, changes: Mapping[str, Any]
) -> Study:
    tree = plain(written)
    for path, value in changes.items():
        assign(tree, path, value)
    return Study(tree, folder, _origin=replace(origin, changed=(*origin.changed, *changes)))


def load_study(path: str | PathLike[str], changes: Mapping[str, Any] | None = None) -> Study:
    """Read a study file. `changes` sets dotted keys first, as `--set` does."""
    file = Path(path)
    tree, origin = read_toml(file)
    return _changed_study(tree, file.parent, origin, changes or {})


def read_toml(file: Path) -> tuple[dict[str, Any], Origin]:
    text, notes = decode_file(file)
    try:
        tree = parse_toml(text, str(file))
    except tomllib.TOMLDecodeError as error:
        hint = _hint(text, error, is_utf8=not notes)
        raise InputError(f"{file}: this is not valid TOML: {error}.{hint}") from None
    return tree, Origin(file, text, tuple(f"{file.name}: {note}" for note in notes))


def _hint(text: str, error: Exception, is_utf8: bool) -> str:
    found = re.search(r"line (\d+)", str(error))
    lines = text.split("\n")
    if not found or int(found[1]) > len(lines):
        return ""
    line = lines[int(found[1]) - 1].strip()
    if not is_utf8 and not line.isascii() and not re.search("[“”‘’]\\s*$", line):
        return " The file is not UTF-8, so this line's letters were misread. Save it as UTF-8."
    cures = {
        r"[“”‘’]": "Use straight quotes.",
        r"\\": "Write paths with / or in 'single quotes'.",
        r"\d\s*%": "Write fractions, not percentages: 0.08 for 8%.",
        r"=\s*-?\d+,\d": "Write numbers with a decimal point and no thousands separators.",
        r"=\s*-?\.\d": "Write a zero before the decimal point.",
        r"=\s*(True|False|TRUE|FALSE)": "Write true and false in lower case.",
        r"=\s*[A-Za-z]": "Put text in quotes.",
    }
    code = line.partition("#")[0]
    cure = next((cure for pattern, cure in cures.items() if re.search(pattern, code)), "")
    return f" The line reads: {line[:120]}\n{cure}".rstrip()


def base_values(study: Study) -> dict[str, Any]:
    return {path: spread.base_value for path, spread in study.uncertain.items()}


def base_case(study: Study) -> Schema:
    """With each distribution at its base value. Its open keys are not yet settled."""
    return substitute(study.schema, base_values(study))
