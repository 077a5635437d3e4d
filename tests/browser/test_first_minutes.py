"""What a newcomer meets. The settings and tab labels are placed by installing the course."""

import json

from jupyterlab.commands import get_app_dir
from jupyterlab_server.settings_utils import get_settings
from playwright.sync_api import expect

from coursekit.classroom.course import FIRST_LESSON

PATIENCE = 60_000  # Milliseconds.
NEWS = "@jupyterlab/apputils-extension:notification"


def test_jupyterlab_is_quiet_unless_the_user_says_otherwise(tmp_path):
    def news():
        places = f"{get_app_dir()}/settings", f"{get_app_dir()}/schemas", str(tmp_path)
        found, _ = get_settings(*places, schema_name=NEWS)
        defaults = {key: item["default"] for key, item in found["schema"]["properties"].items()}
        return defaults | found["settings"]

    assert (news()["fetchNews"], news()["checkForUpdates"]) == ("false", False)
    own = tmp_path / f"{NEWS.replace(':', '/')}.jupyterlab-settings"
    own.parent.mkdir(parents=True)
    own.write_text(json.dumps({"fetchNews": "true"}))
    assert news()["fetchNews"] == "true"


def test_the_game_is_on_the_first_screen_and_tabs_say_what_they_hold(lab):
    page = lab.page
    lab.open(FIRST_LESSON)
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    game = page.locator(".ck-explorer")
    expect(game.get_by_role("status")).to_contain_text("Now set year 2", timeout=PATIENCE)
    expect(game.get_by_role("slider").first).to_be_in_viewport()
    expect(game.get_by_role("status")).to_be_in_viewport()
    game.get_by_role("slider").nth(1).press("ArrowRight")
    expect(game.get_by_role("status")).to_contain_text("landed 30", timeout=PATIENCE)

    lab.command("docmanager:open", path=FIRST_LESSON.replace("notebooks", "exercises"))
    tabs = page.locator("#jp-main-dock-panel .lm-TabBar-tabLabel", has_text="00_start_here")
    expect(page.locator(".lm-TabBar-tab[title*='exercises/']")).to_be_attached(timeout=PATIENCE)
    labels = tabs.evaluate_all("tabs => tabs.map(tab => getComputedStyle(tab, '::before').content)")
    assert labels == ['"Lesson "', '"Exercises "']
