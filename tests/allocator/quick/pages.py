"""Fills in the page as a browser would, from the HTML that the site sent."""

from html.parser import HTMLParser


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.open, self.chosen = {}, None, False

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input" and "name" in attrs and attrs.get("type") != "file":
            is_box = attrs.get("type") in ("checkbox", "radio")
            if not is_box or "checked" in attrs:
                self.values[attrs["name"]] = attrs.get("value", "on" * is_box)
        elif tag in ("textarea", "select"):
            self.open, self.chosen = attrs["name"], tag == "textarea"
        elif tag == "datalist":
            self.open = None
        elif (
            tag == "option" and self.open and ("selected" in attrs or self.open not in self.values)
        ):
            self.values[self.open], self.chosen = attrs.get("value"), "value" not in attrs

    def handle_data(self, data):
        if self.chosen:
            self.values[self.open] = data.removeprefix("\n")

    def handle_endtag(self, tag):
        self.chosen = False


def controls(response):
    parser = _Controls()
    parser.feed(response.text)
    return parser.values


def send(client, page, changes=(), *, to="/quick/", headers=None, **more):
    """Submits the form on `page` with some controls changed."""
    return client.post(to, controls(page) | dict(changes) | more, headers=headers)


def start(client, people="Ada, Ben", items="Mop\nBins", **more):
    return send(client, client.get("/quick/"), people=people, items=items, **more)


def tap(*cells):
    return {f"mark-{person}-{item}": "tapped" for person, item in cells}


def tapped(response):
    grid = response.context["grid"]
    return {(p.name, item.name) for item, row in grid.rows for p, c in row if c.mark == "tapped"}


def lists(response):
    parts = response.context["explanation"].parts
    return {p.person.name: {line.chore.name: line.count for line in p.lines} for p in parts}
