// The panel beside a map: the main chart or the chosen place's figures, and the legend.
const LEGEND_WIDTH = 190;
const CHART_WIDTHS = [300, 480];
const NARROW = 620;
const MOST_BARS = 40;

function addPanel(map, words) {
  const side = element("aside", map.getContainer().parentNode);
  const [chart, notice] = [element("section", side, "", "chart"), element("div", side, "", "notice")];
  const switcher = element("label", side, "", "every");
  const every = Object.assign(element("input", switcher), { type: "checkbox" });
  element("span", switcher, words.everyHaul);
  const legend = element("details", side, "", "legend");
  element("summary", legend, words.legend);
  switcher.hidden = true;
  return { side, chart, notice, switcher, every, legend, keys: element("div", legend, "", "keys") };
}

// The chart gets the width that the case leaves unused.
function sizePanel(map, bounds, { side, legend }) {
  const frame = side.parentNode, [low, high] = bounds.map((corner) => map.project(corner, 8));
  const unused = frame.clientWidth - 40 - frame.clientHeight * (high.x - low.x) / (low.y - high.y);
  const isNarrow = frame.clientWidth < NARROW;
  const isWide = !isNarrow && unused >= CHART_WIDTHS[0] && !frame.dataset.plain;
  if (isNarrow !== frame.classList.contains("narrow") || !side.style.width) legend.open = !isNarrow;
  frame.classList.toggle("narrow", isNarrow);
  frame.classList.toggle("wide", isWide);
  side.style.width = isNarrow ? "auto" : `${isWide ? Math.min(unused, CHART_WIDTHS[1]) : LEGEND_WIDTH}px`;
}

function fillLegend({ keys, notice }, legend) {
  keys.replaceChildren();
  for (const [kind, colour, text, hollow] of legend.filter(([kind]) => kind !== "notice")) {
    const line = element("div", keys);
    const swatch = element("i", line, "", kind === "flow" ? "arrow" : kind);
    swatch.style.borderColor = colour;
    if (!hollow) swatch.style.background = colour;
    element("span", line, text);
  }
  notice.textContent = legend.filter(([kind]) => kind === "notice").map((key) => key[2]).join(" ");
}

function addBars(parent, bars, choose) {
  const list = element("div", parent, "", "bars");
  const longest = Math.max(...bars.map((bar) => bar[2])) || 1;
  for (const [name, text, size, colour, point, tip] of bars.slice(0, MOST_BARS)) {
    const row = element("div", list, "", point ? "bar link" : "bar");
    element("span", row, name);
    row.title = tip || name;
    Object.assign(element("i", element("span", row)).style, { width: `${100 * size / longest}%`, background: colour });
    element("span", row, text);
    if (point) row.onclick = () => choose(point);
  }
}

function showChart({ chart }, title, bars, choose) {
  chart.replaceChildren();
  chart.className = "chart";
  if (!bars.length) return;
  element("b", chart, title);
  addBars(chart, bars, choose);
}

function showPlace({ chart }, tips, bars, choose, backWords) {
  chart.replaceChildren();
  chart.className = "chart chosen";
  element("button", chart, backWords).onclick = () => choose(null);
  for (const [name, ...lines] of tips.map((tip) => tip.split("\n"))) {
    element("b", chart, name);
    element("p", chart, lines.join("\n"));
  }
  addBars(chart, bars, choose);
}
