import io

import openpyxl
from playwright.sync_api import expect

from tests.browser.driver import downloaded, new_page, open_tab, settle, the_map, visit


def test_a_saved_what_if_is_compared_and_the_comparison_has_a_link_and_reports(
    server, page, browser, tmp_path
):
    visit(page, f"{server}/sugar?quota_pct=90")
    page.get_by_role("button", name="Save scenario").click()
    page.get_by_label("Name of the scenario").fill("<b>Cut</b> *10*")
    page.get_by_role("button", name="Save", exact=True).click()
    settle(page)
    page.get_by_role("link", name="Compare scenarios").click()
    sentence = "“<b>Cut</b> *10*”: haulage cost is 165.9 million PLN, a change of -20.7 million PLN"
    expect(page.locator(".headline")).to_contain_text(sentence)
    expect(page.locator("canvas td").filter(has_text="Sugar quota (%)")).to_be_attached()
    expect(the_map(page).get_by_text("Carries less")).to_be_attached()

    colleague = new_page(browser)
    visit(colleague, page.url)
    expect(colleague.locator(".headline")).to_contain_text(sentence)
    colleague.locator(".st-key-download button").first.click()
    workbook = openpyxl.load_workbook(io.BytesIO(downloaded(colleague, "Excel report")))
    assert [round(cell.value) for cell in workbook["Figures"][2][1:3]] == [186_640_781, 165_940_226]
    (tmp_path / "report.html").write_bytes(downloaded(colleague, "Report with map and charts"))
    colleague.goto((tmp_path / "report.html").as_uri())
    expect(colleague.locator(".map[data-draws]")).to_have_count(3)
    expect(colleague.get_by_role("heading", name="<b>Cut</b> *10*", exact=True)).to_be_visible()
    assert colleague.outside == []
    colleague.context.close()


def test_a_sweep_and_a_risk_run_can_be_repeated_from_their_link(server, page):
    visit(page, f"{server}/compare?planner=sugar&case=sugar-2013")
    open_tab(page, "Vary one setting")
    page.get_by_role("button", name="Run").click()
    expect(page.locator(".headline")).to_contain_text("with “Sugar quota (%)” at 50")
    open_tab(page, "Harvest risk")
    page.get_by_role("textbox", name="Draws").fill("30")
    page.get_by_role("button", name="Run").click()
    expect(page.locator(".headline")).to_contain_text("The chance of a shortage is")
    answer = page.locator(".headline").inner_text()
    visit(page, page.url)
    expect(page.locator(".headline")).to_have_text(answer)


def test_a_damaged_link_gets_its_cause(server, page):
    for query, cause in {
        "planner=sugar&s1=&s2=A&s2.quota_pct=-5": "negative",
        "planner=sugar&s2.quota_pct=5": "belongs to no scenario",
        "planner=steel": "the planners are",
    }.items():
        visit(page, f"{server}/compare?{query}")
        expect(page.get_by_role("alert")).to_contain_text(cause)
