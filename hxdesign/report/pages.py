"""Fill in the HTML templates in the ``templates`` folder."""

import re
from datetime import date
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2.filters import do_forceescape, do_mark_safe

from hxdesign.support.display import System, in_system


def _with_code_spans(text: str) -> str:
    """Escape a text, and set in code type the commands and keys that it quotes in backticks for the terminal."""
    return do_mark_safe(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(do_forceescape(text))))


def render(template: str, system: System, **values: object) -> str:
    """Return a template's HTML. In a template, the ``in_units`` filter picks the SI or I-P wording of a text."""
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["in_units"] = lambda text: _with_code_spans(in_system(text, system))
    environment.filters["code_spans"] = _with_code_spans
    environment.globals["system"] = system
    environment.globals["today"] = date.today().isoformat()
    return environment.get_template(template).render(values)
