"""What a browser would send back from a page, without a browser."""

from html.parser import HTMLParser


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.data = {}
        self._in_template = False
        self._select = self._textarea = None

    def handle_starttag(self, tag, attributes):
        attrs = dict(attributes)
        self._in_template |= tag == "template"
        if self._in_template:
            return
        if tag == "input" and attrs.get("type") in ("checkbox", "radio"):
            if "checked" in attrs:
                self.data.setdefault(attrs["name"], []).append(attrs.get("value", "on"))
        elif tag == "input" and attrs.get("type") != "file" and "name" in attrs:
            self.data.setdefault(attrs["name"], []).append(attrs.get("value", ""))
        elif tag == "select":
            self._select = attrs["name"]
        elif tag == "option" and self._select and ("selected" in attrs or self._select not in self.data):
            self.data[self._select] = [attrs["value"]]
        elif tag == "textarea":
            self._textarea = attrs["name"]

    def handle_data(self, text):
        if self._textarea:
            self.data[self._textarea] = [text.removeprefix("\n").replace("\r\n", "\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        self._in_template &= tag != "template"
        if tag in ("select", "textarea"):
            self._select = self._textarea = None


def as_filled(response):
    """Each control's name with its value, or with a list where several share the name."""
    controls = _Controls()
    controls.feed(response.text)
    return {name: values[0] if len(values) == 1 else values for name, values in controls.data.items()}


def send(client, url, changes=()):
    """Open the form at `url`, change these fields and send it. None unticks a box."""
    data = {**as_filled(client.get(url)), **dict(changes)}
    return client.post(url, {name: value for name, value in data.items() if value is not None})


def error_at(response, name):
    """The message that the page shows at this field."""
    before, found, after = response.text.partition(f'id="id_{name}_error">')
    assert found, f"no error at {name}"
    assert f"id_{name}_error" in before, "the input does not point to its error"
    return after.partition("</p>")[0]


def rows(name, *typed):
    """The fields of a list of rows."""
    cells = {f"{name}-{key}-{field}": text for key, row in enumerate(typed) for field, text in row.items()}
    return {name: [str(key) for key in range(len(typed))], **cells}
