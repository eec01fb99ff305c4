"""What every page has to pass."""

from axe_playwright_python.sync_playwright import Axe

_axe = Axe()

# Links inside a sentence are exempt, as in WCAG. A box or radio counts with its label.
SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, input, select, summary")]
  .filter((el) => el.checkVisibility() && !el.matches(".skip, p > a"))
  .map((el) => el.matches("[type=checkbox], [type=radio]") ? el.closest("label") ?? el : el)
  .filter((el) => Math.min(el.offsetWidth, el.offsetHeight) < 44)
  .map((el) => el.outerHTML.slice(0, 120))"""


def violations(page):
    """What axe finds."""
    return [
        f"{found['id']}: {node['html'][:150]}"
        for found in _axe.run(page).response["violations"]
        for node in found["nodes"]
    ]


def layout_faults(page):
    faults = [f"under 44 px: {html}" for html in page.evaluate(SMALL_TARGETS)]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append("the page scrolls sideways")
    return faults
