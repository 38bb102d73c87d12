"""A survey as a picture in a file."""

from pathlib import Path

from hertzian import Antenna, KeepOut
from hertzian.cli.survey.table import FIELDS, Report
from hertzian.physics.checks import Array
from hertzian.printing import hertz

FORMATS = (".png", ".svg", ".pdf")
LAST_GLYPH = "\u04ff"  # the font has Latin, Greek and Cyrillic


def check(plot: Path, listing: Path) -> None:
    """Refuse at once what would otherwise fail after the work, or destroy the listing."""
    try:
        if plot.exists() and plot.samefile(listing):
            raise ValueError(f"--plot {plot} is the listing itself; choose another name")
        if plot.suffix.lower() not in FORMATS:
            raise ValueError(f"--plot must end in {', '.join(FORMATS)}; got '{plot}'")
        if not plot.parent.is_dir():
            raise ValueError(f"--plot: there is no folder {plot.parent}")
    except OSError as error:
        raise ValueError(f"cannot write --plot {plot}: {error.strerror}") from None


def save(
    path: Path,
    report: Report,
    solution: Report,
    antenna: Antenna,
    found: KeepOut,
    places: Array,
) -> None:
    from hertzian.views.report import write
    from hertzian.views.survey import regions_of, survey_figure

    regions = regions_of(found, places, [report[key] for _, key, _ in FIELDS.values()])
    facts = [hertz(solution["frequency_hz"])]
    for key, form in [("voltage_peak_v", "{:.4g} V peak"), ("input_power_w", "{:.4g} W")]:
        facts += [form.format(solution[key])] if solution[key] else []
    facts += ["scattered field only"] * solution["scattered_only"]
    if (count := len(report["solutions"])) > 1:
        facts.append(f"the widest of {count} solutions")
    name = Path(report["listing"]).name
    title = f"{name if max(name) <= LAST_GLYPH else 'NEC model'}: {', '.join(facts)}"
    figure = survey_figure(antenna, regions, title, report["warnings"], report["below_m"])
    try:
        write(figure, path)
    except OSError as error:
        raise ValueError(f"cannot write --plot {path}: {error.strerror}") from None
