"""HTML from the templates."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from hxdesign.support.display import System, in_system


def render(template: str, system: System, **values: object) -> str:
    loader = FileSystemLoader(Path(__file__).parent / "templates")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["worded"] = lambda text: in_system(text, system)
    environment.globals["system"] = system
    return environment.get_template(template).render(values)
