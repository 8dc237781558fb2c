// Names of places and towns, put where they hide nothing.
const MOST_ARROWS_AVOIDED = 150;
const MOST_MARKERS_AVOIDED = 150;
const MOST_HIDDEN_PIXELS = 40;
const MOST_TOWNS = 10;
const CLOSE_IN_ZOOM = 6.5;
const LONGEST_LABEL = 220;
const TOWN_ROOM = 22;
const STRANGER_ROOM = 5;
const MOST_STANDING_OFF = 30;
const STAND_OFF = [14, 28, 44, 62];

// Points every few pixels along one side of an arrow, each with the area that it stands for.
function inkOf(shape) {
  const ring = shape._rings[0];
  return ring.slice(1, (ring.length + 1) / 2).flatMap((to, at) => {
    const length = to.distanceTo(ring[at]);
    const count = Math.min(Math.ceil(length / 6), 8);
    return Array.from({ length: count }, (unused, step) => ({
      x: to.x + (ring[at].x - to.x) * step / count,
      y: to.y + (ring[at].y - to.y) * step / count,
      amount: shape.options.width * length / count,
    }));
  });
}

// Each label takes the free side of its marker that hides the least of the arrows. Minor ones come last,
// and give way to arrows too. Where no side is free, a label stands off at the end of a line, or
// among many is left out.
function placeLabels(map) {
  const { labels: pane, markers, arrows } = map.haulplan;
  pane.replaceChildren();
  const view = map.getBounds();
  const isMinor = (marker) => marker.minor;
  const inView = markers.filter((marker) => view.contains(marker.point));
  const named = inView.filter((marker) => marker.label)
    .sort((a, b) => isMinor(a) - isMinor(b) || (b.shape === "diamond") - (a.shape === "diamond")).slice(0, 90);
  const ink = named.length ? arrows.slice(0, MOST_ARROWS_AVOIDED).flatMap(inkOf) : [];
  const hidden = (box) => ink.reduce((sum, { x, y, amount }) =>
    sum + (x > box.min.x && x < box.max.x && y > box.min.y && y < box.max.y ? amount : 0), 0);
  const spot = (marker) => map.latLngToLayerPoint(marker.point);
  const taken = (inView.length <= MOST_MARKERS_AVOIDED ? inView : inView.filter((marker) => marker.shape !== "circle"))
    .map((marker) => L.bounds(spot(marker).subtract([marker.size, marker.size]), spot(marker).add([marker.size, marker.size])));
  const frame = map.getContainer().getBoundingClientRect();
  const boxOf = ({ left, top, right, bottom }) => L.bounds([[left, top], [right, bottom]]
    .map(([x, y]) => map.containerPointToLayerPoint([x - frame.left, y - frame.top])));
  const inside = boxOf(frame);
  for (const control of map.getContainer().querySelectorAll(".leaflet-control")) {
    taken.push(boxOf(control.getBoundingClientRect()));
  }
  // A label that all but touches another place of its rank may pass for that one's.
  const spots = named.map((marker) => [marker, spot(marker)]);
  const strangersAt = ({ min, max }, own) => spots.filter(([other, { x, y }]) => {
    const reach = other.size + STRANGER_ROOM;
    return other !== own && isMinor(other) === isMinor(own) && x > min.x - reach && x < max.x + reach && y > min.y - reach && y < max.y + reach;
  }).length;
  const majors = named.filter((marker) => !isMinor(marker)).length;
  for (const marker of named) {
    const label = element("span", pane, marker.label, isMinor(marker) ? "place-label minor" : "place-label");
    label.classList.toggle("long", label.offsetWidth > LONGEST_LABEL);
    const [width, height] = [label.offsetWidth, 12];
    // A long name slides along, above or below its marker, until it is within the frame.
    const slid = Math.max(inside.min.x + 2 - spot(marker).x, Math.min(-width / 2, inside.max.x - 2 - width - spot(marker).x));
    const freeBox = (gap) => [[gap, -6], [-gap - width, -6], [slid, gap], [slid, -gap - height],
      [-width, gap], [0, gap], [-width, -gap - height], [0, -gap - height]]
      .map((offset) => spot(marker).add(offset))
      .map((corner) => L.bounds(corner, corner.add([width, height])))
      .filter((candidate) => inside.contains(candidate) && !taken.some((other) => other.overlaps(candidate)))
      .map((candidate) => Object.assign(candidate, { hides: hidden(candidate) }))
      .filter((candidate) => !isMinor(marker) || candidate.hides <= MOST_HIDDEN_PIXELS)
      .map((candidate) => Object.assign(candidate, { misleads: strangersAt(candidate, marker) }))
      .sort((a, b) => a.misleads - b.misleads || a.hides - b.hides)[0];
    let box = freeBox(marker.size + 3);
    for (const more of box || (isMinor(marker) ? named.length : majors) > MOST_STANDING_OFF ? [] : STAND_OFF) {
      if ((box = freeBox(marker.size + more))) { addLeader(pane, spot(marker), box); break; }
    }
    if (!box) { label.remove(); continue; }
    taken.push(box);
    L.DomUtil.setPosition(label, box.min.subtract([0, 2]));
  }
  if (map.getZoom() >= CLOSE_IN_ZOOM) nameTowns(map, named, inside, taken, hidden);
}

function addLeader(pane, from, { min, max }) {
  const x = Math.min(Math.max(from.x, min.x), max.x) - from.x, y = Math.min(Math.max(from.y, min.y), max.y) - from.y;
  Object.assign(element("i", pane, "", "leader").style, {
    width: `${Math.hypot(x, y)}px`, transform: `translate(${from.x}px, ${from.y}px) rotate(${Math.atan2(y, x)}rad)`,
  });
}

// The largest towns that find room, well apart, unless the case has a place there already.
function nameTowns(map, named, inside, taken, hidden) {
  const { labels: pane, towns } = map.haulplan;
  const spots = named.map((marker) => map.latLngToLayerPoint(marker.point));
  let left = MOST_TOWNS;
  for (const [name, ...point] of towns) {
    const at = map.latLngToLayerPoint(point);
    if (!inside.contains(at) || spots.some((spot) => spot.distanceTo(at) < 8)) continue;
    // Measuring hundreds of labels would make the browser lay out the page for each.
    const box = L.bounds(at.subtract([2, 7]), at.add([8 + 6 * name.length, 7]));
    if (!inside.contains(box) || taken.some((other) => other.overlaps(box)) || hidden(box) > MOST_HIDDEN_PIXELS) continue;
    L.DomUtil.setPosition(element("span", pane, name, "town-label"), box.min);
    taken.push(L.bounds(box.min.subtract([TOWN_ROOM, TOWN_ROOM]), box.max.add([TOWN_ROOM, TOWN_ROOM])));
    if (!--left) return;
  }
}
