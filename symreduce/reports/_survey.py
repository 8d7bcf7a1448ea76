"""A survey as a table, JSON, CSV or HTML."""

import csv
import io

from symreduce._core import Progress, json_text, of_type, text_table, unknown_name
from symreduce.confluence import SCALAR_FIELDS, Survey, cell_text
from symreduce.reports._survey_html import survey_page

FORMATS = ("text", "json", "csv", "html")
_COLUMNS = ("group", "order", "verdict", "algorithm_d", "fixpoints", "constraints", "pairs")


def survey_report(survey: Survey, *, format: str = "text", progress: Progress | None = None) -> str:
    """A survey as the text of a file.

    Parameters
    ----------
    survey : Survey
    format : "text", "json", "csv" or "html"
        The HTML is one self-contained page, with charts, a table to sort and filter, and the witnesses and an
        activation graph of each non-confluent group.
    progress : callable, optional
        Called as the graphs of the HTML are drawn.

    Raises
    ------
    InputError
        If the format is unknown.

    Examples
    --------
    >>> from symreduce import survey
    >>> print(survey_report(survey(["transitive:6,6"], workers=1)))
    group           order  verdict        algorithm_d  fixpoints  constraints  pairs
    transitive:6,6     24  non-confluent  undecided            2            5     10
    """
    of_type(Survey, survey)
    if format not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    if format == "text":
        return text_table(
            _COLUMNS, ([cell_text(record, key) for key in _COLUMNS] for record in survey), align="lrllrrr"
        )
    if format == "json":
        return json_text(survey.to_dict())
    return _csv(survey) if format == "csv" else survey_page(survey, progress)


def _csv(survey: Survey) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(SCALAR_FIELDS)
    writer.writerows([_csv_cell(record[key]) for key in SCALAR_FIELDS] for record in survey)
    return buffer.getvalue()


def _csv_cell(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, bool):
        return str(value).lower()
    is_formula = isinstance(value, str) and (value.lstrip().startswith(tuple("=+-@")) or value.startswith(("\t", "\r")))
    return f"'{value}" if is_formula else value
