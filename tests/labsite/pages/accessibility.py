"""What axe finds on the page that a browser shows."""

from axe_playwright_python.sync_playwright import Axe

_AXE = Axe().axe_script
_RUN = """async (rules) => {
    // Axe does not judge contrast over a gradient, and the shades at a table's edges are gradients.
    document.querySelectorAll(".scroll").forEach((box) => (box.style.backgroundImage = "none"));
    const found = await axe.run({resultTypes: ["violations"], ...(rules && {runOnly: rules})});
    return found.violations
        .filter((fault) => ["serious", "critical"].includes(fault.impact))
        .map((fault) => `${fault.id}: ${fault.nodes[0].html.slice(0, 200)}`);
}"""
# The rules whose answer can change with the colours or with the width alone.
OF_THE_LOOK = [
    "color-contrast",
    "link-in-text-block",
    "scrollable-region-focusable",
    "button-name",
    "link-name",
    "label",
]


def serious_faults(page, rules=None):
    if page.evaluate("typeof axe") == "undefined":
        page.evaluate(_AXE)
    return page.evaluate(_RUN, rules)
