"""The site, built with few frames and only lesson 00 live, and served as Pages serves it."""

import re
import subprocess
import sys
import zipfile
from urllib.parse import urljoin

import pytest
import yaml
from playwright.sync_api import expect

from coursekit.classroom.course import course_folder, lesson_stems
from tests.browser.conftest import chromium  # noqa: F401
from tests.browser.lab import running_browser
from tests.browser.lite import serving
from tests.browser.pages import PATIENCE, Shown, npm_file, serious_faults


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    npm_file("mathjax")
    out = tmp_path_factory.mktemp("pages") / "fork"
    command = [sys.executable, "-m", "tools.build_site", out, "--live", "00", "--most", "150"]
    done = subprocess.run(command, cwd=course_folder(), capture_output=True, text=True)
    assert done.returncode == 0 and "WARNING" not in done.stderr, done.stderr
    return out


@pytest.fixture(scope="module")
def visit(chromium, site):  # noqa: F811
    """Opens an address, and returns the page with the list of what it asks for."""
    with serving(site) as home, running_browser() as browser:
        page, asked = browser.new_page(), []
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: asked.append(request.url.removeprefix(home)))

        def open_page(address, scheme="light", width=1280, height=720):
            page.goto("about:blank")
            page.emulate_media(color_scheme=scheme)
            page.set_viewport_size({"width": width, "height": height})
            asked.clear()
            page.goto(urljoin(home, address))
            return page, asked

        yield open_page


def test_every_lesson_has_pictures_and_nothing_that_needs_a_kernel(site):
    for stem in lesson_stems():
        page = (site / "notebooks" / f"{stem}.html").read_text(encoding="utf-8")
        assert "data:image/png" in page and "widget-view" not in page
        assert "bring it to life" not in page


def test_lite_has_each_notebook_unchanged_behind_a_link_and_no_solution(site):
    files = site / "lite" / "files"
    assert {path.name for path in files.iterdir()} == {"notebooks", "exercises", "docs"}
    assert 'href="lite/lab/index.html?path=notebooks/00_' in (site / "index.html").read_text(
        "utf-8"
    )
    for name in (
        f"{part}/{stem}" for part in ("notebooks", "exercises") for stem in lesson_stems()
    ):
        notebook = f"{name}.ipynb"
        assert (files / notebook).read_bytes() == (course_folder() / notebook).read_bytes()
        page = (site / f"{name}.html").read_text(encoding="utf-8")
        assert f'href="../lite/lab/index.html?path={notebook}"' in page
    packed = [n for wheel in site.glob("lite/wheels/*") for n in zipfile.ZipFile(wheel).namelist()]
    assert {"coursekit/views/js/painter.js", "coursekit/predictions/lesson02.toml"} <= set(packed)
    assert not [name for name in packed if name.endswith((".ipynb", ".so"))]


def test_the_front_page_explorer_can_be_dragged_played_and_reopened(visit):
    page, _ = visit("index.html")
    expect(page.get_by_role("button", name="Search")).to_have_count(1)
    tipping = Shown(page, "growth curve")
    tipping.says("Tipping point 22.4")
    tipping.drag(0, -60)
    tipping.says("there is no equilibrium")
    tipping.press("Reset")
    tipping.type("licences", 14)
    tipping.press("Play licences")
    expect(tipping.slider("licences")).to_have_value("16", timeout=PATIENCE)
    page.reload()
    tipping.says("Tipping point 22.4")


def test_the_keys_cross_a_sparse_grid_and_never_leave_it(visit):
    page, _ = visit("index.html")
    tipping = Shown(page, "growth curve")
    tipping.type("licences", 3)
    starts = [tipping.value("start")]
    while starts[-1] > 10:
        tipping.slider("start").press("ArrowLeft")
        tipping.settle()
        starts.append(tipping.value("start"))
        assert starts[-1] < starts[-2]
    tipping.says("The stock is gone")
    expect(page.get_by_text("controls snap")).to_be_visible()


@pytest.mark.parametrize("scheme, width", [("light", 1280), ("dark", 375)])
def test_the_front_page_is_accessible_and_fits(visit, scheme, width):
    page, _ = visit("index.html", scheme, width, height=900)
    tipping = Shown(page, "growth curve")
    assert tipping.slider("start").bounding_box()["width"] > 250
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert serious_faults(page, "body") == {}


def test_a_lesson_loads_frames_when_they_are_near_and_maths_from_the_site(visit):
    page, asked = visit("notebooks/00_start_here.html", width=400, height=200)
    expect(page.locator("mjx-container svg").first).to_be_attached(timeout=PATIENCE)
    Shown(page, "A game").says("Now set year 2")
    assert len([url for url in asked if "frames/" in url]) == 1
    page.locator(".ck-site").last.scroll_into_view_if_needed()
    licences = Shown(page, "stingray stock")
    licences.type("licences", 14)
    licences.says("The fleet takes 28 thousand tons a year. The stock is gone")
    assert not [url for url in asked if re.match("https?:", url)]


def test_the_site_also_works_from_a_disk(visit, site):
    page, _ = visit((site / "index.html").as_uri())
    Shown(page, "growth curve").says("Tipping point 22.4")


def test_the_pages_workflow_publishes_what_the_build_writes():
    text = (course_folder() / ".github/workflows/pages.yml").read_text(encoding="utf-8")
    build, deploy = yaml.safe_load(text)["jobs"].values()
    assert {"run": "python start.py site"} in build["steps"]
    assert build["steps"][-1]["with"] == {"path": "_site"}
    assert deploy["permissions"] == {"pages": "write", "id-token": "write"}
