"""The map from the keyboard, and on a phone."""

from playwright.sync_api import expect

from tests.browser.driver import the_map, visit

_LABELS_OUT_OF_SIGHT = """map => {
    const box = node => node.getBoundingClientRect(), frame = box(map);
    const controls = [...map.querySelectorAll(".leaflet-control")].map(box);
    const meet = (a, b) => a.left < b.right - 2 && b.left < a.right - 2
        && a.top < b.bottom - 2 && b.top < a.bottom - 2;
    return [...map.querySelectorAll(".place-label")].filter(label =>
        box(label).left < frame.left - 2 || box(label).right > frame.right + 2
        || controls.some(control => meet(control, box(label)))).map(label => label.textContent);
}"""


def test_the_tab_key_gets_past_the_map_in_a_few_steps(page, server):
    visit(page, f"{server}/sugar")
    expect(the_map(page).locator(".place-label").first).to_be_visible()
    the_map(page).focus()
    for _ in range(8):
        page.keyboard.press("Tab")
    assert not the_map(page).evaluate("() => document.hasFocus()")


def test_on_a_phone_no_label_is_cut_off_or_under_the_legend(page, server):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, f"{server}/sugar")
    drawing = the_map(page)
    expect(drawing.locator(".place-label").nth(11)).to_be_visible()
    assert drawing.evaluate(_LABELS_OUT_OF_SIGHT) == []
    drawing.get_by_text("Legend").click()
    page.wait_for_timeout(500)
    assert drawing.evaluate(_LABELS_OUT_OF_SIGHT) == []
