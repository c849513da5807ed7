"""The data files of a study, read once."""

from dataclasses import dataclass

import numpy as np

from tidalunc.arrays import Array
from tidalunc.energy.curve_file import read_power_curve
from tidalunc.files.options import FileFormat
from tidalunc.files.text import file_sha256
from tidalunc.resource.currents import Currents
from tidalunc.resource.read import read_currents
from tidalunc.study.schema import Schema
from tidalunc.study.study import Study


@dataclass(frozen=True)
class StudyData:
    """With these and the schema, the model needs no disk."""

    currents: Currents
    power_table: Array
    hashes: dict[str, str]


def read_data(study: Study, schema: Schema) -> StudyData:
    resource, turbine = schema.resource, schema.turbine
    power_table = np.empty((2, 0))
    if turbine.power_curve is not None:
        curve_format = FileFormat(key_prefix="turbine")
        power_table = np.array(read_power_curve(study.locate(turbine.power_curve), curve_format))
    return StudyData(
        currents=read_currents(study.locate(resource.file), resource.resource_options()),
        power_table=power_table,
        hashes={name: file_sha256(path) for name, path in study.files.items()},
    )
