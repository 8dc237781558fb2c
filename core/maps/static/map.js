// Draws the scenes of scene.py with Leaflet alone.
const MOST_SVG_SHAPES = 1000;
// With more flows than this a map opens as catchments, until it is zoomed in by so much.
const CROWD = 150;
const HAULS_ZOOM = 0.95;
const HUB_COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#E69F00", "#999933", "#AA4499"];

// A ring is a first point and then steps, in hundredths of a degree.
function drawCountries(map, rings, bounds) {
  const around = L.latLngBounds(bounds).pad(2);
  const outlines = rings.map((steps) => {
    const points = [];
    for (let at = 0, lat = 0, lon = 0; at < steps.length; at += 2) {
      points.push([(lat += steps[at]) / 100, (lon += steps[at + 1]) / 100]);
    }
    return [points];
  }).filter(([points]) => around.intersects(points));
  const look = { color: GREY, weight: 1, opacity: 0.35, fillOpacity: 0.04, interactive: false, className: "countries" };
  if (outlines.length) L.polygon(outlines, look).addTo(map);
}

function drawProvinces(map, { features }) {
  const look = { color: GREY, weight: 1, opacity: 0.7, fillOpacity: 0.07, className: "province" };
  return Object.fromEntries(features.map(({ properties, geometry }) => {
    const points = L.GeoJSON.coordsToLatLngs(geometry.coordinates, geometry.type === "Polygon" ? 1 : 2);
    return [properties.name, L.polygon(points, look).addTo(map)];
  }));
}

function addControls(map, words, tiles) {
  const zoom = L.control.zoom({ zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut }).addTo(map);
  if (document.fullscreenEnabled) {
    const button = Object.assign(element("a", zoom.getContainer(), "", "full-screen"), { href: "#", title: words.fullScreen, role: "button" });
    L.DomEvent.on(button, "click", (event) => {
      L.DomEvent.stop(event);
      document.fullscreenElement ? document.exitFullscreen() : map.getContainer().parentNode.requestFullscreen();
    });
  }
  L.control.attribution({ prefix: false, position: "bottomleft" }).addAttribution(words.credit).addTo(map);
  // A page opened from a file sends no Referer, without which OpenStreetMap serves no tiles.
  if (tiles.url && (location.protocol !== "file:" || !tiles.needsReferer)) {
    const streets = L.tileLayer(tiles.url, { attribution: tiles.credit, opacity: 0.7, referrerPolicy: "origin" });
    L.control.layers({}, { [words.streets]: streets }, { collapsed: false, position: "topright" }).addTo(map);
  }
}

// An outline is given whole, or as an address, so that a browser fetches it only once.
const loaded = (source) => typeof source === "string" ? fetch(source).then((answer) => answer.json()) : source;

function drawBase(map, { bounds, words, tiles, towns, scale }, outlines) {
  const frame = map.getContainer().parentNode;
  frame.classList.add("frame");
  const labels = map.createPane("labels");
  labels.style.zIndex = 450;
  map.createPane("plan").style.zIndex = 420;
  addControls(map, words, tiles);
  const renderers = { svg: L.svg({ pane: "plan" }), canvas: L.canvas({ pane: "plan", tolerance: 2 }) };
  const parts = map.haulplan = { words, towns, labels, renderers, panel: addPanel(map, words), markers: [], arrows: [], redraw() {} };
  parts.ready = Promise.all(outlines.map(loaded)).then(([provinces, countries]) => {
    drawCountries(map, countries[scale], bounds);
    parts.provinces = drawProvinces(map, provinces);
  });
  map.on("moveend", () => parts.redraw(true));
  map.on("zoomstart", () => labels.replaceChildren());
  map.on("click", () => parts.chosen && choose(map, null));
  parts.panel.every.onchange = () => parts.redraw();

  // Leaflet takes the focus as the button goes down; a page that scrolled then would lose the click.
  map.getContainer().focus = function () { HTMLElement.prototype.focus.call(this, { preventScroll: true }); };

  // The wheel scrolls the page past the map until the map is clicked or focused.
  map.scrollWheelZoom.disable();
  map.on("focus click", () => map.scrollWheelZoom.enable());
  map.on("blur mouseout", () => map.scrollWheelZoom.disable());

  // The frame gets its size late, so the view follows it until the user moves the map.
  let moved = false, fitting = false;
  map.on("dragstart zoomstart keydown", () => { moved ||= !fitting; });
  parts.fit = () => {
    fitting = true;
    sizePanel(map, bounds, parts.panel);
    map.invalidateSize({ animate: false });
    if (map.getSize().x && map.getSize().y) {
      parts.wholeZoom = map.getBoundsZoom(bounds);
      if (!moved) map.fitBounds(bounds, { animate: false });
    }
    fitting = false;
  };
  parts.fit();
  const observer = new ResizeObserver(() => requestAnimationFrame(parts.fit));
  [frame, map.getContainer()].forEach((box) => observer.observe(box));
}

function choose(map, point) {
  map.haulplan.chosen = point && `${point}`;
  map.haulplan.redraw();
}

// Each of the many places goes to the hub that it sends most to, or gets most from.
function catchmentsOf(map, markers, flows) {
  const kind = markers.some((marker) => marker.shape === "circle") ? "circle" : "square";
  const members = new Map(markers.filter((marker) => marker.shape === kind).map((marker) => [marker.key, marker]));
  const hubs = new Map(markers.filter((marker) => marker.shape !== kind).map((marker) => [marker.key, marker]));
  // A depot often stands at a source, and what leaves that point is then the depot's.
  const hubOf = new Map([...hubs].filter(([, hub]) => hub.shape === "diamond" && !hub.hollow)), others = [];
  const depots = new Set(hubOf.keys());
  for (const flow of flows) {
    const [member, hub] = kind === "circle" ? [flow.from, flow.to] : [flow.to, flow.from];
    if (!members.has(member) || depots.has(member) || flow.dashed) others.push(flow);
    else if (!hubOf.has(member) && hubs.has(hub)) hubOf.set(member, hubs.get(hub));
  }
  const parts = map.haulplan, signature = [...members.keys()].join(" ");
  if (parts.cells?.signature !== signature) {
    parts.cells = { signature, rings: cellsAround([...members.values()].map((marker) => marker.point)) };
  }
  const areas = new Map();
  [...members.keys()].forEach((key, at) => {
    const hub = hubOf.get(key);
    if (hub) areas.set(hub, [...(areas.get(hub) || []), [parts.cells.rings[at]]]);
  });
  // Where most go through depots, those who haul directly stay grey.
  const hasDepots = [...hubOf.values()].filter((hub) => depots.has(hub.key)).length > hubOf.size / 2;
  if ([...members.values()].every((member) => member.colour === GREY || member.shape !== "circle")) {
    tint([...areas.keys()].filter((hub) => !hasDepots || depots.has(hub.key)), parts.tints ||= new Map());
  }
  return { areas, others };
}

// Hubs without colours of their own take the one that is farthest from its nearest use, and keep it.
function tint(hubs, tints) {
  for (const hub of hubs) {
    if (!tints.has(hub.key)) {
      const away = HUB_COLOURS.map(() => Infinity);
      for (const [[lat, lon], at] of tints.values()) away[at] = Math.min(away[at], Math.hypot(lat - hub.point[0], 0.6 * (lon - hub.point[1])));
      tints.set(hub.key, [hub.point, away.indexOf(Math.max(...away))]);
    }
    hub.tint = HUB_COLOURS[tints.get(hub.key)[1]];
  }
}

function arrowShapes(flows, look) {
  // The more arrows, the finer each, so that the large ones still stand out.
  const [thinnest, widest] = flows.length > 800 ? [0.4, 4.5] : flows.length > CROWD ? [0.8, 5] : [1.1, 11];
  const onLane = new Map();
  return flows.map(({ origin, target, from, to, weight, colour, tip, faint, dashed }) => {
    const earlier = onLane.get(`${from} ${to}`) || 0;
    onLane.set(`${from} ${to}`, earlier + 1);
    const width = thinnest + widest * weight * look.scale, pale = look.faint ?? faint;
    const outline = (start, end) => arrow(start, end, width, Math.ceil(earlier / 2) * (earlier % 2 ? 1 : -1), dashed);
    // The unseen stroke makes a thin flow easy to point at.
    const solid = { renderer: look.renderer, width, fillColor: colour, fillOpacity: pale ? 0.3 : 0.85, stroke: !look.onCanvas, opacity: 0, weight: 5, className: "flow" };
    const dashes = { stroke: true, color: colour, opacity: pale ? 0.5 : 0.9, weight: (pale ? 0.5 : 1.5) + width / 2, dashArray: "9 6", lineCap: "butt", className: "flow dashed" };
    return withTip(pixelShape([origin, target], outline, dashed ? { ...solid, ...dashes } : solid), tip);
  });
}

function markerShape({ point, shape, colour, tint, tip, size, hollow }, renderer, { tinted, dimmed }) {
  const look = {
    renderer, fillColor: (tinted && shape !== "triangle" && tint) || colour, fillOpacity: hollow ? 0 : dimmed ? 0.3 : 1, opacity: dimmed ? 0.3 : 1,
    color: hollow ? colour : "#fff", weight: hollow ? Math.min(1.5, size / 2) : Math.min(1, size / 4), className: `place ${shape}`,
  };
  return withTip(pixelShape([point], (centre) => symbol(centre, shape, size), look), tip);
}

function fillScene(map, group, scene) {
  const parts = map.haulplan, { panel, words } = parts, frame = panel.side.parentNode;
  const flows = scene.flows.map(([origin, target, weight, colour, tip, faint, dashed]) =>
    ({ origin, target, from: `${origin}`, to: `${target}`, weight, colour, tip, faint, dashed }));
  const markers = scene.markers.map(([point, shape, colour, tip, size, hollow, label]) =>
    ({ point, key: `${point}`, shape, colour, tip, size, hollow, label, minor: shape === "circle" || (hollow && (shape !== "diamond" || colour === GREY)) }));
  const catchments = scene.hasHubs && flows.length > CROWD && catchmentsOf(map, markers, flows);
  const pick = (point) => choose(map, point);
  const pickable = (layer, point) => !flows.length ? layer :
    layer.on("click", (event) => { L.DomEvent.stopPropagation(event); pick(point); });
  if (!markers.some((marker) => marker.key === parts.chosen)) parts.chosen = null;
  panel.switcher.hidden = !catchments;
  if (Boolean(frame.dataset.plain) !== !scene.bars.length) {
    frame.dataset.plain = scene.bars.length ? "" : "yes";
    parts.fit();
  }
  let drawn;

  function draw(asAreas) {
    const { chosen } = parts;
    const shown = chosen ? flows.filter((flow) => flow.from === chosen || flow.to === chosen) : asAreas ? catchments.others : flows;
    const ends = new Set(chosen ? [chosen, ...shown.flatMap((flow) => [flow.from, flow.to])] : []);
    const onCanvas = shown.length + markers.length > MOST_SVG_SHAPES || flows.length > MOST_SVG_SHAPES;
    const renderer = onCanvas ? parts.renderers.canvas : parts.renderers.svg;
    group.clearLayers();
    // A canvas takes the pointer from all that lies under it.
    if (!onCanvas) parts.renderers.canvas.remove();
    for (const [name, province] of Object.entries(parts.provinces)) {
      const [weight, colour, tip] = scene.shades[name] || [0, GREY, name];
      province.setStyle({ fillColor: weight ? colour : GREY, fillOpacity: weight ? 0.12 + 0.45 * weight : 0.07 });
      withTip(province.unbindTooltip(), tip);
    }
    for (const [hub, rings] of asAreas ? catchments.areas : []) {
      const look = { renderer, stroke: false, fillColor: hub.tint || (hub.shape === "triangle" ? GREY : hub.colour), fillOpacity: 0.35, fillRule: "nonzero", smoothFactor: 0, className: "catchment" };
      group.addLayer(pickable(withTip(L.polygon(rings, look), hub.tip), hub.point));
    }
    const scale = chosen && catchments ? 0.6 / (shown[0]?.weight || 1) : asAreas ? 0.35 : 1;
    parts.arrows = arrowShapes(shown, { renderer, onCanvas, scale, faint: chosen ? false : asAreas || undefined });
    parts.arrows.forEach((shape) => group.addLayer(shape));
    for (const marker of markers) {
      const look = { tinted: asAreas, dimmed: chosen && !ends.has(marker.key) };
      group.addLayer(pickable(markerShape(marker, renderer, look), marker.point));
    }
    const nameOf = (marker) => marker.label || marker.tip.split("\n")[0];
    parts.markers = markers.map((marker) => ({
      ...marker,
      label: chosen ? ends.has(marker.key) && nameOf(marker) : catchments && !asAreas ? nameOf(marker) : marker.label,
    }));
    const areaKey = ["area", GREY, words.catchment];
    const isUsed = ([kind, colour]) => kind === "flow" ? shown.some((flow) => flow.colour === colour) : !kind.startsWith("not");
    fillLegend(panel, asAreas ? [areaKey, ...scene.legend.filter(isUsed)] : scene.legend);
    if (chosen) {
      const namesAt = new Map();
      for (const { key, tip } of markers) namesAt.set(key, [...(namesAt.get(key) || []), tip.split("\n")[0]]);
      const bars = shown.map((flow) => {
        const [heading, quantity] = flow.tip.split("\n"), names = heading.split(" → ");
        // Growers who share a point go by the name of their village.
        const from = namesAt.get(flow.from)?.length === 1 ? namesAt.get(flow.from)[0] : names[0];
        const [name, point] = flow.to === chosen ? [from, flow.origin] : [`→ ${names.at(-1)}`, flow.target];
        return [name, quantity, flow.weight, flow.colour, point, flow.tip];
      });
      showPlace(panel, markers.filter((marker) => marker.key === chosen).map((marker) => marker.tip), bars, pick, words.showAll);
    } else {
      const tints = new Map(asAreas ? markers.map((marker) => [marker.key, marker.tint]) : []);
      const bars = scene.bars.map(([name, text, size, colour, point]) => [name, text, size, tints.get(`${point}`) || colour, point]);
      showChart(panel, scene.chartTitle, bars, pick);
    }
    // Leaflet listens for focus on a shape with a tip, which would make each a stop for the Tab key.
    map.getContainer().querySelectorAll("path").forEach((path) => path.setAttribute("tabindex", "-1"));
    frame.dataset.shown = shown.length;
  }

  parts.redraw = (onlyMoved) => {
    const asAreas = Boolean(catchments) && !parts.chosen && !panel.every.checked && !(map.getZoom() > parts.wholeZoom + HAULS_ZOOM);
    if (!onlyMoved || asAreas !== drawn) draw(drawn = asAreas);
    placeLabels(map);
  };
  parts.redraw();
  // Lets tests and benchmarks see that a new plan has been drawn.
  frame.dataset.flows = flows.length;
  frame.dataset.draws = Number(frame.dataset.draws || 0) + 1;
}

function drawScene(group, [flows, markers, shades, legend, hasHubs, chartTitle, bars]) {
  const scene = { flows, markers, shades: Object.fromEntries(shades), legend, hasHubs, chartTitle, bars };
  group.once("remove", () => { group.wasShownOn.haulplan.redraw = () => {}; });
  group.once("add", () => {
    const map = group.wasShownOn = group._map;
    map.haulplan.ready.then(() => map.whenReady(() => group._map && fillScene(map, group, scene)));
  });
}
