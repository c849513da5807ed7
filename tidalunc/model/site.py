"""The facts about a site that a study leaves to its maps."""

from tidalunc.study.sections.plant import Site
from tidalunc.study.study import Study

# The value of each key that was measured, and how.
Surveyed = dict[str, tuple[float, str]]


def survey(study: Study, site: Site) -> Surveyed:
    found: Surveyed = {}
    if site.latitude_deg is None or site.longitude_deg is None:
        return found
    from tidalunc.resource.bathymetry import water_depth_m
    from tidalunc.resource.coastline import distance_to_shore_m

    for key, measure, file in (
        ("water_depth_m", water_depth_m, site.bathymetry_file),
        ("distance_to_shore_m", distance_to_shore_m, site.coastline_file or site.bathymetry_file),
    ):
        if getattr(site, key) is None and file is not None:
            measured = measure(study.locate(file), site.latitude_deg, site.longitude_deg)
            found[f"site.{key}"] = (measured.value, measured.note)
    return found
