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
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.expected_conditions import alert_is_present
from selenium.webdriver.support.ui import Select, WebDriverWait
from served import INPUTS, Server, rows_of, soon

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
        self.browser.execute_cdp_cmd("Storage.clearDataForOrigin", {
            "origin": self.server.address.rstrip("/"), "storageTypes": "indexeddb"})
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

    def value(self, identity):
        return self.browser.find_element(By.ID, identity).get_attribute("value")

    def settings(self):
        return self.find("textarea")[0].get_attribute("value")

    def option(self, flag):
        field = self.find(f"[name='{flag}']")[0]
        self.browser.execute_script(
            "const folded = arguments[0].closest('details'); if (folded) folded.open = true", field)
        return field

    def pick(self, label, words):
        Select(self.find(f'[aria-label="{label}"]')[0]).select_by_visible_text(words)

    def saved(self, name):
        return tomllib.loads(self.download("Save", name).read_text())

    def choose(self, identity, option):
        self.browser.find_element(By.ID, identity).send_keys(option)

    def drop(self, name, text):
        self.browser.execute_script(DROP, self.find(".card")[0], name, text)

    def asks_before_leaving(self):
        return not self.browser.execute_script(
            "return dispatchEvent(new Event('beforeunload', {cancelable: true}))")

    def wait_until_kept(self):
        """The driver would answer the page's question with "leave", and lose the last writes."""
        self.wait(lambda: not self.asks_before_leaving())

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
        self.browser.execute_script("document.querySelector('.stack').scrollTop = 0; scroll(0, 0)")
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
        self.assertFalse(self.browser.find_element(By.ID, "tube[2].bore").is_enabled())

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
        self.shows("[role=status]", "Done, with example inputs")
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
        self.drop("bad.toml", 'chemistri = "frozen"\nshock_speed = 900\nfill_pressure = "1 m"\n'
                              'fill_temperature = "293,5 K"\n')
        self.shows(".hint", "bad.toml")
        self.press("Run")
        self.wait(lambda: self.text("mark").split() == ["1", "3", "4"])
        self.assertRegex(self.text("[data-key=settings]"),
                         r"Line 1: .*chemistry.*\nLine 3: .*pressure.*\nLine 4: .*ambiguous")
        self.picture("job_error")
        self.go_to("fit")
        self.find("[name='--free']")[0].send_keys("9")
        self.press("Run")
        self.shows("[data-key='--free']", "a tube from 1 to 3")

    def test_the_work_is_kept_across_a_reload_and_going_back(self):
        self.type("tube[2].length.number", "612")
        self.type("tube[1].length.number", "1,2")
        self.go_to("reduce")
        self.drop("mine.toml", "# mine\n" + (INPUTS / "aerofoil.toml").read_text())
        self.drop("mine.csv", (INPUTS / "aerofoil_log.csv").read_text())
        self.shows(".file", "mine.csv")
        self.option("--show").send_keys("cm")
        self.press("Run")
        self.report()
        for leave in (self.browser.refresh,
                      lambda: (self.browser.get("about:blank"), self.browser.back())):
            self.wait_until_kept()
            leave()
            self.assertIn("Reduction of mine.csv", self.report())
            self.assertTrue(self.settings().startswith("# mine"))
            self.assertEqual(self.option("--show").get_attribute("value"), "cm")
        self.press("Run")
        self.wait(lambda: self.text("[role=status]") == "Done.")
        self.assertEqual([self.value(f"tube[{j}].length.number") for j in (1, 2)], ["1,2", "612"])

    def test_a_second_tab_says_that_it_keeps_nothing(self):
        first = self.browser.current_window_handle
        self.browser.switch_to.new_window("tab")
        self.browser.get(self.server.address)
        self.wait(lambda: "another tab" in self.browser.find_element(By.ID, "unkept").text)
        self.wait(lambda: self.find("#amplitude polyline"))
        self.assertTrue(self.asks_before_leaving())
        self.browser.close()
        self.browser.switch_to.window(first)

    def test_a_replacement_is_undone(self):
        self.press("New line")
        self.type("tube[1].length.number", "777")
        self.press("Close")
        self.press("Undo")
        self.assertEqual(self.value("tube[1].length.number"), "777")
        self.go_to("correct")
        self.shows(".tag", "follows the line editor")
        self.find("textarea")[0].send_keys("# mine")
        self.shows(".notice", "no longer follow")
        self.picture("notice")
        for replace in (lambda: self.press("Follow the line editor"),
                        lambda: self.drop("other.toml", "# other")):
            replace()
            self.wait(lambda: "# mine" not in self.settings())
            self.wait_until_kept()
            self.browser.refresh()
            self.press("Undo")
            self.assertIn("# mine", self.settings())
        self.find("textarea")[0].send_keys("typed since")
        self.press("Redo")
        question = self.browser.switch_to.alert
        self.assertIn("changed here since", question.text)
        question.dismiss()
        self.assertIn("typed since", self.settings())

    def test_a_design_file_is_saved_with_its_plan_and_a_faulty_line_only_if_confirmed(self):
        self.press("restrictor")
        self.shows("#lines [aria-pressed=true]", "restrictor")
        saved = self.saved("restrictor.toml")
        self.assertIn("flat_to", saved["design"])
        self.assertIn("between", saved["tube"][1]["length"])
        self.type("tube[2].length.sizes", "490 to 5")
        self.press("Save")
        question = self.wait(lambda: alert_is_present()(self.browser))
        self.assertIn("smaller first", question.text)
        question.dismiss()
        self.type("ambient.pressure.number", "-1")
        self.shows("#line-problem", "-1")
        self.press("Save")
        question = self.wait(lambda: alert_is_present()(self.browser))
        self.assertIn("has errors", question.text)
        question.dismiss()

    def test_the_fields_keep_what_was_typed(self):
        self.press("New line")
        self.type("tube[1].length.number", "")
        self.type("tube[1].radius.number", "1,2")
        self.type("tube[1].volume.number", "30")
        self.press("Add a tube")
        self.assertEqual([self.value("tube[1].radius." + part) for part in ("number", "unit")],
                         ["1,2", "mm"])
        self.type("tube[1].length.number", "600")
        self.type("tube[1].radius.number", "1.2")
        self.type("tube[2].length.bias", "2")
        self.type("tube[2].length.number", "0.6 m").send_keys(Keys.TAB)
        self.assertEqual(self.value("tube[2].length.bias"), "2 mm")
        self.wait(lambda: not self.text("#line-problem"))
        self.assertEqual(self.saved("new line.toml")["tube"], [
            {"length": "600 mm", "radius": "1.2 mm"},
            {"length": {"value": "0.6 m", "bias": "2 mm"}, "radius": "0.5 mm", "volume": "30 mm³"}])
        self.choose("tube[1].bore", "Diameter")
        self.shows(".notice", "halves the bore")

    def test_amplitude_and_phase_show_as_numbers(self):
        self.type("budget_at", "500")
        self.shows("#readout", "at 500 Hz")
        head, row = self.table("tube", INPUTS / "hemisphere.toml", "--frequencies", "500")
        shown = [float(each) for cell in self.find("#readout td.number")[:2]
                 for each in cell.text.split("±")]
        for figure, name, step in zip(shown, ("amplitude", "amplitude_u95", "phase_deg",
                                              "phase_u95_deg"), (0.005, 0.005, 0.5, 0.5)):
            self.assertAlmostEqual(figure, float(row[head.index(name)]), delta=step)
        ActionChains(self.browser).move_to_element_with_offset(
            self.find("#amplitude svg")[0], -100, 0).perform()
        self.shows("#amplitude .pointer", "±")
        self.assertNotIn("at 500 Hz", self.text("#readout"))
        self.picture("pointer")

    def test_all_errors_show_at_once_in_the_users_units(self):
        faults = {"ambient.pressure.number": "x", "tube[1].length.bias": "-2",
                  "tube[1].length.number": "-7", "tube[3].radius.number": "0", "flat_to": "-1"}
        for identity, text in faults.items():
            self.type(identity, text)
        self.wait(lambda: {each.get_attribute("id") for each in self.find("[aria-invalid]")}
                  == set(faults))
        self.assertIn("is -7 mm", self.text("#line-problem"))
        self.picture("line_errors")
        self.go_to("response")
        self.option("--reference-gain").send_keys("1,002")
        self.option("--rate").send_keys("-3")
        self.press("Run")
        self.shows("[data-key='--reference-gain']", "ambiguous")
        self.shows("[data-key='--rate']", "positive")
        self.picture("option_errors")

    def test_a_failed_request_is_tried_again(self):
        self.browser.execute_script(
            "window.real = fetch; window.fetch = () => Promise.reject(new TypeError())")
        self.type("tube[2].length.number", "200")
        self.shows("#line-problem", "Trying again")
        self.browser.execute_script("window.fetch = real")
        self.shows("#drawing", "200 mm")

    def test_a_run_tells_of_examples_and_unused_files(self):
        self.go_to("tunnel")
        trace = self.folder / "trace.csv"
        trace.write_text("t,p\n0,1\n1,2\n")
        self.find("input[type=file]")[0].send_keys(str(trace))
        self.shows(".file", "trace.csv")
        trace.write_text("changed on disk")
        self.press("Run")
        self.shows("[role=status]", "with example inputs and without trace.csv")
        self.shows(".file .tag", "not used")
        self.picture("unused")

    def test_a_second_log_waits_for_its_role(self):
        self.go_to("reduce")
        for name in ("a.csv", "b.csv"):
            self.drop(name, (INPUTS / "aerofoil_log.csv").read_text())
            self.shows(".file", name)
        self.press("Run")
        self.shows("#used", "did not use b.csv")
        self.pick("Role of b.csv", "the log")
        self.press("Run")
        self.shows("#used", "a.csv, b.csv")

    def test_a_result_is_passed_to_the_next_job(self):
        self.go_to("step")
        self.press("Run")
        self.report()
        self.pick("Use step_dynamics.toml in", "compensate")
        self.wait(lambda: self.browser.title.startswith("compensate"))
        self.shows(".hint", "step_dynamics.toml")
        self.press("Run")
        self.assertIn("aerometry compensate step_dynamics.toml step.csv", self.report())

    def test_an_example_value_is_marked_beside_the_users_record(self):
        self.go_to("heat-flux")
        self.drop("mine.csv", (INPUTS / "thin_film.csv").read_text())
        self.shows(".file", "mine.csv")
        self.press("Run")
        self.report()
        self.shows("#used", "mine.csv, --thermal-product 1700 +/- 5 % (example)")

    def test_a_result_is_passed_to_an_option(self):
        self.go_to("response")
        self.press("Run")
        self.report()
        self.pick("Use response_table.csv in", "correct, as response")
        self.shows(".file", "from response")
        self.press("Run")
        self.assertIn("run.mat --response=response_table.csv", self.report())
        self.shows("#used", "response_table.csv (example)")
        self.drop("mine.csv", (INPUTS / "step.csv").read_text())
        self.shows(".notice", "replaced response_table.csv")

    def test_a_line_keeps_its_band_beside_a_design(self):
        self.type("flat_to", "350")
        self.press("restrictor")
        self.wait(lambda: self.value("flat_to") == "200")
        self.browser.execute_script("document.querySelector('#lines button').click()")
        self.assertEqual(self.value("flat_to"), "350")

    def test_a_job_is_cancelled(self):
        self.go_to("tunnel")
        self.option("--monte-carlo").send_keys("1e6")
        self.press("Run")
        self.assertTrue(soon(self.server.children))
        self.press("Cancel")
        self.shows("[role=status]", "Cancelled")
        self.assertTrue(soon(lambda: not self.server.children()))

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
