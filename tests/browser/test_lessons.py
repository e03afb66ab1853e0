import re

import nbformat
import pytest

from tools.course import LESSONS, SOLUTIONS

pytestmark = pytest.mark.browser

PIXELS = """image => {
    const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight);
    canvas.getContext("2d").drawImage(image, 0, 0);
    const data = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    return data.reduce((hash, byte) => (31 * hash + byte) % 1000000007, 0);
}"""
PROSE = """() => [...document.querySelectorAll(".jp-MarkdownOutput")].map(cell => {
    const copy = cell.cloneNode(true);
    copy.querySelectorAll("mjx-container, code").forEach(node => node.remove());
    return copy.textContent;
}).join(" ")"""


def explorer_cells(path):
    cells = nbformat.read(path, 4).cells
    return [i for i, cell in enumerate(cells) if cell.source.startswith("explore.")]


def assert_mathematics_is_rendered(page):
    page.wait_for_function(f"!({PROSE})().includes('$')", timeout=30_000, polling=250)
    assert not re.search(r"\\[a-zA-Z]+|\*\*", page.evaluate(PROSE))
    # MathJax shows a syntax error as merror, and an unknown command in red.
    assert page.locator("mjx-merror, mjx-container [style*='color: red']").count() == 0
    assert page.locator("mjx-container").count() > 0


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_before_and_after_running(lab, path):
    lab.open(path.name)
    page, cells = lab.page, explorer_cells(path)
    assert_mathematics_is_rendered(page)
    for cell in cells:
        page.locator(".jp-Cell").nth(cell).locator(".jp-RenderedImage img").wait_for()
    assert "Error displaying widget" not in page.locator(".jp-Notebook").inner_text()

    lab.run_all()
    for number, cell in enumerate(cells):
        explorer = lab.explorers().nth(number)
        explorer.locator("img").wait_for()
        page.wait_for_function(
            "i => i.naturalWidth > 0", arg=explorer.locator("img").element_handle()
        )
        before = explorer.locator("img").evaluate(PIXELS)
        menu = explorer.locator("select").last
        if menu.count():
            options = menu.locator("option").count()
            other = (menu.evaluate("menu => menu.selectedIndex") + 1) % options
            lab.wait_for_new_picture(
                explorer, "change", lambda m=menu, i=other: m.select_option(index=i)
            )
        else:
            lab.move(explorer, "", "ArrowRight")
        assert explorer.locator("img").evaluate(PIXELS) != before
        assert page.locator(".jp-Cell").nth(cell).locator(".jp-OutputArea img").count() == 1
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    assert page.locator(".vemlab-explorer [role=alert]").count() == 0


@pytest.mark.parametrize("path", SOLUTIONS, ids=lambda path: path.stem)
def test_the_solutions_mathematics(lab, path):
    lab.open(f"solutions/{path.name}")
    assert_mathematics_is_rendered(lab.page)


def test_the_threshold_changes_the_one_picture(lab):
    lab.open("10_test_2.ipynb")
    lab.run_all()
    explorer = lab.explorers()
    image = explorer.locator("img")
    element = image.element_handle()
    lab.page.wait_for_function("image => image.naturalWidth > 0", arg=element)
    seen = {image.evaluate(PIXELS)}
    for share in (0.2, 1, 0):
        lab.drag(explorer, "threshold", share)
        seen.add(image.evaluate(PIXELS))
    assert len(seen) == 4
    assert lab.page.locator(".jp-OutputArea", has=explorer).locator("img").count() == 1
    assert element.evaluate("image => image.isConnected")  # updated in place, not replaced

    explorer.get_by_label("strategy").select_option("Dörfler")
    assert "marks no cell" in explorer.get_by_role("alert").inner_text()


def test_play_replays_the_run(lab):
    lab.open("00_start_here.ipynb")
    lab.run_all()
    explorer = lab.explorers().last
    readout = explorer.locator(".widget-slider", has_text="step").locator(".widget-readout")
    last = readout.inner_text()
    explorer.locator(".widget-play button").first.click()
    for step in ("1", last):
        readout.filter(has_text=re.compile(f"^{step}$")).wait_for()
    assert int(last) > 3


def test_an_interrupt_leaves_the_notebook_usable(lab):
    lab.open("12_your_own_tank.ipynb")
    lab.command("notebook:insert-cell-above")
    cell = lab.page.locator(".jp-Cell").first

    def run(source):
        cell.locator(".cm-content").fill(source)
        lab.page.keyboard.press("Control+Enter")

    run(
        "import os, sys, vemlab as vl; os.environ['VEMLAB_PROGRESS'] = '1'; "
        "vl.adapt(vl.notched_tank().mesh(), threshold=1, max_dofs=10**6)"
    )
    cell.get_by_text("max_dofs = 1,000,000").wait_for()
    lab.command("notebook:interrupt-kernel")
    cell.get_by_text("KeyboardInterrupt").first.wait_for()
    run("print('first N:', sys.last_value.history[0].n_dofs)")
    assert (
        cell.locator(".jp-OutputArea").get_by_text("first N:").inner_text().strip() == "first N: 38"
    )


def test_a_run_of_one_step_and_back(lab):
    lab.open("11_beyond_the_paper.ipynb")
    lab.run_all()
    explorer = lab.explorers().last
    readout = explorer.locator(".widget-slider", has_text="step").locator(".widget-readout")
    for label, value, last in [("mode", "3", "[1-9]"), ("k", "2", "0"), ("k", "1", "[1-9]")]:
        menu = explorer.get_by_label(label, exact=True)
        lab.wait_for_new_picture(explorer, "change", lambda m=menu, v=value: m.select_option(v))
        assert re.match(last, readout.inner_text())
