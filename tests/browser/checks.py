"""What every page has to pass."""

from axe_playwright_python.sync_playwright import Axe

# Only the faults leave the page: axe's whole report takes longer to hand over than to make.
VIOLATIONS = """async () => {
  const report = await axe.run({ resultTypes: ["violations"] });
  return report.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html }) => `${id}: ${html.slice(0, 150)}`));
}"""

# Links inside a sentence are exempt, as in WCAG. A box or radio counts with its label.
SMALL_TARGETS = """() => [...document.querySelectorAll("a, button, input, select, summary")]
  .filter((el) => el.checkVisibility() && !el.matches(".skip, p > a"))
  .map((el) => el.matches("[type=checkbox], [type=radio]") ? el.closest("label") ?? el : el)
  .filter((el) => Math.min(el.offsetWidth, el.offsetHeight) < 44)
  .map((el) => el.outerHTML.slice(0, 120))"""


def violations(page):
    """Return what axe finds."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    return page.evaluate(VIOLATIONS)


def layout_faults(page):
    faults = [f"under 44 px: {html}" for html in page.evaluate(SMALL_TARGETS)]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append("the page scrolls sideways")
    return faults


# The words that run over a line's end, though no longer than the longest of ours.
BROKEN_WORDS = """() => {
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), found = new Set();
  while (texts.nextNode()) {
    const node = texts.currentNode;
    const parent = node.parentElement;
    if (!parent.checkVisibility() || parent.closest(".unseen, textarea")) {
      continue;
    }
    for (const word of node.data.matchAll(/\\p{Script=Latin}+/gu)) {
      const range = new Range();
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      const tops = new Set([...range.getClientRects()].map((box) => Math.round(box.top)));
      if (tops.size > 1 && word[0].length <= 13) found.add(word[0]);
    }
  }
  return [...found];
}"""


def broken_words(page):
    return [f"broken: {word}" for word in page.evaluate(BROKEN_WORDS)]


def large_text_faults(page):
    # At this size a line holds no more than the longest English words.
    faults = broken_words(page) if page.evaluate("document.documentElement.lang") == "en-gb" else []
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append("the page scrolls sideways")
    return faults


def open_other_days(page):
    """On My turns, for a member who may have no turn today."""
    for fold in page.locator("#later summary").all():
        fold.click()
