from playwright.sync_api import expect

LESSON = "notebooks/02_discretization.ipynb"
PATIENCE = 60_000  # Milliseconds.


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
