"""The pages in Chromium, used as a person would use them."""

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

import ctdb
from tests.web import chromium
from tests.web.conftest import NOTE, ODD_NAMES


@pytest.fixture(scope="module")
def browser():
    with chromium.start() as browser:
        yield browser


@pytest.fixture
def visitor(browser, address):
    chromium.set_width(browser, 1280)
    browser.get(address)
    browser.get_log("browser")
    return Visitor(browser)


class Visitor:
    def __init__(self, browser):
        self.browser = browser

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return [element.text for element in self.browser.find_elements(By.CSS_SELECTOR, selector)]

    def _leave_by(self, action):
        before = self.browser.current_url
        action()
        has_arrived = "return location.href != arguments[0] && document.readyState == 'complete'"
        WebDriverWait(self.browser, 120, 0.05).until(lambda browser: browser.execute_script(has_arrived, before))

    def follow(self, text):
        self._leave_by(self.browser.find_element(By.LINK_TEXT, text).click)

    def submit(self, form, **typed):
        for name, text in typed.items():
            field = self.find(f"{form} [name={name}]")
            field.clear()
            field.send_keys(text)
        self._leave_by(lambda: field.send_keys("\n"))


def test_searching_sorting_sharing_and_opening_a_code(visitor, db):
    visitor.follow("Query")
    visitor.find("summary").click()
    visitor.find("[name=is][value=self-dual]").click()
    visitor.submit("#query", q="2", n="20..32", d="6..")
    visitor.follow("n")
    visitor.follow("n")
    visitor.browser.refresh()
    expected = db.query(q=2, n=(20, 32), d=(6, None), properties="self-dual", sort="-n")
    assert visitor.texts("td.label") == [record.label for record in expected]
    assert visitor.find("[name=is][value=self-dual]").is_selected()

    visitor.follow(db.get("golay").label)
    assert visitor.texts("h1") == ["[24, 12, 8] code over GF(2)"]
    assert "8:759, 12:2576" in visitor.find("#invariants").text
    assert visitor.texts(".note") == [NOTE]
    assert visitor.find(".plot").get_property("naturalWidth") > 0
    assert visitor.browser.get_log("browser") == []


def test_building_a_code_after_a_mistake_and_downloading_it(visitor, tmp_path):
    visitor.submit("#best", n="2100", k="10")
    assert "limit of 256" in visitor.find("[role=alert]").text
    visitor.submit("#best", n="21")
    assert visitor.texts("#answer") == ["[21, 10, 7] code over GF(2)"]

    visitor.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    visitor.browser.find_element(By.LINK_TEXT, "magma").click()
    (file,) = WebDriverWait(visitor.browser, 120, 0.05).until(lambda _: list(tmp_path.glob("*.magma")))
    assert [entry.code.label for entry in ctdb.read_codes(file)] == visitor.texts("#parameters .label")


def test_from_the_grid_to_a_code(visitor):
    visitor.follow("Tables")
    visitor.follow("GF(3)")
    visitor.submit("#table", n="12", k="6")
    assert visitor.find(".grid td").value_of_css_property("background-color") == "rgba(33, 102, 172, 1)"
    visitor.follow("6")
    assert visitor.texts("#answer") == ["[12, 6, 6] code over GF(3)"]


@pytest.mark.parametrize("name", ODD_NAMES)
def test_a_name_stays_text(name, visitor, address):
    visitor.browser.get(f"{address}codes?mine=1")
    assert name in visitor.texts("td.name")
    visitor.submit("header form", code=name)
    assert visitor.texts("#name") == [name]
    assert visitor.browser.title == f"{name} · ctdb"


@pytest.mark.parametrize("page", ["", "codes?is=even", "codes/golay", "best?n=90&k=9", "table", "records", "about"])
def test_a_page_fits_a_phone_and_breaks_no_policy(page, browser, address):
    chromium.set_width(browser, 360)
    browser.get_log("browser")
    browser.get(address + page)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    assert browser.get_log("browser") == []


def test_finding_a_code_by_its_name_and_note_and_taking_the_results_as_csv(visitor, client, db):
    visitor.follow("Query")
    visitor.submit("#query", name="go*", note="<B>lecture", hull="12")
    visitor.follow("Standing")
    assert visitor.texts("td.label") == [db.get("golay").label]
    link = visitor.browser.find_element(By.LINK_TEXT, "CSV").get_dom_attribute("href")
    header, row = client.get(link).text.splitlines()
    assert header.startswith("label,name,q,n,k,d,")
    assert row.startswith(f"{db.get('golay').label},golay,2,24,12,8,")


def test_a_student_finds_the_golay_code_and_the_shortest_length(visitor, address):
    for typed in ("golay-24", "[[7,1,3]]"):
        visitor.submit("form[action='/find']", code=typed)
        assert "the catalogue's" in visitor.find("#catalogue").text
    visitor.browser.get(f"{address}/codes/golay-24")
    assert "244823040" in visitor.find("#invariants").text
    visitor.browser.get(address)
    visitor.submit("#best", k="12", d="8")
    assert visitor.find("#conclusion").text.startswith("24 is the shortest length")
