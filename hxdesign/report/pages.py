"""Fill in the HTML templates in the ``templates`` folder."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hxdesign.support.display import System, in_system


def render(template: str, system: System, **values: object) -> str:
    """Return a template's HTML. In a template, the ``in_units`` filter picks the SI or I-P wording of a text."""
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["in_units"] = lambda text: in_system(text, system)
    environment.globals["system"] = system
    return environment.get_template(template).render(values)
