"""The formatters indent a template but break no line, so its width is checked here."""

from pathlib import Path

TEMPLATES = Path(__file__).parents[1] / "templates"
WIDEST_LINE = 120


def test_no_line_of_a_template_is_too_long():
    paths = sorted(TEMPLATES.rglob("*.*"))
    too_long = []
    for path in paths:
        lines = path.read_text(encoding="utf-8").splitlines()
        for number, line in enumerate(lines, start=1):
            if len(line) > WIDEST_LINE:
                too_long.append(f"{path.relative_to(TEMPLATES)}:{number}")
    assert TEMPLATES / "base.html" in paths
    assert too_long == []
