import csv
import io
import sys

from playwright.sync_api import expect

from tests.browser.driver import (
    choose,
    csv_file,
    downloaded,
    figure,
    open_tab,
    running_server,
    settle,
    slider,
    the_map,
    upload,
    visit,
)
from tests.support import AWKWARD_NAME


def flow_shapes(page):
    return (
        the_map(page).locator("path.flow").evaluate_all("all => all.map(p => p.getAttribute('d'))")
    )


def own_case(source="Kujawy", factory="Mill", company="Sweet", supply=1000):
    return [
        csv_file("sources", ["name", "lat", "lon", "supply"], [source, 52, 18, supply]),
        csv_file(
            "plants", ["name", "lat", "lon", "group", "quota"], [factory, 52.5, 19, company, 80]
        ),
        csv_file("settings", ["key", "value"], ["sugar_yield_pct", 16], ["title", source]),
    ]


def test_a_deep_link_to_a_fresh_server_draws_and_follows_the_slider(page):
    with running_server(command=[sys.executable, "-m", "streamlit", "run", "app.py"]) as url:
        visit(page, f"{url}/sugar?quota_pct=90")
        expect(figure(page, "Haulage cost")).to_have_text("165.9 million PLN")
        expect(figure(page, "Area not to sow")).to_have_text("53,336 ha")
        expect(the_map(page).locator("path.place.square")).to_have_count(18)
        before = flow_shapes(page)
        assert len(before) >= 18
        # Less is hauled, so the lower cost is no gain; the shorter haul is one.
        expect(page.locator(".figure:has(.good) dt")).to_have_text(["Mean haul"])
        frame = the_map(page).bounding_box()
        assert frame["y"] + frame["height"] <= 768

        draws = the_map(page).get_attribute("data-draws")
        slider(page, "quota_pct").press("End")
        expect(figure(page, "Shortage")).to_have_text("2.08 million t")
        expect(the_map(page)).not_to_have_attribute("data-draws", draws)
        assert flow_shapes(page) != before
        assert page.url.endswith("/sugar?quota_pct=150")

        page.get_by_role("button", name="Reset the what-ifs").click()
        expect(figure(page, "Haulage cost")).to_have_text("186.6 million PLN")
        expect(slider(page, "quota_pct")).to_have_value("100")


def test_the_map_keeps_its_zoom_when_a_slider_moves(server, page):
    def zoom():
        return the_map(page).evaluate("() => window.map.getZoom()")

    visit(page, f"{server}/sugar")
    fitted = zoom()
    the_map(page).get_by_role("button", name="Zoom in").click()
    page.wait_for_timeout(1000)
    zoomed, draws = zoom(), the_map(page).get_attribute("data-draws")
    slider(page, "harvest_pct").press("Home")
    expect(the_map(page)).not_to_have_attribute("data-draws", draws)
    assert zoom() == zoomed > fitted


def test_closing_a_factory_and_changing_the_rules(server, page):
    visit(page, f"{server}/sugar")
    page.get_by_text("Rules and prices").click()
    choose(page, "The quota binds", "Each company")
    expect(figure(page, "Haulage cost")).to_have_text("154.8 million PLN")
    choose(page, "Factories take", "The whole harvest")
    expect(figure(page, "Haulage cost")).to_have_text("236.7 million PLN")
    expect(slider(page, "quota_pct")).to_have_count(0)
    choose(page, "Close a factory", "Malbork")
    assert "exclude=Malbork" in page.url
    expect(the_map(page).get_by_text("Left out", exact=True)).to_be_visible()


def test_one_companys_quota_is_held_in_the_address(server, page):
    visit(page, f"{server}/sugar")
    page.get_by_text("Quota by company").click()
    page.get_by_role("slider", name="Nordzucker").press("Home")
    expect(figure(page, "Surplus over quota")).to_have_text("3.19 million t")
    assert "quota_pct.Nordzucker=0" in page.url


def test_the_tabs_explain_the_plan(server, page):
    visit(page, f"{server}/sugar?pricing=provinces")
    open_tab(page, "Charts")
    expect(page.get_by_text("Harvest runs out: 126.5%").first).to_be_attached()
    open_tab(page, "Certain or a tie?")
    expect(page.get_by_text("The surplus of kujawsko-pomorskie, lubelskie")).to_be_visible()
    open_tab(page, "One more tonne")
    expect(page.get_by_text("More demand is dearest to serve at")).to_be_visible()
    open_tab(page, "Flows")
    content = downloaded(page, "Download as CSV").decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(content)))
    assert round(sum(float(row["Cost (points)"]) for row in rows)) == 9_681_898


def test_a_good_upload_replaces_the_example_and_a_bad_one_changes_nothing(server, page):
    visit(page, f"{server}/sugar")
    upload(page, own_case(supply="plenty"))
    expect(page.get_by_role("alert").filter(has_text="row 2, column supply")).to_contain_text(
        "plenty"
    )
    expect(figure(page, "Surplus over quota")).to_have_text("2.35 million t")
    visit(page, f"{server}/sugar")
    upload(page, own_case())
    expect(figure(page, "Surplus over quota")).to_have_text("500 t")


def test_a_name_with_markup_shows_as_typed_everywhere(server, page):
    page.on("dialog", lambda dialog: page.outside.append("a script ran"))
    source, factory, company = (f"{letter} {AWKWARD_NAME}" for letter in "SFC")
    visit(page, f"{server}/sugar")
    upload(page, own_case(source, factory, company))
    expect(page.get_by_role("heading", level=1)).to_have_text(source)
    expect(page.locator(".headline")).to_contain_text(source)
    expect(the_map(page).locator(".place-label:not(.minor)")).to_have_text(factory)
    expect(the_map(page).locator(".legend")).to_contain_text(company)
    the_map(page).locator("path.place.circle").hover()
    expect(the_map(page).locator(".leaflet-tooltip b").last).to_have_text(source)
    page.get_by_text("Quota by factory").click()
    settle(page)
    expect(page.get_by_test_id("stSlider").get_by_text(f"{factory} (%)")).to_be_visible()
    open_tab(page, "Where to sow less")
    page.get_by_test_id("stDataFrame").scroll_into_view_if_needed()
    expect(page.locator("canvas td").first).to_have_text(source)
    open_tab(page, "Charts")
    expect(page.locator(".ytick")).to_contain_text([source, company])
    visit(page, f"{page.url}&max_km=10")
    expect(page.get_by_role("alert").filter(has_text="Cut off")).to_contain_text(factory)
