"""The browser must paint what matplotlib draws."""

import base64
import io

import numpy as np
import pytest
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from PIL import Image, ImageFilter

from coursekit.views.controls import Slider
from coursekit.views.explorers import Scene, explorer
from coursekit.views.frames import Frames
from coursekit.views.panel import SCRIPTS, Panel, as_json, bundle
from tests.views.every_explorer import EXPLORERS, each_scene, unhinted_letters  # noqa: F401

pytestmark = pytest.mark.usefixtures("unhinted_letters")

PAINT = """async json => {
    const host = document.querySelector("div");
    await mount(host, JSON.parse(json), {}, AbortSignal.timeout(60000));
    return host.querySelector("canvas").toDataURL();
}"""


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_page() as page:
        page.set_content(f"<style>{Panel._css}</style><div></div>")
        script = bundle(SCRIPTS / "explorer.js") + "\nObject.assign(window, {mount, Store});"
        page.add_script_tag(content=script, type="module")
        page.wait_for_function("'mount' in window")
        yield page


def painted(page, scene):
    url = page.evaluate(PAINT, as_json(Frames(scene).describe()))
    return np.array(Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))))


def drawn(scene, **values):
    scene.move(**values)
    return np.array(scene.canvas.buffer_rgba())


def mismatch(one, other):
    """The largest difference in colour, of 255, that smoothing and a pixel's shift do not explain.

    Agg rounds its markers to whole pixels, and the browser does not.
    """
    a, b = (
        np.array(Image.fromarray(p[..., :3]).filter(ImageFilter.GaussianBlur(1)), np.int16)
        for p in (one, other)
    )
    return max(
        np.maximum(x - most_nearby(y), -most_nearby(-y) - x).max() for x, y in [(a, b), (b, a)]
    )


def most_nearby(image):
    """The largest value within one pixel. SciPy's filter takes ten times as long."""
    image = np.pad(image, [(1, 1), (1, 1), (0, 0)], mode="edge")
    rows = np.maximum(np.maximum(image[:-2], image[1:-1]), image[2:])
    return np.maximum(np.maximum(rows[:, :-2], rows[:, 1:-1]), rows[:, 2:])


TOLERANCE = 70  # Agg also darkens a line where it crosses itself. A missing line makes 100 or more.


def test_each_explorer_is_painted_as_matplotlib_draws_it(page, each_scene):  # noqa: F811
    assert mismatch(painted(page, each_scene), drawn(each_scene)) < TOLERANCE


def test_the_comparison_notices_one_missing_line():
    scene = Scene(EXPLORERS["lesson02-explore_one_step"])
    whole = drawn(scene)
    scene.moving.remove(next(each for each in scene.moving if isinstance(each, Line2D)))
    assert mismatch(whole, drawn(scene)) > TOLERANCE


AWKWARD = {
    "image": lambda ax: ax.imshow(np.eye(4), extent=(0, 0.5, 0, 0.5), aspect="auto"),
    "hatch": lambda ax: ax.add_patch(Circle((0.5, 0.5), 0.3, hatch="/", fill=False)),
    "mesh": lambda ax: ax.pcolormesh([0, 0.3, 0.6], [0, 0.3, 0.6], np.eye(3), shading="gouraud"),
    "many points": lambda ax: ax.plot(*np.random.default_rng(0).random((2, 40_000)) / 3, ".")[0],
}


@pytest.mark.parametrize("animated", [True, False])
@pytest.mark.parametrize("make", AWKWARD.values(), ids=AWKWARD)
def test_what_cannot_be_painted_travels_as_a_png(page, make, animated):
    @explorer("An awkward artist.", [Slider("a", "a", "", 0, 1, 1, 0)], size=(3, 2))
    def awkward(fig):
        ax = fig.subplots()
        make(ax).set_animated(animated)
        ax.set(xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
        return lambda a: ""

    scene = Scene(awkward)
    assert '"png"' in as_json(Frames(scene).describe())
    assert mismatch(painted(page, scene), drawn(scene)) < TOLERANCE


def test_the_browser_keeps_a_bounded_number_of_frames(page):
    kept, has_first, has_last = page.evaluate("""async () => {
        const store = new Store(), backdrop = {id: 0, marks: []};
        const layers = [{marks: [{shapes: [["L".repeat(10000), []]]}]}];
        for (let n = 0; n < 1000; n++) {
            await store.add({frames: [{position: [n], layers}], backdrops: []}, backdrop);
        }
        return [store.entries.size, !!store.get([0]), !!store.get([999])];
    }""")
    assert 50 < kept < 100 and has_last and not has_first
