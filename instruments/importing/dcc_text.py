"""Words in a digital calibration certificate. Elements are found by local name, whatever the version's namespace."""

from xml.etree.ElementTree import Element

from instruments.importing.dsi import children, tag


def descendants(element: Element, *names: str) -> list[Element]:
    return [each for each in element.iter() if tag(each) in names]


def text_at(element: Element, *path: str) -> str:
    for name in path:
        element = next(iter(children(element, name)), Element(""))
    return " ".join((element.text or "").split())


def name_of(element: Element, part: str = "name") -> str:
    """In English where there is a choice."""
    contents = [content for name in children(element, part) for content in children(name, "content")]
    chosen = next((content for content in contents if content.get("lang") == "en"), next(iter(contents), None))
    return text_at(element, part) if chosen is None else text_at(chosen)


def all_names(element: Element) -> str:
    """Its refType and its name in every language, in lower case, for recognising it."""
    names = (text for name in children(element, "name") for text in name.itertext())
    return " ".join(" ".join([element.get("refType", ""), *names]).split()).casefold()
