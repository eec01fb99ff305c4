"""What a browser posts for a form, read from the page's HTML."""

from collections import defaultdict
from html.parser import HTMLParser


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms, self._select, self._textarea = [], None, None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        if tag == "form":
            self.forms.append(defaultdict(list))
        elif tag == "input" and name:
            is_a_box = attributes.get("type") in ("checkbox", "radio")
            if not is_a_box or "checked" in attributes:
                self.forms[-1][name].append(attributes.get("value", "on" if is_a_box else ""))
        elif tag == "select":
            self._select = name
            self.forms[-1][name].append(None)
        elif tag == "option" and self._select:
            values = self.forms[-1][self._select]
            if "selected" in attributes or values[-1] is None:
                values[-1] = attributes["value"]
        elif tag == "textarea":
            self._textarea = name

    def handle_data(self, data):
        if self._textarea:
            self.forms[-1][self._textarea] = [data.removeprefix("\n")]

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._select = self._textarea = None


def form_with(field, page):
    """Return the values of the page's form that has this field."""
    parser = _Forms()
    parser.feed(page.text)
    return next(dict(form) for form in parser.forms if field in form)
