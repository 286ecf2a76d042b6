"""The page of `aerometry serve` in headless Chromium. Usage: page_test.py COMMAND [PICTURES]

With a folder for PICTURES, it leaves a screenshot of every view there.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import unittest
from pathlib import Path

import numpy as np
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import WebDriverWait
from served import INPUTS, Server, rows_of

COMMAND = sys.argv[1]
PICTURES = Path(sys.argv[2]) if len(sys.argv) > 2 else None
MARKUP = "<img src=x onerror=alert(1)>"
DROP = """
const transfer = new DataTransfer();
transfer.items.add(new File([arguments[2]], arguments[1]));
arguments[0].dispatchEvent(
    new DragEvent("drop", {dataTransfer: transfer, bubbles: true, cancelable: true}));
"""


def start_browser(folder):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "no-proxy-server",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 f"user-data-dir={folder / 'profile'}", *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument("--" + flag)
    options.add_experimental_option("prefs", {"download.default_directory": str(folder)})
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class PageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = Server(COMMAND)
        cls.addClassCleanup(cls.server.stop)
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.browser = start_browser(cls.folder)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        self.resize(1440, 1000)
        self.browser.get("about:blank")
        self.browser.get(self.server.address)
        self.wait(lambda: self.find("#amplitude polyline"))

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def resize(self, width, height):
        self.browser.execute_cdp_cmd(
            "Emulation.setDeviceMetricsOverride",
            {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def wait(self, condition):
        """Tries again if the page redrew an element between finding and using it."""
        waiting = WebDriverWait(self.browser, 60, 0.05, [StaleElementReferenceException])
        return waiting.until(lambda _: condition())

    def find(self, selector):
        """The elements of the view that is shown."""
        return self.browser.find_elements(By.CSS_SELECTOR, f"main > :not([hidden]) :is({selector})")

    def text(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join(' ')",
            f"main > :not([hidden]) :is({selector})")

    def shows(self, selector, part):
        self.wait(lambda: part in self.text(selector))

    def press(self, label):
        def pressed():
            button = next((each for each in self.find("button") if each.text == label), None)
            if button:
                button.send_keys(Keys.ENTER)
            return button

        self.wait(pressed)

    def type(self, identity, text):
        field = self.browser.find_element(By.ID, identity)
        field.send_keys(Keys.CONTROL, "a")
        field.send_keys(text or Keys.DELETE)
        return field

    def choose(self, identity, option):
        self.browser.find_element(By.ID, identity).send_keys(option)

    def drop(self, name, text):
        self.browser.execute_script(DROP, self.find(".card")[0], name, text)

    def go_to(self, job):
        self.browser.get(f"{self.server.address}#{job}")
        self.wait(lambda: self.browser.title.startswith(job))
        self.wait(lambda: self.find(".file") or self.find("textarea")
                  and self.find("textarea")[0].get_attribute("value"))

    def report(self):
        self.wait(lambda: self.find("iframe") and not self.find(".stale iframe"))
        return self.wait(lambda: self.browser.execute_script(
            "const body = arguments[0].contentDocument.body; return body && body.innerText",
            self.find("iframe")[0]))

    def download(self, label, name):
        path = self.folder / name
        path.unlink(missing_ok=True)
        self.press(label)
        self.wait(lambda: path.exists() and path.stat().st_size > 0)
        return path

    def table(self, *arguments):
        return rows_of(subprocess.run([COMMAND, *arguments, "--csv", "-"], check=True,
                                      capture_output=True).stdout)

    def picture(self, name):
        if PICTURES:
            self.browser.save_screenshot(str(PICTURES / f"{name}.png"))

    def test_the_figures_follow_the_fields(self):
        self.picture("line")
        # Without friction, 0.28 m of closed tube would resonate at c / 4L = 304 Hz.
        self.type("tube[2].length.number", "200")
        self.shows("#drawing", "200 mm")
        peak = float(self.text("#figures > :nth-child(2) b").split()[0])
        self.assertTrue(200 < peak < 304, peak)
        self.type("tube[2].radius.bias", "")
        self.wait(lambda: "tube 2 radius" not in self.text("#budget"))

    def test_a_branch_is_added_drawn_and_removed(self):
        self.shows("#drawing", "sensor")
        self.find('[id="tube[2].add-branch"]')[0].click()
        self.type("tube[2].branch[1].length.number", "700")
        self.choose("tube[2].branch[1].end", "matched end")
        self.type("tube[1].count", "4")
        self.shows("#drawing", "4: 700 mm")
        self.shows("#drawing", "∞")
        self.picture("branch")
        self.find('[aria-label="Tube 4: remove"]')[0].click()
        self.wait(lambda: "700 mm" not in self.text("#drawing"))

    def test_an_error_shows_at_its_field(self):
        for identity, text, cause in (("tube[2].radius.number", "-1", "positive"),
                                      ("tube[1].length.bias", "2 Pa", "unit of length"),
                                      ("ambient.pressure.number", "high", "number"),
                                      ("tube[2].length.number", "1,5", "ambiguous"),
                                      ("plot_to", "0", "above 0")):
            before = self.browser.find_element(By.ID, identity).get_attribute("value")
            field = self.type(identity, text)
            self.shows("#" + field.get_attribute("aria-describedby"), cause)
            self.assertEqual(field.get_attribute("aria-invalid"), "true")
            self.assertTrue(self.find(".stale #amplitude"))
            self.picture("line_error")
            self.type(identity, before)
            self.wait(lambda: not self.find("[aria-invalid], .stale"))

    def test_the_restrictor_is_designed_by_keyboard_and_compared(self):
        self.press("restrictor")
        self.shows("#lines [aria-pressed=true]", "restrictor")
        self.press("Find the best line")
        self.shows("#figures", "3.55 %")
        self.assertEqual(len(self.find("#amplitude polyline")), 3)
        self.assertIn("robust", self.report())
        self.picture("design")
        saved = tomllib.loads(self.download("Save", "restrictor design.toml").read_text())
        self.assertRegex(saved["tube"][1]["length"]["value"], r"^141\.9\d* mm$")
        field = self.type("design.total_length", "5")
        self.assertEqual(self.find("iframe"), [])
        self.press("Find the best line")
        self.shows("#" + field.get_attribute("aria-describedby"), "at least 15 mm")

    def test_a_design_is_planned_in_the_fields(self):
        self.find("summary")[0].send_keys(Keys.ENTER)
        self.choose("tube[2].radius.mode", "stock")
        self.type("tube[2].radius.sizes", "0.2, 0.3, 0.025 cm")
        self.choose("tube[2].length.mode", "range")
        field = self.type("tube[2].length.sizes", "300 to 100")
        self.press("Find the best line")
        self.shows("#" + field.get_attribute("aria-describedby"), "smaller first")
        self.type("tube[2].length.sizes", "100 to 300")
        plan = tomllib.loads(self.download("Save the plan", "design.toml").read_text())
        self.assertEqual(plan["tube"][1]["radius"],
                         {"one_of": ["0.2 mm", "0.3 mm", "0.025 cm"], "bias": "0.1 mm"})

    def test_sizes_keep_their_units(self):
        stock = ["0.0136 in", "0.7 mm"]
        self.drop("mixed.toml", f"""design.flat_to = 200
            design.least_amplitude = 0.5
            ambient = {{ pressure = 1e5, temperature = 290 }}
            tube = [{{ length = "500 mm", radius = {{ one_of = {stock} }} }}]""")
        self.shows("#lines", "mixed")
        self.press("Find the best line")
        self.shows("#lines", "mixed design")
        plan = tomllib.loads(self.download("Save the plan", "design.toml").read_text())
        self.assertEqual(plan["tube"][0]["radius"], {"one_of": stock})
        self.assertEqual(plan["design"]["least_amplitude"], "0.5")
        self.type("tube[1].length.number", "16 in")
        self.type("tube[1].length.bias", "0.1")
        self.assertEqual(
            self.browser.find_element(By.ID, "tube[1].length.unit").get_attribute("value"), "in")
        saved = tomllib.loads(self.download("Save", "mixed design.toml").read_text())
        self.assertEqual(saved["tube"][0]["length"], {"value": "16 in", "bias": "0.1 in"})

    def test_a_fitted_rig_is_saved_whole(self):
        fitted = self.folder / "from fit.toml"
        self.table("fit", INPUTS / "hemisphere.toml", INPUTS / "line_response.csv", "--free",
                   "radius:2", "--save", fitted.with_name("fit.toml"))
        self.drop(fitted.name, fitted.with_name("fit.toml").read_text())
        self.shows("#budget", "gain mismatch")
        self.assertRegex(self.text(".derived"), r"0\.41\d* ± 0\.03\d* mm")
        self.picture("fitted")
        self.assertEqual(tomllib.loads(self.download("Save", fitted.name).read_text()),
                         tomllib.loads(fitted.with_name("fit.toml").read_text()))
        # A design would lose the fitted radius's errors.
        self.assertFalse(self.browser.find_element(By.ID, "tube[2].radius.mode").is_enabled())

    def test_a_record_is_dropped_read_corrected_and_downloaded(self):
        record = self.folder / "tone.csv"
        time = np.arange(5000) / 2500
        np.savetxt(record, np.c_[time, 50 * np.sin(2 * np.pi * 130 * time)], delimiter=",",
                   header="time (s),tap (Pa)", comments="")
        self.go_to("correct")
        self.drop(record.name, record.read_text())
        self.assertIn("Contents of tone.csv", self.report())
        self.picture("record")
        self.press("Run")
        self.shows("[role=status]", "Done")
        self.picture("correct")
        ours = self.download("corrected.csv", "corrected.csv").read_bytes()
        self.table("correct", INPUTS / "hemisphere.toml", record, "--out", self.folder / "t.csv")
        self.assertEqual(rows_of(ours), rows_of((self.folder / "t.csv").read_bytes()))
        self.find("textarea")[0].send_keys("#")
        self.assertTrue(self.find(".stale iframe"))

    def test_every_job_runs_its_example(self):
        for job in self.server.ask("jobs", {})["jobs"]:
            with self.subTest(job["name"]):
                self.go_to(job["name"])
                self.press("Run")
                self.assertIn("Uncertainties are expanded", self.report())
                self.picture("job_" + job["name"])

    def test_a_jobs_error_shows_at_its_line_or_option(self):
        self.go_to("shock")
        self.drop("bad.toml", 'gas = "air"\nfill_temperature = 300\nfill_pressure = "1 m"\n')
        self.shows(".hint", "bad.toml")
        self.press("Run")
        self.shows("mark", "3")
        self.picture("job_error")
        self.go_to("fit")
        self.find("[name='--free']")[0].send_keys("9")
        self.press("Run")
        self.shows("[data-key='--free']", "a tube from 1 to 3")

    def test_a_users_text_stays_text(self):
        self.drop(MARKUP + ".toml", (INPUTS / "hemisphere.toml").read_text().replace(
            'bias = "0.1 mm"', f'bias = "0.1 mm", label = "{MARKUP}"'))
        self.shows("#budget", MARKUP)
        self.shows("#lines", MARKUP)
        self.go_to("inspect")
        self.drop(MARKUP + ".csv", f'"{MARKUP}",b\n1,2\n3,5\n')
        self.shows(".file", MARKUP)
        self.press("Run")
        self.assertIn(MARKUP, self.report())
        self.assertEqual(self.browser.find_elements(By.CSS_SELECTOR, "main img"), [])

    def test_a_narrow_screen_needs_no_scrolling_sideways(self):
        self.resize(360, 1800)
        for view in ("line", "tunnel"):
            if view != "line":
                self.go_to(view)
                self.press("Run")
                self.report()
            self.wait(lambda: self.browser.execute_script(
                "return document.documentElement.scrollWidth <= innerWidth"))
            self.picture("narrow_" + view)


unittest.main(argv=sys.argv[:1])
