import time

import pytest
from playwright.sync_api import expect

from tests.browser.driver import figure, free_port, running_server, settle, slider, visit
from tests.browser.linking import button, can_delete, upload, visitor
from tests.browser.oidc_provider import CLIENT, running_provider
from tests.support import ROOT
from tests.waiting import eventually

PAGES = sorted(path.stem for path in (ROOT / "pages").glob("*.py"))
PASSWORD = "żubr w puszczy"
WITH_ACCOUNT = "Sign in with your work account"


def assert_shut(page):
    expect(page.get_by_role("heading")).to_have_text(["Sign in to Haulplan"])
    settle(page)
    for part in ("stPageLink", "stSelectbox", "stTabs", "stFileUploader"):
        expect(page.get_by_test_id(part)).to_have_count(0)


def assert_every_page_is_shut(page, url):
    for path in [*(f"{name}?case=sugar-2013" for name in PAGES), "", "?embed=true", "?link=x"]:
        page.goto(f"{url}/{path}")
        assert_shut(page)


def assert_signs_out_every_tab(page, url):
    other = page.context.new_page()
    visit(other, f"{url}/sugar")
    button(page, "Sign out").click()
    assert_shut(page)
    slider(other, "quota_pct").press("ArrowLeft")
    assert_shut(other)


def send(page, password):
    page.get_by_label("Password", exact=True).fill(password)
    button(page, "Sign in").click()
    settle(page)
    return not page.get_by_role("heading", name="Sign in to Haulplan").count()


def with_secrets(folder, text):
    (folder / "secrets.toml").write_text(text)
    return {"STREAMLIT_SECRETS_FILES": str(folder / "secrets.toml")}


def test_a_password_guards_every_page_and_is_asked_once(page, tmp_path):
    with running_server(with_secrets(tmp_path, f'HAULPLAN_PASSWORD = "{PASSWORD}"')) as url:
        assert_every_page_is_shut(page, url)
        visit(page, f"{url}/sugar?quota_pct=90")
        assert not send(page, "żubr")
        expect(page.get_by_role("alert")).to_have_text("That is not the password.")
        eventually(lambda: send(page, PASSWORD))
        expect(figure(page, "Haulage cost")).to_be_visible()
        assert page.url == f"{url}/sugar?quota_pct=90"
        page.get_by_role("link", name="Haulplan", exact=True).click()
        expect(page.get_by_role("heading", level=1)).to_contain_text("Plan the haulage")
        visit(page, f"{url}/sugar")
        expect(figure(page, "Haulage cost")).to_be_visible()
        assert_signs_out_every_tab(page, url)
        page.reload()
        assert_shut(page)


@pytest.mark.parametrize(
    "secrets",
    [
        "HAULPLAN_PASSWORD = unquoted",
        "HAULPLAN_PASSWORD = 2024-05-01",
        '[other]\nHAULPLAN_PASSWORD = "x"',
        'HAULPLAN_ALLOWED_DOMAINS = "example.com"',
        "[auth]\nx = 1",
    ],
)
def test_a_half_made_setup_lets_nobody_in(page, tmp_path, secrets):
    with running_server(with_secrets(tmp_path, secrets)) as url:
        page.goto(f"{url}/sugar")
        assert_shut(page)
        expect(page.get_by_role("alert")).to_contain_text("only partly set up")


@pytest.fixture(scope="module")
def provider():
    with running_provider() as started:
        yield started


@pytest.fixture(scope="module")
def site(provider, tmp_path_factory):
    port = free_port()
    secrets = f"""
        HAULPLAN_ALLOWED_DOMAINS = "example.com"
        [auth]
        redirect_uri = "http://127.0.0.1:{port}/plans/oauth2callback"
        cookie_secret = "a secret for this test and nothing else"
        client_id = "{CLIENT}"
        client_secret = "unchecked"
        server_metadata_url = "{provider.url}/.well-known/openid-configuration"
    """
    env = with_secrets(tmp_path_factory.mktemp("secrets"), secrets) | {"no_proxy": "127.0.0.1"}
    with running_server(env, port=port, base_path="/plans") as url:
        yield url


def test_an_account_of_another_domain_is_shut_out_like_no_account(page, site, provider):
    assert_every_page_is_shut(page, site)
    provider.claims = {"email": "planner@example.org", "email_verified": True}
    button(page, WITH_ACCOUNT).click()
    expect(page.get_by_role("alert")).to_contain_text("has no access")
    assert_every_page_is_shut(page, site)


def test_an_allowed_account_lands_on_its_link_and_owns_its_cases_in_any_browser(
    browser, page, site, provider
):
    provider.claims = {"email": "planner@example.com", "email_verified": True}
    visit(page, f"{site}/sugar?quota_pct=90")
    button(page, WITH_ACCOUNT).click()
    expect(figure(page, "Haulage cost")).to_be_visible()
    assert page.url == f"{site}/sugar?quota_pct=90"
    upload(page)
    for email, owns in (("planner@example.com", True), ("colleague@example.com", False)):
        provider.claims = {"email": email}
        with visitor(browser, page.url) as elsewhere:
            button(elsewhere, WITH_ACCOUNT).click()
            expect(elsewhere.get_by_role("heading", name="Our own figures")).to_be_visible()
            assert can_delete(elsewhere) == owns
    visit(page, f"{site}/")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Plan the haulage")
    assert_signs_out_every_tab(page, site)


def test_a_token_that_has_run_out_opens_nothing(page, site, provider):
    # The client library allows two minutes for clocks that differ, so this token gets through it.
    provider.claims = {"email": "late@example.com", "exp": int(time.time()) - 1}
    visit(page, f"{site}/sugar")
    with page.expect_response("**/oauth2callback*"):
        button(page, WITH_ACCOUNT).click()
    eventually(lambda: any(own["name"] == "_streamlit_user" for own in page.context.cookies()))
    assert_shut(page)
    provider.claims = {"email": "late@example.com"}
    button(page, WITH_ACCOUNT).click()
    expect(figure(page, "Haulage cost")).to_be_visible()
