"""From a slider's step to the redrawn map, on the campaign page against the sugar page.

Run as `python -m tests.benchmarks.campaign_slider`. The pages take turns, so load hits all alike.
"""

import statistics
import time

from playwright.sync_api import expect

from tests.browser.driver import new_page, running_browser, running_server, settle, the_map, visit

STEPS = 20
SLIDERS = {
    "sugar: quota": ("sugar", "set-quota_pct"),
    "campaign: beet": ("campaign", "set-beet"),
    "campaign: days late": ("campaign", "late"),
    "campaign, best margin: beet": ("campaign?objective=margin", "set-beet"),
}
_NEXT_DRAWING = """map => {
    window.drawn = new Promise(done => new MutationObserver(() => done(Date.now()))
        .observe(map, {attributeFilter: ["data-draws"]}));
}"""


def step(page, key):
    handle = page.locator(f".st-key-{key}").get_by_role("slider")
    handle.focus()
    the_map(page).evaluate(_NEXT_DRAWING)
    pressed = time.time()
    page.keyboard.press("ArrowRight")
    seconds = the_map(page).evaluate("() => window.drawn") / 1000 - pressed
    settle(page)
    return seconds


def main():
    with running_server() as url, running_browser() as browser:
        pages = {name: new_page(browser) for name in SLIDERS}
        for name, (path, _key) in SLIDERS.items():
            visit(pages[name], f"{url}/{path}")
            expect(the_map(pages[name])).to_be_visible()
        rounds = [[step(pages[name], SLIDERS[name][1]) for name in SLIDERS] for _ in range(STEPS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, median in zip(SLIDERS, medians, strict=True):
        print(f"{name:30} {median:.3f} s  {median / medians[0]:.2f} × the sugar page")


if __name__ == "__main__":
    main()
