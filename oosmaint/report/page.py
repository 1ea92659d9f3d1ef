"""report.html: one file that opens offline."""

import html

from oosmaint.report.headline import headline
from oosmaint.report.results import Cubes


def render_page(cubes: Cubes) -> str:
    return f'<!doctype html><meta charset="utf-8"><pre>{html.escape(headline(cubes))}</pre>'
