"""What people do in the browser, as steps for tests. `url` is the site's address without a slash at its end."""

from playwright.sync_api import expect

_PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def fill(where, typed):
    """By label. A list is chosen from by the option's text, and True ticks a box."""
    for label, value in typed.items():
        control = where.get_by_label(label, exact=True).filter(visible=True)
        if value is True:
            control.check()
        elif control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(value)


def paste(cell, rows):
    cell.evaluate(_PASTE, "".join("\t".join(row) + "\r\n" for row in rows))


def press(page, button, confirmation):
    page.get_by_role("button", name=button, exact=True).click()
    expect(page.locator("main")).to_contain_text(confirmation)


def set_up_lab(page, setup_url, password, roles=()):
    """Leaves the user `admin` signed in."""
    page.goto(setup_url)
    fill(page, {"Name of the lab": "Test Laboratory", "Address": "1 Bench Road\nTestville"})
    fill(page, {"Full name": "Administrator", "Username": "admin", "Password": password, "Repeat it": password})
    fill(page, dict.fromkeys(roles, True))
    page.get_by_role("button", name="Set up the lab").click()
    page.wait_for_url(lambda address: "/setup/" not in address)


def sign_in(page, url, username, password):
    page.context.clear_cookies()
    page.goto(f"{url}/sign-in/")
    fill(page, {"Username": username, "Password": password})
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(f"{url}/")


def add_user(page, url, username, password, role, customer=None):
    page.goto(f"{url}/users/new/")
    fill(page, {"Full name": role, "Username": username, "Password": password, role: True})
    fill(page, {"Works for": customer} if customer else {})
    press(page, "Save", "is saved")


def add_customer(page, url, name):
    page.goto(f"{url}/customers/new/")
    fill(page, {"Name": name, "Address": "2 Works Lane\nTestville"})
    press(page, "Save", "is saved")


def add_type(page, url, maker, model, description, ranges):
    """A range is its name, from, to, unit, resolution, MPE and default procedure."""
    page.goto(f"{url}/instrument-types/new/")
    fill(page, {"Maker": maker, "Model": model, "Description": description})
    paste(page.get_by_label("Name", exact=True), ranges)
    press(page, "Save", "is saved")


def add_instrument(page, serial_number, owner):
    """From the page of its type, where `add_type` ends."""
    page.get_by_role("link", name="Register an instrument").click()
    fill(page, {"Serial number": serial_number, "Owner": owner})
    press(page, "Save", "is saved")


def add_standard(page, url, name, values, calibrated_on, valid_until, drift=""):
    """A value is its nominal value, true value, U, k and unit."""
    page.goto(f"{url}/standards/new/")
    fill(page, {"Name": name, "Drift": drift, "Maker": "Example Works", "Model": name, "Serial number": "S-1"})
    press(page, "Save", "is saved")
    page.get_by_role("link", name="Add a certificate").click()
    fill(page, {"Certificate number": "N-1", "Issuer": "Example Institute"})
    fill(page, {"Kind of issuer": "National metrology institute"})
    fill(page, {"Calibrated on": str(calibrated_on), "Valid until": str(valid_until)})
    page.wait_for_load_state()  # the script that spreads a paste over the cells is deferred
    paste(page.get_by_label("Nominal value", exact=True).first, values)
    press(page, "Save", "is saved")


TORQUE_INPUTS = [
    {"Symbol": "x", "Description": "Indication", "Source": "Readings"},
    {"Symbol": "dx", "Description": "Resolution", "Source": "Resolution"},
    {"Symbol": "load", "Description": "Weights on the hanger", "Source": "Condition", "Unit": "kg"}
    | {"Entered": "At each point"},
    {"Symbol": "m", "Description": "Mass of the weights", "Source": "Standard", "Unit": "kg"}
    | {"Role of the standard": "weights", "Looked up at": "load"},
    {"Symbol": "g", "Description": "Local gravity", "Source": "Constant", "Unit": "m/s²", "Value": "9.81"}
    | {"Uncertainty given as": "A half-width", "Half-width": "0.001"},
    {"Symbol": "l", "Description": "Arm length", "Source": "Constant", "Unit": "mm", "Value": "500"}
    | {"Uncertainty given as": "An expanded uncertainty U", "Expanded uncertainty U": "0.1"}
    | {"Its coverage factor k": "2"},
]


def write_torque_procedure(page, url):
    """Types the example of docs/procedures.md into the editor, and stays there. A QA manager is signed in."""
    page.goto(f"{url}/procedures/new/")
    fill(page, {"Title": "Torque wrenches with a lever and weights", "Code": "torque-wrench"})
    fill(page, {"Method": "The wrench was loaded through a horizontal lever with weights."})
    fill(page, {"Deviation": "x + dx - m*g*l", "Indication": "x", "Unit of the points": "Nm"})
    for number, typed in enumerate(TORQUE_INPUTS):
        if number:
            page.get_by_role("button", name="Add an input").click()
        fill(page.locator(".input").nth(number), typed)
    fill(page, {"Stated by": "A fixed factor", "Coverage factor k": "2"})
    fill(page, {"Points": "49; 98", "Readings at each point": "3", "Decision rule": "Simple acceptance"})


def approve_torque_procedure(page, url):
    """Writes, saves and approves `torque-wrench`: x + dx − m·g·l, with the weights' nominal `load` at each point."""
    write_torque_procedure(page, url)
    press(page, "Save the draft", "The draft torque-wrench v1 is saved")
    press(page, "Approve", "torque-wrench v1 is approved")
