"""python -m tools.regenerate: rewrites the templates, the samples and the sheet reference."""

from pathlib import Path

from tools.reference import reference
from tools.samples import SAMPLES
from xlsched.schema import KINDS
from xlsched.writer.templates import PLANT_TEMPLATES, template

ROOT = Path(__file__).parents[1]


def generated() -> dict[str, bytes]:
    return {
        "templates/all.xlsx": template(list(KINDS.values())),
        **{f"templates/{name}.xlsx": make() for name, make in PLANT_TEMPLATES.items()},
        **{f"templates/{name.replace(' ', '-')}.xlsx": template([kind]) for name, kind in KINDS.items()},
        **{f"samples/{sample.__name__.replace('_', '-')}.xlsx": sample() for sample in SAMPLES},
        "docs/reference.md": reference().encode(),
    }


if __name__ == "__main__":
    for name, content in generated().items():
        (ROOT / name).parent.mkdir(exist_ok=True)
        (ROOT / name).write_bytes(content)
