"""A student's way through the course, in one JupyterLab, since it is slow to load."""

import json
import shutil

import nbformat
from jupyterlab.commands import get_app_dir
from jupyterlab_server.settings_utils import get_settings
from playwright.sync_api import expect

from coursekit.assessment import albacore
from coursekit.classroom.course import FIRST_LESSON, course_folder
from tests.browser.lab import write_notebook
from tests.browser.pages import PATIENCE

NEWS = "@jupyterlab/apputils-extension:notification"
LESSON = "notebooks/02_discretization.ipynb"
ANSWERS = {
    "euler_step": "def euler_step(f, t, y, h):\n    return y + h * f(t, y)",
    "heun_step": """def heun_step(f, t, y, h):
    k1 = f(t, y)
    y = y + h * k1
    k2 = f(t + h, y)
    return y + h * (k1 + k2) / 2""",
    "first_breach": """from coursekit.ode import RK4
t, P = 0, 30
while P <= 19.5:
    P = RK4.step(Stingray(N=13).rate, t, P, 0.5)
    t += 0.5
first_breach = t""",
}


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


def test_a_slider_moves_the_picture_and_a_saved_lesson_keeps_a_still(lab):
    page = lab.page
    lab.open(LESSON)
    lab.run_all()
    explorer = page.locator(".ck-explorer").first
    picture, caption = explorer.locator("canvas"), explorer.get_by_role("status")
    expect(caption).to_contain_text("lands on 32.389", timeout=PATIENCE)
    before = picture.screenshot()

    explorer.get_by_role("slider").press("ArrowRight")
    # One Euler step of 0.55 years: 30 + 0.55 * 4.777.
    expect(caption).to_contain_text("lands on 32.628", timeout=PATIENCE)
    assert picture.screenshot() != before

    explorer.get_by_role("button", name="Reset").click()
    expect(caption).to_contain_text("lands on 32.389", timeout=PATIENCE)

    lab.command("docmanager:save")
    assert "widget-view" not in (lab.folder / LESSON).read_text(encoding="utf-8")
    lab.open(LESSON)
    expect(page.get_by_alt_text("One step from P = 30")).to_be_attached(timeout=PATIENCE)
    expect(page.get_by_text("model not found")).to_have_count(0)


def work_through(lab):
    exercises = lab.folder / "exercises"
    shutil.copy(course_folder() / "solutions" / "00_start_here.ipynb", exercises)
    notebook = nbformat.read(exercises / "02_discretization.ipynb", as_version=4)
    for cell in notebook.cells:
        cell.source = ANSWERS.get(cell.id, cell.source)
    nbformat.write(notebook, exercises / "mine.ipynb")
    lab.open("exercises/mine.ipynb")
    lab.run_all()


def box(lab, heading):
    return lab.page.locator(".jp-OutputArea-output", has_text=heading)


def test_slips_points_hints_and_progress_are_shown(lab):
    work_through(lab)
    expect(box(lab, "Right: euler_step")).to_contain_text("1 of 1 point")
    expect(box(lab, "Not yet right: first_breach")).to_contain_text("Line 3: while P <= 19.5:")
    heun = box(lab, "Not yet right: heun_step")
    expect(heun).to_contain_text("On line 3, y is overwritten")
    expect(heun.get_by_text("You need two slopes")).to_be_hidden()
    heun.get_by_text("Hint 1 of 3").click()
    expect(heun.get_by_text("You need two slopes")).to_be_visible()
    expect(heun.get_by_text("Hint 2 of 3")).to_be_visible()
    progress = box(lab, "Exercises 02_discretization: 1 of 13 points")
    expect(progress).to_contain_text("The course: 4 of")
    expect(progress).to_contain_text("send exercises/mine.ipynb")


def test_an_uploaded_file_gives_its_msy(lab):
    code = "from coursekit.views.msy_app import msy_app\nmsy_app()"
    write_notebook(lab.folder / "app.ipynb", [code])
    # The albacore in tonnes, as a Spanish spreadsheet would save it. Its MSY is 19,452.5 t.
    s = albacore()
    rows = [
        f"{year};{1000 * catch:,.0f};{cpue}".translate(str.maketrans(",.", ".,"))
        for year, catch, cpue in zip(s.year, s.catch, s.cpue, strict=True)
    ]
    file = lab.folder / "atún.csv"
    file.write_text("\n".join(["Atún blanco", "Año;Captura (t);CPUE", *rows]), encoding="cp1252")

    page = lab.page
    lab.open("app.ipynb")
    lab.run_all()
    headline = page.locator(".msy-headline")
    expect(headline).to_have_text("MSY = 19.45 thousand t a year", timeout=PATIENCE)

    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(file)
    expect(headline).to_have_text("MSY = 19,450 t a year", timeout=PATIENCE)

    page.get_by_label("Method", exact=True).select_option("equilibrium-schaefer")
    expect(headline).to_have_text("MSY = 30,140 t a year", timeout=PATIENCE)

    page.get_by_role("tab", name="Data").click()
    catch = page.get_by_title("Catch (t), row 3")
    expect(catch).to_have_value("25700", timeout=PATIENCE)
    catch.fill("-1")
    catch.press("Enter")
    message = page.get_by_text('Row 3, column "Catch (t)": "-1" is negative')
    expect(message).to_be_visible(timeout=PATIENCE)
    assert 0 < message.bounding_box()["y"] - catch.bounding_box()["y"] < 80

    file.write_bytes(b"1990,1,1\n" * 1_300_000)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(file)
    expect(page.get_by_text("The table has over 10 MB")).to_be_visible(timeout=PATIENCE)
