"""Holds the manual to the code."""

import re
from pathlib import Path

import pytest

from allocator import allocate, audit

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    text = page.read_text()
    links = [
        page.parent / link for link in re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)#"]+)', text)
    ]
    paths = re.findall(r"`((?:allocator|chores_site|templates|tests|docs)/[\w./-]*)`", text)
    assert [path for path in [*links, *(ROOT / p for p in paths)] if not path.exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_sections_lead_to_headings(page):
    def anchors(file):
        headings = re.findall(r"^#+ (.+)", file.read_text(), re.M)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text())
    assert [(f, a) for f, a in links if a not in anchors(page.parent / f if f else page)] == []


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()
    ] == []


def test_the_worked_example_is_as_fair_as_it_says():
    text = (ROOT / "docs/fairness.md").read_text()
    rows = re.findall(r"\| (\d+) \| (\d+) \| (\d+) \| (Ada|Ben) \|", text)
    minutes, *costs = ([int(row[column]) for row in rows] for column in range(3))
    owners = tuple(int(row[3] == "Ben") for row in rows)
    report = audit(costs, owners)
    assert allocate(costs, sizes=minutes).owners == owners
    assert (report.ef.holds, report.mms.holds, report.pareto.holds) == (True, True, True)
    assert [share.value for share in report.maximin] == [120, 180]
