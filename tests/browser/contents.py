"""The pages that the table of contents lists."""

from pathlib import Path

import yaml

REPOSITORY = Path(__file__).resolve().parents[2]


def listed(entry):
    """Yield the name of every page under this entry of ``_toc.yml``."""
    if isinstance(entry, list):
        for item in entry:
            yield from listed(item)
    elif isinstance(entry, dict):
        for key, value in entry.items():
            if key in ("root", "file"):
                yield value.removesuffix(".md").removesuffix(".ipynb")
            elif key == "glob":
                for path in sorted(REPOSITORY.glob(value)):
                    if path.suffix in (".md", ".ipynb"):
                        yield path.relative_to(REPOSITORY).with_suffix("").as_posix()
            else:
                yield from listed(value)


PAGES = list(listed(yaml.safe_load((REPOSITORY / "_toc.yml").read_text(encoding="utf-8"))))
