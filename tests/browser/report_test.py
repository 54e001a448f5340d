"""report.html of real builds, as a browser shows it. Usage: report_test.py ROADCUT"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

from chromium import Chromium

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
SKIPPED = 77
MARKUP = "<img src=x onerror=alert(1)><!--<script>&amp;\"'"
SIDE = 31

# For each colour that the map has in quantity, the mean place of its pixels, from 0 to 1.
COLOURS_ON_MAP = """(() => {
  // White is known beforehand, or its class would be named after whichever nearly white pixel comes first.
  const canvas = document.getElementById('map'), sums = new Map([['255,255,255', [0, 0, 0]]]);
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const pixels = copy.getImageData(0, 0, canvas.width, canvas.height).data;
  // Where smoothed lines cross, rounding shifts their colour a little.
  const isNear = (a, b) => a.split(',').every((value, i) => Math.abs(value - b[i]) <= 3);
  for (let i = 0; i < pixels.length / 4; ++i) {
    if (pixels[4 * i + 3] < 255) continue;
    const exact = pixels.slice(4 * i, 4 * i + 3);
    const colour = [...sums.keys()].find(known => isNear(known, exact)) ?? exact.join();
    const [count, x, y] = sums.get(colour) ?? [0, 0, 0];
    sums.set(colour, [count + 1, x + i % canvas.width / canvas.width, y + i / canvas.width / canvas.height]);
  }
  return Object.fromEntries([...sums].filter(([, [count]]) => count > 30)
                                     .map(([colour, [count, x, y]]) => [colour, [x / count, y / count]]));
})()"""
WHITE = "255,255,255"
LOSS = "255,77,61"

# The top left corner of what has the colour of the highest demand, from 0 to 1, or null.
FIRST_BUSIEST_PIXEL = """(() => {
  const canvas = document.getElementById('map'), {width, height} = canvas;
  const copy = new OffscreenCanvas(width, height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const i = new Uint32Array(copy.getImageData(0, 0, width, height).data.buffer).indexOf(0xff1fb8ff);
  return i < 0 ? null : [i % width / width, i / width / height];
})()"""


def two_towns(rows: int, far_road: bool) -> str:
    """Two grids of streets, one north of the other, joined by a single bridge at their eastern edge."""
    def node(row: int, column: int) -> int:
        return 1 + row * SIDE + column

    def way(number: int, nodes: list[int], tags: str = "") -> str:
        references = "".join(f'<nd ref="{node}"/>' for node in nodes)
        return f'<way id="{number}">{references}<tag k="highway" v="residential"/>{tags}</way>'

    lines = [f'<node id="{node(row, column)}" lat="{row / 1000}" lon="{10 + column / 1000}"/>'
             for row in range(2 * rows) for column in range(SIDE)]
    streets = [[node(row, column) for column in range(SIDE)] for row in range(2 * rows)]
    if far_road:
        # Its junctions are 4% of all.
        far = [node(0, 0), *range(9001, 9041)]
        lines += [f'<node id="{9000 + step}" lat="{-step / 200}" lon="10"/>' for step in range(1, 41)]
        streets += [far[step:step + 2] for step in range(40)]
    streets += [[node(first + row, column) for row in range(rows)] for first in (0, rows) for column in range(SIDE)]
    lines += [way(1 + number, nodes) for number, nodes in enumerate(streets)]
    bridge = [node(rows - 1, SIDE - 1), node(rows, SIDE - 1)]
    lines.append(way(4711, bridge, '<tag k="maxspeed" v="&lt;/script&gt;&lt;b&gt;"/>'))
    return '<osm version="0.6">\n' + "\n".join(lines) + "\n</osm>\n"


class ReportTest(unittest.TestCase):
    browser: Chromium
    first: Path
    second: Path
    with_trips: Path
    held_back: Path
    held_back_log: str
    accepted: Path
    shrunk: Path

    @classmethod
    def setUpClass(cls) -> None:
        work = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, work, ignore_errors=True)
        extract = work / f"{MARKUP}{'long' * 30}.osm"
        config = work / "regions.yaml"
        config.write_text(json.dumps({"regions": {"towns": {"extract": extract.name}}}))
        builds = []
        for rows in (15, 16):
            extract.write_text(two_towns(rows, far_road=rows == 16))
            subprocess.run([sys.argv[1], "build", config, "--quiet"], check=True, stdout=subprocess.DEVNULL)
            builds.append((work / "out/towns/car/current").resolve())
        cls.first, cls.second = builds
        log = work / f"{MARKUP}.csv"
        log.write_text("lat,lon\n0.029,10.029\n" + "".join(f"0.00{i % 5},10.00{i % 7}\n" for i in range(1, 70)))
        config.write_text(json.dumps({"regions": {"trips": {"extract": extract.name, "demand": log.name}}}))
        extract.write_text(two_towns(15, far_road=False))
        subprocess.run([sys.argv[1], "build", config, "--quiet"], check=True, stdout=subprocess.DEVNULL)
        cls.with_trips = (work / "out/trips/car/current").resolve()
        cls.lose_the_bridge(work, config, extract)
        cls.browser = Chromium(str(BROWSER), work / "browser")
        cls.addClassCleanup(cls.browser.close)

    @classmethod
    def lose_the_bridge(cls, work: Path, config: Path, extract: Path) -> None:
        """A night that loses a little, one that is held back, and the same one accepted."""
        def night(text: str, *options: str) -> str:
            extract.write_text(text)
            return subprocess.run([sys.argv[1], "build", config, *options], capture_output=True, text=True).stderr

        probe = {"name": MARKUP, "from": [0, 10], "to": [0.029, 10]}
        region = {"extract": extract.name, "gates": {"probes": [probe]}, "keep": 5}
        config.write_text(json.dumps({"regions": {"cut": region}}))
        store = work / "out/cut/car"
        night(two_towns(16, far_road=False))
        night(two_towns(15, far_road=False))
        cls.shrunk = (store / "current").resolve()
        without_bridge = re.sub('<way id="4711">.*', "", two_towns(15, far_road=False))
        cls.held_back_log = night(without_bridge)
        cls.held_back = Path(shutil.copytree(store / "held_back", work / "held_back"))
        night(without_bridge, "--accept-changes")
        cls.accepted = (store / "current").resolve()

    def tearDown(self) -> None:
        for trouble in ("Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening"):
            self.assertEqual(self.browser.events_named(trouble), [])

    def text(self, selector: str) -> str:
        return str(self.browser.evaluate(f"document.querySelector('{selector}').innerText"))

    def press(self, selector: str, key: str, code: int) -> None:
        self.browser.evaluate(f"document.querySelector('{selector}').focus()")
        for kind in ("keyDown", "keyUp"):
            self.browser.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code)

    def settled_picture(self) -> Any:
        return self.browser.evaluate("""new Promise(function wait(done) {
            const canvas = document.getElementById('map');
            canvas.style.transform ? setTimeout(wait, 20, done) : done(canvas.toDataURL());
        })""")

    def middle_of(self, selector: str) -> Any:
        return self.browser.evaluate(f"""(({{x, y, width, height}}) => ({{x: x + width / 2, y: y + height / 2}}))(
            document.querySelector('{selector}').getBoundingClientRect())""")

    def test_loads_nothing_but_itself_and_credits_the_map(self) -> None:
        self.browser.open(self.first / "report.html")
        addresses = [event["request"]["url"] for event in self.browser.events_named("Network.requestWillBeSent")]
        self.assertEqual([url for url in addresses if url != "data:,"], [(self.first / "report.html").as_uri()])
        self.assertIn("© OpenStreetMap contributors", self.text("#map-frame"))

    def test_shows_the_bridge_as_the_top_separator_between_two_colours(self) -> None:
        self.browser.open(self.first / "report.html", phone=True, width=700)
        self.press("#depth", "Home", 36)
        self.assertEqual(len(self.browser.evaluate(COLOURS_ON_MAP)), 1)

        self.press("#depth", "ArrowRight", 39)
        self.assertRegex(self.text("#depth-summary"), "^1 separator node, .* 2 cells")
        colours = self.browser.evaluate(COLOURS_ON_MAP)
        x, y = colours.pop(WHITE)
        self.assertGreater(x, 0.85)
        self.assertAlmostEqual(y, 0.5, delta=0.05)
        heights = sorted(y for _, y in colours.values())
        self.assertAlmostEqual(heights[0], 0.26, delta=0.05)
        self.assertAlmostEqual(heights[-1], 0.74, delta=0.05)

        self.press("#depth", "End", 35)
        self.assertGreater(len(self.browser.evaluate(COLOURS_ON_MAP)), 8)

    def test_zooms_and_moves_by_mouse_and_keys_and_returns_to_the_first_view(self) -> None:
        def mouse(kind: str, x: float, y: float) -> None:
            self.browser.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

        def click(selector: str) -> None:
            for kind in ("mousePressed", "mouseReleased"):
                mouse(kind, **self.middle_of(selector))

        self.browser.open(self.first / "report.html")
        pictures = [self.settled_picture()]
        click("#zoom-in")
        pictures.append(self.settled_picture())
        middle = self.middle_of("#map-frame")
        for kind, shift in (("mousePressed", 0), ("mouseMoved", 70), ("mouseReleased", 70)):
            mouse(kind, middle["x"] + shift, middle["y"])
        pictures.append(self.settled_picture())
        self.press("#map", "ArrowUp", 38)
        pictures.append(self.settled_picture())
        self.assertEqual(len(set(pictures)), 4)
        click("#zoom-reset")
        self.assertTrue(self.settled_picture() == pictures[0])

    def test_opens_on_the_towns_and_not_on_one_far_road_but_zooms_out_to_it(self) -> None:
        def height_of_towns() -> float:
            self.settled_picture()
            return float(self.browser.evaluate(COLOURS_ON_MAP)[WHITE][1])

        self.browser.open(self.second / "report.html", phone=True, width=700)
        self.assertAlmostEqual(height_of_towns(), 0.5, delta=0.1)
        for _ in range(4):
            self.press("#map", "-", 189)
        self.assertLess(height_of_towns(), 0.15)

    def test_fits_a_phone_and_zooms_with_two_fingers(self) -> None:
        self.browser.open(self.second / "report.html", width=320, height=640, phone=True)
        self.assertEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 320)

        # The status fills a phone's first screen.
        self.browser.evaluate("document.getElementById('map-frame').scrollIntoView()")
        scale = self.text("#scale")
        middle = self.middle_of("#map-frame")
        for kind, reach in (("touchStart", 15), ("touchMove", 45), ("touchMove", 80)):
            fingers = [{"x": middle["x"] + side * reach, "y": middle["y"], "id": 1 + side} for side in (-1, 1)]
            self.browser.call("Input.dispatchTouchEvent", type=kind, touchPoints=fingers)
        self.browser.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
        self.settled_picture()
        self.assertNotEqual(self.text("#scale"), scale)

    def test_shows_the_manifests_figures_beside_the_previous_builds(self) -> None:
        before, after = (json.loads((build / "manifest.json").read_text()) for build in (self.first, self.second))
        old, new = before["quality"]["triangles"], after["quality"]["triangles"]
        self.browser.open(self.first / "report.html")
        self.assertEqual(self.text("#triangles .figure"), f"{old:,}")
        self.assertNotIn("previously", self.text("#quality"))

        self.browser.open(self.second / "report.html")
        self.assertEqual(self.text("#triangles .figure"), f"{new:,}")
        self.assertEqual(self.text("#triangles .previous"), f"{100 * (new / old - 1):.1f}% higher, previously {old:,}")
        self.assertEqual(self.text("#search_arcs_max h3"), "Search arcs, max")
        self.assertRegex(self.text("#triangles .note"), "(?i)customiz")
        self.assertRegex(self.text("#stages"), r"(?s)Import\s+\d+\.\d+ s.*Order\s+\d+\.\d+ s")

    def test_shows_the_account_of_the_import(self) -> None:
        self.browser.open(self.first / "report.html")
        self.assertRegex(self.text("#account"), rf"Kept\s+{2 * 15 + 2 * SIDE + 1}\s")
        self.assertRegex(self.text("#account"), r"maxspeed\s+1\s+OSM ids: 4711")
        self.assertNotRegex(self.text("body"), r"undefined|NaN|null|\[object")

    def test_shows_the_trips_figures_beside_those_of_random_pairs_only_with_a_log(self) -> None:
        quality = json.loads((self.with_trips / "manifest.json").read_text())["quality"]
        self.browser.open(self.with_trips / "report.html")
        self.assertAlmostEqual(float(self.text("#demand_search_nodes_avg .figure")),
                               quality["demand_search_nodes_avg"], delta=0.051)
        self.assertIn("Random pairs: " + self.text("#search_nodes_avg .figure"), self.text("#demand_search_nodes_avg"))
        self.assertIn(f"{MARKUP}.csv", self.text("#demand-log"))
        self.browser.open(self.first / "report.html")
        self.assertNotRegex(self.text("body"), "(?i)trips")

    def test_shades_the_busy_corner_but_not_a_lone_place(self) -> None:
        self.browser.open(self.with_trips / "report.html", phone=True, width=700)
        x, y = self.browser.evaluate(FIRST_BUSIEST_PIXEL)
        self.assertTrue(x < 0.2 and y > 0.6, (x, y))
        self.assertTrue(all(column == 0 and row >= 2 for column, row, _ in self.browser.evaluate(
            "JSON.parse(document.getElementById('data').textContent).map.demand.squares")))
        self.browser.evaluate("document.getElementById('show-demand').click()")
        self.assertIsNone(self.browser.evaluate(FIRST_BUSIEST_PIXEL))

    def test_links_osm_ids_to_their_pages(self) -> None:
        self.browser.open(self.first / "report.html")
        links = self.browser.evaluate("[...document.querySelectorAll('#account a')].map(a => [a.innerText, a.href])")
        self.assertEqual(links, [["4711", "https://www.openstreetmap.org/way/4711"]])

    def test_opens_with_its_status_and_number_and_each_gates_verdict(self) -> None:
        self.browser.open(self.second / "report.html")
        self.assertRegex(self.text("main"), "^Published as build 000002\n+The gates compared it with build 000001")
        self.assertRegex(self.text("#gates"), r"Largest component\s+open")
        self.assertIn("roadcut diff 000001 000002", self.text("#changes-note"))

        self.browser.open(self.accepted / "report.html")
        self.assertEqual(self.text("#status-title"), "Published as build 000003")
        self.assertRegex(self.text("#gates"), r"^Largest component\s+accepted")

    def test_a_build_that_is_held_back_names_the_way_and_draws_it(self) -> None:
        self.browser.open(self.held_back / "report.html", phone=True, width=700)
        self.assertEqual(self.text("#status-title"), "Held back")
        self.assertRegex(self.text("#gates"), r"^Largest component\s+shut\s.*limit 10%.*\s+way 4711 is gone")
        self.assertIn(f"Probe '{MARKUP}'", self.text("#gates"))
        self.assertEqual(self.browser.evaluate("[...document.querySelectorAll('#changes a')].map(a => a.href)"),
                         ["https://www.openstreetmap.org/way/4711"])
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('img').length"), 0)
        self.assertNotRegex(self.text("body"), r"undefined|NaN|null|\[object")

        x, y = self.browser.evaluate(COLOURS_ON_MAP)[LOSS]
        self.assertGreater(x, 0.85)
        self.assertAlmostEqual(y, 0.5, delta=0.03)
        scale = self.text("#scale")
        self.browser.evaluate("document.querySelector('#changes button').click()")
        self.settled_picture()
        self.assertNotEqual(self.text("#scale"), scale)
        self.assertIn(LOSS, self.browser.evaluate(COLOURS_ON_MAP))

    def test_shows_no_loss_in_green(self) -> None:
        self.browser.open(self.shrunk / "report.html")
        self.assertRegex(self.text("#cch_arcs .previous"), "% lower")
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('.better').length"), 0)
        self.assertEqual(self.text("#graph-size .worse"), "62 nodes fewer than the previous build (6.3%).")

    def test_names_each_count_of_nodes_as_the_log_does(self) -> None:
        self.browser.open(self.held_back / "report.html")
        self.assertRegex(self.text("#graph-size"), "^930 nodes and .*; 465 nodes in the largest component")
        self.assertIn("nodes in the largest: 465", self.held_back_log)

    def test_keeps_markup_in_a_path_as_text(self) -> None:
        self.browser.open(self.first / "report.html")
        self.assertIn(MARKUP, self.text("#facts"))
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('img, b').length"), 0)


if __name__ == "__main__":
    if BROWSER is None:
        print("skipped: install the Debian package chromium")
        sys.exit(SKIPPED)
    unittest.main(argv=sys.argv[:1], verbosity=2)
