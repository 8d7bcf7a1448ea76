"""Figures, tables and HTML reports."""

from typing import TYPE_CHECKING

from symreduce._core import offered_lazily

if TYPE_CHECKING:
    from symreduce.reports._comparison import comparison_report
    from symreduce.reports._survey import FORMATS, survey_report
    from symreduce.reports.figures._activation import MAX_EDGES, MAX_ROWS, draw_activation_graph
    from symreduce.reports.figures._comparison import plot_comparison
    from symreduce.reports.figures._style import IMAGE_FORMATS, figure_bytes, image_format, save_figure
    from symreduce.reports.figures._survey import plot_survey
    from symreduce.reports.figures._survivors import plot_survivors
    from symreduce.reports.figures._timing import plot_timing
else:
    offered_lazily(__name__)
