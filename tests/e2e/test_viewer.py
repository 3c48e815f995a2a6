"""`beepgrid view`, and its page in a real browser. The export is the judge of what is shown."""

import random
import re
from xml.etree import ElementTree

import pytest
from conftest import ROOT, SCENARIOS, beepgrid, export_of, plugin, result_of, wait_for

FIXTURE = ROOT / "tests" / "trace" / "version-1.trace"
DIRECTIONS = ["east", "north", "west", "south"]
SVG = "{http://www.w3.org/2000/svg}"
QUIET, BEEPS, GROWS, ALARM, TARGET = "#b4bcc7", "#0072b2", "#009e73", "#d55e00", "#cc79a7"
HOME, END, LEFT, RIGHT = "\ue011", "\ue010", "\ue012", "\ue014"
ENTER, SHIFT, CONTROL, ESCAPE = "\ue007", "\ue008", "\ue009", "\ue00c"
NAME_ALGORITHM = """const field = document.getElementById("algorithm");
field.value = arguments[0];
field.dispatchEvent(new Event("input", {bubbles: true}));"""


def page_of(folder, scenario, *arguments):
    """Runs a scenario, and returns its page and its trace."""
    page, trace = folder / "run.html", folder / "run.trace"
    beepgrid("run", scenario, "--mode", "packed", "--trace", trace, *arguments, code=None)
    beepgrid("view", trace, "-o", page)
    return page, trace


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    return page_of(tmp_path_factory.mktemp("tree"), SCENARIOS / "bfs-shrinking.yaml")


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    pytest.importorskip("selenium", reason="python3-selenium is not installed")
    import browser

    if not browser.is_installed():
        pytest.skip("chromium and chromium-driver are not installed")
    running = browser.Browser(tmp_path_factory.mktemp("downloads"))
    yield running
    running.driver.quit()


@pytest.fixture
def tab(chromium):
    yield chromium
    assert chromium.errors() == []


def saved_svg(tab):
    return ElementTree.fromstring(tab.download("save-svg", ".svg"))


def centres(svg, scale, side, colour=None):
    """Of the squares with this side in cells, from the westmost and southmost of them."""
    points = [
        (float(rect.get("x")) / scale, -float(rect.get("y")) / scale)
        for group in svg
        if colour in (None, group.get("stroke"))
        for rect in group.iter(f"{SVG}rect")
        if float(rect.get("width")) == float(rect.get("height")) == round(side * scale, 2)
    ]
    return anchored(points)


def anchored(points):
    west, south = min(x for x, _ in points), min(y for _, y in points)
    return sorted((round(x - west, 2), round(y - south, 2)) for x, y in points)


def assert_inspector_agrees(tab, node):
    def listed(items):
        return ", ".join(map(str, items)) or "none"

    def side(own):
        return f"{own} ({DIRECTIONS[(node['compass'] + node['chirality'] * own) % 4]})"

    wait_for(lambda: tab.text("node-title") == f"Node {node['id']}")
    shown = {
        name: value for table in ("frame", "view", "action") for name, value in tab.rows(table)
    }
    assert shown["at"] == f"{node['x']}, {node['y']}"
    assert shown["chirality"] == str(node["chirality"])
    assert shown["edges"] == listed(map(side, node["edges"]))
    assert shown["heard"] == listed(node["heard"])
    assert shown["outcome"] == node.get("outcome", "none")
    assert shown["born"] == ("yes" if "born" in node else "no")
    assert shown["coins"] == f"{node['coins']:08b}"
    assert shown["sets"] == " ".join(map(str, node["sets"]))
    assert shown["beeps"] == listed(node["beeps"])
    kind, own = next(iter(node.get("op", {"none": None}).items()))
    assert shown["operation"].startswith(kind if own is None else f"{kind} {side(own)}")
    assert {name: int(value) for name, value in tab.rows("state")} == node["state"]


def test_the_page_is_one_file_that_loads_nothing(tree):
    text = tree[0].read_text()
    assert "default-src 'none'" in text
    assert not re.search(r"<[^>]*\b(src|href)=", text)


def test_bad_requests_are_refused_and_leave_the_old_page(tree, tmp_path):
    page, trace = tmp_path / "page.html", tree[1]
    page.write_text("old")
    damaged = tmp_path / "damaged.trace"
    damaged.write_bytes(trace.read_bytes()[:-9] + b"123456789")
    for arguments, complaint in [
        ([trace, "--rounds", "9-3"], "ends before it begins"),
        ([trace, "--rounds", "x"], "whole number"),
        ([trace, "--rounds", "9000-"], "the trace ends after round"),
        (["--rounds", "1-2"], "needs a trace"),
        ([SCENARIOS / "pasc.yaml"], "not a trace"),
        ([damaged], "checksum"),
        ([page], "would replace the trace"),
    ]:
        assert complaint in beepgrid("view", *arguments, "-o", page, code=2).stderr
    assert page.read_text() == "old"
    assert "-o FILE.html" in beepgrid("view", trace, code=2).stderr
    assert "No space left" in beepgrid("view", trace, "-o", "/dev/full", code=3).stderr


def test_a_run_past_the_limit_asks_for_a_range_that_fits(scenario, tmp_path):
    page, trace = tmp_path / "page.html", tmp_path / "long.trace"
    long = scenario(algorithm="script", shape={"path": "E1"}, script=[[]] * 100_001)
    beepgrid("run", long, "--mode", "packed", "--max-rounds", 200_000, "--trace", trace)
    assert "--rounds 1-100000" in beepgrid("view", trace, "-o", page, code=2).stderr
    assert not page.exists()
    beepgrid("view", trace, "-o", page, "--rounds", "1-100000")


def test_buttons_keys_and_the_timeline_move_through_the_run(tab, tree):
    _, *rounds, last = export_of(tree[1])
    tab.open(tree[0])
    assert (tab.round(), tab.text("last-round")) == ("1", f"of {len(rounds)}")
    tab.click("step")
    tab.press(RIGHT, RIGHT, LEFT)
    assert tab.round() == "3"
    tab.press("]")
    assert int(tab.round()) == last["result"]["phases"]["preprocessing"] + 1
    tab.press(HOME)
    tab.press(RIGHT, holding=SHIFT)
    assert int(tab.round()) == next(
        r["round"] for r in rounds if any("op" in n for n in r["nodes"])
    )
    tab.click("timeline")
    assert abs(int(tab.round()) - 1 - len(rounds) / 2) <= 1
    tab.click("round")
    tab.press("17", ENTER)
    wait_for(lambda: tab.address().get("round") == "17")

    tab.press(" ")
    wait_for(lambda: int(tab.round()) > 17)
    tab.click("play")
    wait_for(lambda: tab.address()["round"] == tab.round() != "17")
    assert tab.find("play").get_attribute("aria-pressed") == "false"
    tab.press("...", " ")
    wait_for(lambda: tab.round() == "end")
    assert (tab.text("now"), tab.text("banner")) == ("1 node", f"ok after {len(rounds)} rounds")


def test_pan_and_zoom_end_up_in_the_link(tab, tree):
    def view_becomes(*expected):
        wait_for(
            lambda: (
                [float(part) for part in tab.address()["view"].split("_")]
                == pytest.approx(expected, abs=0.06)
            )
        )

    tab.open(tree[0], "round=5&view=0_0_20")
    tab.drag((0, 0), (100, 40))
    view_becomes(-5, -2, 20)
    tab.press("+")
    view_becomes(-5, -2, 30)
    tab.scroll(300, 0, 347)  # halves the scale about (5, -2)
    view_becomes(-15, -2, 15)


@pytest.mark.parametrize("name", ["script-beep-and-move", "line-doubling", "shape-reduction"])
def test_the_picture_and_the_inspector_agree_with_the_export(tab, tmp_path, name):
    page, trace = page_of(tmp_path, SCENARIOS / f"{name}.yaml")
    _, *rounds, last = export_of(trace)
    moving = [line for line in rounds if any("op" in node for node in line["nodes"])]
    tab.open(page)
    for line in [rounds[-1], rounds[0], moving[len(moving) // 2]]:
        node = max(line["nodes"], key=lambda node: ("op" in node, node["id"]))
        tab.follow(f"round={line['round']}&node={node['id']}")
        assert_inspector_agrees(tab, node)
    tab.follow("round=end&view=0_0_5")
    assert centres(saved_svg(tab), 5, 0.72) == anchored(last["result"]["final"]["nodes"])


def test_seeking_across_key_frames_and_a_range(tab, scenario, tmp_path):
    rounds = [[] for _ in range(2400)]
    for r in range(99, 2400, 100):
        rounds[r] = [{"node": 0, "op": {"absorb": 0} if r % 300 == 299 else {"grow": 0}}]
    file = scenario(algorithm="script", shape={"path": "N1"}, script=rounds)
    page, trace = page_of(tmp_path, file, "--max-rounds", 5000)
    lines = export_of(trace)
    tab.open(page)
    for number in [2200, 200, 1601, 1000, 1001]:
        node = lines[number]["nodes"][-1]
        tab.follow(f"round={number}&node={node['id']}")
        wait_for(lambda number=number: tab.round() == str(number))
        assert_inspector_agrees(tab, node)

    beepgrid("view", trace, "-o", page, "--rounds", "1400-1650")
    node = lines[1650]["nodes"][-1]
    tab.open(page, f"node={node['id']}")
    assert (tab.round(), tab.text("node-details")) == ("1400", "It is not born yet.")
    tab.press(END)
    assert (tab.round(), tab.text("verdict")) == ("1650", "ok")
    assert_inspector_agrees(tab, node)


def test_a_click_inspects_a_node_and_a_field_colours_them_all(tab, tree):
    line = export_of(tree[1])[-20]
    node, other = line["nodes"][0], line["nodes"][1]
    tab.open(tree[0], f"round={line['round']}&view={node['x']}_{node['y']}_30")
    tab.point(0, 0).click().perform()
    assert_inspector_agrees(tab, node)
    tab.driver.find_element("css selector", "tr[data-go='state.turn']").click()
    tab.settle()
    turns = sorted({each["state"]["turn"] for each in line["nodes"]})
    assert tab.text("legend").split() == list(map(str, turns))
    colours = [QUIET, "#0072b2", "#e69f00", "#009e73"]
    for each in line["nodes"][:6]:
        place = (30 * (each["x"] - node["x"]), 30 * (each["y"] - node["y"]))
        assert tab.colour_at(*place) == colours[each["state"]["turn"]]
    tab.press("n")
    assert_inspector_agrees(tab, other)
    tab.press(ESCAPE)
    assert not tab.find("inspector").is_displayed()


def test_hovering_finds_the_circuits_that_the_model_found(tab, scenario, tmp_path):
    chance = random.Random(3)
    actions = [
        {"node": u, "sets": chance.choices(range(5), k=8), "beeps": [0] * (u % 4 == 0)}
        for u in range(9)
    ]
    shape = {"grid": "###\n###\n###\n"}
    file = scenario(algorithm="script", frames="random", shape=shape, script=[actions])
    page, trace = page_of(tmp_path, file)
    _, first, last = export_of(trace)
    tab.open(page, "view=1_1_160")
    seen = set()
    for node, after in zip(first["nodes"], last["nodes"], strict=True):
        pin = node["id"] % 8
        direction = (node["compass"] + node["chirality"] * (pin // 2)) % 4
        dx, dy = [(1, 0), (0, 1), (-1, 0), (0, -1)][direction]
        left = 0.15 * node["chirality"] * (1 if pin % 2 else -1)
        place = (node["x"] - 1 + 0.36 * dx - left * dy, node["y"] - 1 + 0.36 * dy + left * dx)
        tab.point(160 * place[0], 160 * place[1]).perform()
        tab.settle()
        senders = re.fullmatch(r"A circuit of .*, with (\d+) senders?", tab.text("hint"))
        beeps = node["sets"][pin] in after["heard"]
        assert (senders[1] != "0") == beeps
        seen.add(beeps)
    assert seen == {True, False}


def test_hovering_lights_the_far_end_of_a_circuit(tab, tmp_path):
    page, _ = page_of(tmp_path, SCENARIOS / "script-beep-and-move.yaml")
    tab.open(page, "view=1_0_200")
    lit, silent = (100, -30), (100, 30)
    assert tab.colour_at(*lit) == BEEPS
    dim = tab.colour_at(*silent)
    tab.point(-100, 30).perform()
    tab.settle()
    assert tab.text("hint") == "A circuit of 3 partition sets, with 0 senders"
    assert tab.colour_at(*silent) == "#e69f00" != dim
    assert tab.colour_at(*lit) != BEEPS
    assert any(group.get("stroke") == TARGET for group in saved_svg(tab))


def test_growth_is_animated_at_constant_speed(tab, scenario, tmp_path):
    script = [[{"node": 0, "op": {"grow": 0}}, {"node": 1, "op": {"grow": 0}}]]
    page, _ = page_of(tmp_path, scenario(algorithm="script", shape={"path": "E2"}, script=script))
    tab.open(page, "view=2_0_100&circuits=off")
    tab.press(",,")
    tab.driver.execute_script(
        """const picture = document.getElementById("picture").getContext("2d");
        const play = document.getElementById("play");
        const reached = () => picture.getImageData(
            picture.canvas.width / 2 + 80, picture.canvas.height / 2 + 20, 1, 1).data[3];
        const watch = () => reached() ? play.click() : requestAnimationFrame(watch);
        play.click();
        watch();"""
    )
    wait_for(lambda: tab.address().get("round"))
    wait_for(lambda: tab.find("play").get_attribute("aria-pressed") == "false")
    xs = [x for x, _ in centres(saved_svg(tab), 100, 0.72)]
    time = xs[1]
    assert 0 < time < 1
    assert xs == pytest.approx([0, time, 1 + time, 1 + 2 * time, 2 + 2 * time], abs=0.03)


def test_a_collision_is_shown_when_and_where_it_happens(tab, scenario, tmp_path):
    # The tips of a U grow towards each other across one free cell, and meet half-way.
    script = [[{"node": 0, "op": {"grow": 0}}, {"node": 6, "op": {"grow": 2}}]]
    file = scenario(algorithm="script", shape={"path": "S2 E2 N2"}, script=script)
    page, trace = page_of(tmp_path, file)
    collision = export_of(trace)[-1]["result"]["collision"]
    x, y = collision["place"]
    tab.open(page, f"view={x}_{y}_100&circuits=off")
    assert tab.colour_at(-30, 20) != GROWS
    tab.click("verdict")
    assert "the child of node 0 and the child of node 6" in tab.text("banner")
    assert f"at t = {collision['time']:g}" in tab.text("banner") and collision["time"] == 0.5
    assert tab.colour_at(0, 0) == ALARM
    svg = saved_svg(tab)
    assert centres(svg, 100, 1, ALARM) == [(0, 0), (1, 0)]
    assert [x for x, y in centres(svg, 100, 0.72) if y == 2] == [0, 0.5, 1.5, 2]


def test_faults_are_marked_and_listed(tab, tmp_path):
    page = tmp_path / "page.html"
    beepgrid("view", FIXTURE, "-o", page)
    line, fault = next(
        (line, fault)
        for line in export_of(FIXTURE)
        for fault in line.get("faults", [])
        if "node" in fault
    )
    node = next(node for node in line["nodes"] if node["id"] == fault["node"])
    tab.open(page, f"round={line['round']}&node={node['id']}&view={node['x']}_{node['y']}_100")
    assert tab.colour_at(36, 33) == ALARM
    entry = [f"round {line['round']}", f"fault: {fault['kind']} ({fault['detail']})"]
    assert entry in tab.rows("log")
    mark = tab.driver.execute_script(
        """const left = document.getElementById("cursor").getBoundingClientRect().left + 1;
        const track = document.getElementById("track");
        return [...track.getContext("2d").getImageData(
            left - track.getBoundingClientRect().left, 9, 1, 1).data]"""
    )
    assert mark == pytest.approx([*bytes.fromhex(ALARM[1:]), 255], abs=2)


def test_names_and_log_lines_stay_text(tab, tmp_path):
    algorithm = plugin("markup_everywhere")
    page, trace = page_of(tmp_path, SCENARIOS / "pasc.yaml", "--algorithm", algorithm)
    logged = [line["logs"][0]["text"] for line in export_of(trace)[1:-1]]
    tab.open(page, "node=0&colour=phase")
    assert tab.text("title") == '<b>"bold"</b>'
    assert tab.text("legend") == "<i>main</i>"
    assert [text for _, text in tab.rows("log")] == logged and logged[2].startswith("</script>")
    assert tab.driver.find_elements("css selector", "img, b") == []
    tab.driver.find_elements("css selector", "table.log tr")[2].click()
    wait_for(lambda: tab.round() == "3")


def test_a_cut_off_trace_plays_up_to_the_cut(tab, tree, tmp_path):
    page, cut = tmp_path / "page.html", tmp_path / "cut.trace"
    cut.write_bytes(tree[1].read_bytes()[:-2000])
    assert "cut off" in beepgrid("view", cut, "-o", page).stderr
    tab.open(page, "round=end&node=0")
    last_whole = export_of(cut)[-2]["round"]
    assert tab.text("banner") == f"The trace is cut off after round {last_whole}."
    assert tab.text("verdict") == "cut off"


def test_dark_mode_changes_the_picture_but_not_the_saved_svg(tab, tree):
    node = export_of(tree[1])[-1]["nodes"][0]
    tab.open(tree[0], f"round=end&view={node['x']}_{node['y']}_20")
    light, svg = tab.colour_at(0, 0), tab.download("save-svg", ".svg")
    tab.press("t")
    assert tab.colour_at(0, 0) not in (light, None)
    assert tab.download("save-svg", ".svg") == svg


def test_a_drawing_is_saved_as_a_scenario_that_runs(tab, scenario, tmp_path):
    page = tmp_path / "draw.html"
    beepgrid("view", "-o", page)
    tab.open(page)
    assert not tab.find("save-scenario").is_enabled()
    tab.drag((0, 0), (160, 0), (160, 40), (0, 40))  # a hairpin, 40 pixels to the cell
    assert tab.text("sketch-facts") == "10 nodes, 4 turning points, a tree"
    tab.drag((0, 20))
    assert tab.find("algorithm").get_property("value") == "shape-reduction"
    tab.press("z", holding=CONTROL)
    tab.point(80, 0).context_click().perform()
    tab.settle()
    assert "not connected" in tab.text("sketch-problem")
    assert not tab.find("save-scenario").is_enabled()
    tab.click("undo")
    tab.click("layer-target")
    tab.drag((0, -120), (80, -120), (80, -80), (0, -80))
    result = result_of(scenario(tab.download("save-scenario", ".yaml")), "--mode", "packed")
    assert (result["algorithm"], result["n"], result["k"]) == ("target-tree", 10, 4)
    assert len(result["final"]["nodes"]) == 6


def test_the_editor_offers_every_algorithm_and_refuses_what_run_would(tab, scenario, tmp_path):
    page = tmp_path / "draw.html"
    beepgrid("view", "-o", page)
    tab.open(page)
    listed = beepgrid("list").stdout.partition("\n\n")[0]
    shipped = set(re.findall(r"^  (\S+)", listed, re.MULTILINE)) - {"script"}
    offered = "return [...document.getElementById('algorithms').options].map(each => each.value)"
    assert set(tab.driver.execute_script(offered)) == shipped

    def compare(**keys):
        for name in sorted(shipped):
            tab.driver.execute_script(NAME_ALGORITHM, name)
            tab.settle()
            path = scenario(algorithm=name, max_rounds=1, **keys)
            loads = beepgrid("run", path, "--mode", "packed", code=None).returncode != 2
            assert tab.find("save-scenario").is_enabled() == loads, (name, keys)

    tab.drag((0, 0), (40, 0), (40, 40), (0, 40))
    compare(shape={"path": "E S W"})
    tab.drag((0, 20))
    compare(shape={"grid": ["##", "##"]})
    tab.click("undo")
    tab.click("layer-target")
    tab.drag((0, -120), (40, -120), (40, -80), (0, -80))
    compare(shape={"path": "E S W"}, target={"path": "E S W"})


def test_a_round_of_a_run_can_be_edited(tab, tree, scenario):
    line = export_of(tree[1])[-30]
    tip = max(line["nodes"], key=lambda node: node["x"])
    tab.open(tree[0], f"round={line['round']}&view={tip['x']}_{tip['y']}_40")
    tab.press("d")
    tab.drag((0, 0), (80, 0))
    result = result_of(scenario(tab.download("save-scenario", ".yaml")), "--mode", "packed")
    assert (result["algorithm"], result["n"]) == ("bfs-shrinking", len(line["nodes"]) + 2)
    tab.click("draw")
    assert tab.round() == str(line["round"])
