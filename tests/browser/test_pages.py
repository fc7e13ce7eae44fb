"""The main paths through `rulebook serve` and the memo, in a real browser."""

import base64
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.expected_conditions import staleness_of
from selenium.webdriver.support.ui import Select, WebDriverWait

RULEBOOK = os.environ["RULEBOOK"]
SCREENSHOTS = os.environ.get("SCREENSHOTS")
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage"""


def rulebook(*arguments):
    return subprocess.run([RULEBOOK, *arguments], capture_output=True, text=True, check=True).stdout


def pages(pdf):
    text = subprocess.check_output(["pdftotext", pdf, "-"], text=True)
    return [" ".join(page.split()) for page in text.split("\f")]


class Pages(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        command = [RULEBOOK, "serve", "--port", "0"]
        server = cls.enterClassContext(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        cls.addClassCleanup(server.kill)
        cls.address = server.stdout.readline().split()[1]
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        for flag in [*FLAGS.split(), *sandbox, f"--user-data-dir={cls.folder}/profile"]:
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(cls.folder)})
        cls.browser = webdriver.Chrome(options, Service(shutil.which("chromedriver")))
        cls.addClassCleanup(cls.browser.quit)

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def wait(self, condition):
        WebDriverWait(self.browser, 60).until(lambda _: condition())

    def fill(self, **fields):
        for name, value in fields.items():
            field = self.find(f"[id='{name}']")
            if not field.is_displayed():
                field.find_element(By.XPATH, "ancestor::details/summary").click()
            if field.tag_name == "select":
                Select(field).select_by_value(value)
            else:
                field.clear()
                field.send_keys(str(value))

    def press(self, text):
        path = f"//*[self::button or local-name()='a'][contains(., '{text}')]"
        self.browser.find_element(By.XPATH, path).click()

    def go(self, text):
        page = self.find("html")
        self.press(text)
        self.wait(lambda: staleness_of(page)(self.browser))

    def downloaded(self, text, name):
        (self.folder / name).unlink(missing_ok=True)
        self.press(text)
        self.wait(lambda: (self.folder / name).exists() and (self.folder / name).stat().st_size)
        self.wait(lambda: not self.browser.find_elements(By.CSS_SELECTOR, "[aria-busy]"))
        return self.folder / name

    def answered(self, button, text):
        self.press(button)
        self.wait(lambda: text in self.find("#answer").text)

    def keys(self, *keys):
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()

    def tab_to(self, text):
        """Presses Tab until a control with that id or text has the focus."""
        for _ in range(60):
            self.keys(Keys.TAB)
            focused = self.browser.switch_to.active_element
            if text == focused.get_attribute("id") or focused.text.startswith(text):
                return
        self.fail(f"Tab does not reach {text}")

    def pages_of(self, document):
        """The text of each page of a Word file, as LibreOffice lays it out."""
        profile = f"-env:UserInstallation={(self.folder / 'office').as_uri()}"
        folder = Path(SCREENSHOTS or self.folder)
        command = ["soffice", profile, "--convert-to", "pdf", "--outdir", folder, document]
        subprocess.run(command, check=True, capture_output=True)
        return pages(folder / f"{document.stem}.pdf")

    def assert_fits(self, name):
        """No page is wider than a desktop or a phone, and none names a command or a flag.

        A memo's appendix may, since it says how the memo was made.
        """
        body = self.find("main").text.partition("\nAppendix\n")[0]
        self.assertNotRegex(body, r"rulebook [a-z]+|(?<![\w-])--[a-z]")
        for device, width in [("desktop", 1280), ("phone", 375)]:
            size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
            self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
            page = self.find("html")
            if SCREENSHOTS:
                clip = {"x": 0, "y": 0, "width": width, "height": page.size["height"], "scale": 1}
                request = {"captureBeyondViewport": True, "clip": clip}
                shot = self.browser.execute_cdp_cmd("Page.captureScreenshot", request)["data"]
                Path(SCREENSHOTS, f"{name}-{device}.png").write_bytes(base64.b64decode(shot))
            self.assertLessEqual(page.get_property("scrollWidth"), width, f"{name} on a {device}")
        self.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})

    def test_an_order_is_checked_and_its_address_can_be_bookmarked(self):
        self.browser.get(self.address)
        self.fill(exchange="MIAX", date="2019-09-03", side="sell", price="0.10", nbb="0.25")
        self.browser.find_element(By.XPATH, "//button").submit()
        self.wait(lambda: "price=" in self.browser.current_url)
        bookmark = self.browser.current_url
        self.browser.get("about:blank")
        self.browser.get(bookmark)
        self.assertIn("ambiguous", self.find("#answer h1").text.lower())
        self.assertIn("PEARL-519", self.find("#answer + section table").text)
        self.assert_fits("check")

    def test_bad_input_is_kept_with_its_message_beside_it(self):
        typed = '"><img src=x onerror=alert(1)>'
        self.browser.get(f"{self.address}?exchange=MIAX&date=2020-01-02&side=buy")
        self.fill(price=typed)
        self.find("button").click()
        self.wait(lambda: "onerror" in self.browser.current_url)
        self.assertEqual(self.find("#price").get_property("value"), typed)
        self.assertIn("is not a number", self.find("#problem-price").text)
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "img"), [])
        self.find("summary").click()
        self.assert_fits("bad-input")

    def test_the_timeline_opens_a_version_and_what_it_changed(self):
        self.browser.get(f"{self.address}timeline")
        self.assert_fits("timeline")
        self.assertIn("Today", self.find("svg").text)
        self.assertEqual(len(self.browser.find_elements(By.CSS_SELECTOR, ".unmodelled")), 16)
        self.find("svg a[href$='2019-26'] text").click()
        self.wait(lambda: "version" in self.browser.current_url)
        self.assertIn("conflict in Rule 519(a)(4)", self.find("main").text)
        self.assert_fits("version")
        self.go("What it changed")
        self.assertIn("offer + $0.25", self.find("#answer").text)
        self.assert_fits("diff")

    def test_a_what_if_is_downloaded_as_a_draft_that_the_command_reads(self):
        self.browser.get(f"{self.address}what-if")
        self.fill(**{"set.band_cap": "2.00"})
        self.go("See what changes")
        self.assertIn("Stricter for limit buys", self.find("#answer").text)
        self.assert_fits("what-if")
        draft = self.downloaded("Download the draft", "what-if.yaml")
        self.assertIn("`band_cap` from 2.50 to 2.00", rulebook("diff", draft, "--full"))

    def test_uploaded_orders_are_summarised_and_downloaded(self):
        self.browser.get(f"{self.address}replay")
        self.fill(orders=EXAMPLES / "quotes.csv")
        self.press("Replay the orders")
        self.wait(lambda: "no column gives the side" in self.find("#problem-orders").text)
        self.fill(orders=EXAMPLES / "blotter.csv", quotes=EXAMPLES / "quotes.csv")
        self.press("Replay the orders")
        self.wait(lambda: "4 rows" in self.find("#answer").text)
        self.assertIn("519(a)(1)(ii)", self.find("#answer").text)
        self.assert_fits("replay")
        expected = rulebook("replay", EXAMPLES / "blotter.csv", "--quotes", EXAMPLES / "quotes.csv")
        self.assertEqual(self.downloaded("Download as CSV", "results.csv").read_text(), expected)

    def test_a_download_has_its_ledger_beside_it_and_a_layout_can_be_sent(self):
        self.browser.get(f"{self.address}replay")
        self.fill(orders=EXAMPLES / "desk.csv", layout=EXAMPLES / "desk.layout.yaml")
        self.fill(quotes=EXAMPLES / "quotes.csv", exchange="MIAX")
        self.answered("Replay the orders", "5 lines of desk.csv")
        self.downloaded("Download results for Excel", "results.xlsx")
        self.assertIn("layout desk.layout.yaml", self.find("#answer").text)

    def test_enter_in_a_field_shows_how_the_file_is_read(self):
        self.browser.get(f"{self.address}replay")
        self.fill(orders=EXAMPLES / "orders.csv", columns="side=side" + Keys.ENTER)
        self.wait(lambda: "How it was read" in self.find("#answer").text)

    def test_the_memo_asks_for_nothing_else_and_prints(self):
        memo, printed = self.folder / "change.html", Path(SCREENSHOTS or self.folder, "memo.pdf")
        versions = ["--from", "SR-MIAX-2014-20", "--to", "SR-MIAX-2019-26"]
        rulebook("impact", EXAMPLES / "orders.csv", *versions, "-o", memo)
        self.browser.get(memo.as_uri())
        requests = self.browser.execute_script("return performance.getEntriesByType('resource')")
        self.assertEqual(requests, [])
        self.assertEqual(len(self.browser.find_elements(By.CSS_SELECTOR, "figure svg")), 1)
        self.assert_fits("memo")
        printed.write_bytes(base64.b64decode(self.browser.print_page()))
        rulebook("impact", EXAMPLES / "orders.csv", *versions, "-o", memo.with_suffix(".docx"))
        for first, *others in [pages(printed), self.pages_of(memo.with_suffix(".docx"))]:
            for text in ["up to $0.50", "contradicts itself", "87 days", "Page 1 of"]:
                self.assertIn(text, first)
            self.assertIn("Dollars above the offer", " ".join([first, *others]))

    def test_each_built_in_memo_is_two_pages(self):
        filings = ["2014-20", "2019-26", "2019-41", "2022-40"]
        pairs = [["PEARL-519"], ["MIAX@2019-07-01", "PEARL@2019-07-01"]]
        heading = [f"--memo-{line}=Words" for line in ["to", "from", "date", "re"]]
        memo, printed = self.folder / "short.html", self.folder / "printed.pdf"
        for versions in [[f"SR-MIAX-{number}"] for number in filings] + pairs:
            rulebook("diff", *versions, *heading, "-o", memo)
            rulebook("diff", *versions, *heading, "-o", memo.with_suffix(".docx"))
            self.browser.get(memo.as_uri())
            printed.write_bytes(base64.b64decode(self.browser.print_page()))
            for found in [pages(printed), self.pages_of(memo.with_suffix(".docx"))]:
                self.assertRegex(found[0], "Page 1 of [12]", versions)
                self.assertIn("legal advice", found[0])

    def test_an_example_leads_to_its_paragraph_and_its_record(self):
        self.browser.get(self.address)
        self.assert_fits("front")
        self.go("What became of an order")
        self.fill(order_id="A17")
        self.find("form button").click()
        self.wait(lambda: "A17" in self.browser.current_url)
        record = self.downloaded("Download the record for Word", "record.docx")
        self.assertIn("Decision record: order “A17”", self.pages_of(record)[0])
        self.go("Rule 519(a)(3)")
        self.assertIn("519(a)(3), clause", self.find(":target + .item").text)

    def test_two_exchanges_are_compared_on_a_date_by_keyboard(self):
        self.browser.get(f"{self.address}diff")
        self.tab_to("from_date")
        self.keys("2020-01-02", Keys.TAB, "P", Keys.TAB, Keys.ENTER)
        self.wait(lambda: "to_exchange=PEARL" in self.browser.current_url)
        self.assertIn("MIAX and PEARL compared, on 2020-01-02", self.find("#answer h1").text)
        self.assert_fits("by-date")
        self.fill(memo_to="General Counsel")
        memo = self.downloaded("Download the memo as HTML", "memo.html")
        self.assertIn("<dd>General Counsel</dd>", memo.read_text())

    def test_a_doubt_is_mended_in_the_form_and_the_layout_downloaded(self):
        orders = self.folder / "odd.csv"
        orders.write_text("date,exchange,Way,price,nbo\n03/04/2020,MIAX,buy,9,4\n")
        self.browser.get(f"{self.address}replay")
        self.fill(orders=orders)
        self.answered("See how they are read", "cannot yet be read")
        self.assertIn("the field “Date format”", self.find("#answer").text)
        self.assert_fits("doubts")
        self.fill(columns="side=Way", date_format="dmy")
        self.answered("See how they are read", "is read as orders")
        layout = self.downloaded("Download the layout", "orders.layout.yaml")
        self.assertIn(",reject,", rulebook("replay", orders, "--layout", layout))
        self.press("Edit the layout here")
        self.fill(columns="", date_format="")
        self.answered("That is right", "1 row: 1 reject")
        self.assertIn("2020-04-03", self.find(".rows").text)

    def test_findings_are_sorted_filtered_and_linked_by_keyboard(self):
        self.browser.get(f"{self.address}replay")
        self.fill(orders=EXAMPLES / "orders.csv", responses=EXAMPLES / "responses.csv")
        self.tab_to("Reconcile")
        self.keys(Keys.ENTER)
        self.wait(lambda: "1 of 10 orders is unexplained" in self.find("#answer").text)
        self.assertRegex(self.find(".rows tbody tr").text, r"(?s)Line 6.*unexplained.*0.10.*0.25")
        self.assert_fits("reconcile")
        self.tab_to("find")
        self.keys("pearl", Keys.ENTER)
        self.wait(lambda: "2 rows that the filter picks" in self.find("#answer").text)
        memo = self.downloaded("Download the memo for Word", "memo.docx")
        self.assertIn("Limit price too aggressive", self.pages_of(memo)[0])
        self.browser.get(self.find(".rows a").get_attribute("href"))
        self.assertIn("ambiguous", self.find("#answer h1").text.lower())
        self.assertIn("PEARL, 2019-11-15", self.find("#answer").text)

    def test_a_what_if_is_tried_on_a_file(self):
        self.browser.get(f"{self.address}what-if?version=SR-MIAX-2022-40&set.band_cap=2")
        self.go("Try it on a file")
        self.fill(orders=EXAMPLES / "orders.csv")
        self.answered("Try it on these orders", "1 of 10 orders changes outcome")
        self.assertRegex(self.find(".rows tbody").text, r"(?s)accept to reject.*14.10")
        self.assert_fits("impact")

    def test_a_filing_is_shown_as_a_redline(self):
        self.browser.get(f"{self.address}filing")
        self.fill(filing=EXAMPLES / "exhibit5.txt")
        self.answered("See the redline", "The filing's words")
        self.assertNotEqual(self.find("#answer del").text, "")
        self.assert_fits("filing")
        self.fill(amends="SR-MIAX-2022-40")
        self.answered("See the redline", "beside the model's version SR-MIAX-2022-40")
        draft = self.downloaded("Download the start of its ruleset", "draft.yaml")
        self.assertIn("todo:", draft.read_text())


if __name__ == "__main__":
    unittest.main()
