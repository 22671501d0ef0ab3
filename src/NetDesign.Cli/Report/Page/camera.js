// Moving the map and pointing at things on it, by mouse, finger or keys.

const closestZoom = 200;
const keyStep = 40;

// Some of the network always stays in sight, since it fits the sheet at zoom 1.
function moveTo(zoom, panX, panY) {
  const [reachX, reachY] = [zoom * sheet.width / 2, zoom * sheet.height / 2];
  Object.assign(view, { zoom, panX: clamp(panX, -reachX, reachX), panY: clamp(panY, -reachY, reachY) });
  drawMap(drawn.focus);
}

const panBy = (dx, dy) => moveTo(view.zoom, view.panX + dx, view.panY + dy);

// Zooms about a point, given from the middle of the map.
function zoomBy(factor, x = 0, y = 0) {
  const zoom = clamp(view.zoom * factor, 1, closestZoom);
  const ratio = zoom / view.zoom;
  if (zoom === 1) moveTo(1, 0, 0);
  else moveTo(zoom, x + (view.panX - x) * ratio, y + (view.panY - y) * ratio);
}

// Moves the map only if part of a choice is out of sight, or if the whole of it is too small to make out.
function bringIntoView(focus) {
  const [margin, leastExtent] = [20, 40];
  const links = [...(focus.flows ?? []).map(flow => flow.link), ...focus.failed ?? []];
  const points = [...new Set([...focus.nodes, ...links.flatMap(link => [link.from, link.to])])].map(node => drawn.at[node]);
  if (points.length === 0) return;
  const [xs, ys] = [points.map(point => point.x), points.map(point => point.y)];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const extent = Math.hypot(right - left, bottom - top);
  const isTiny = extent > 0 && extent < leastExtent;
  if (!isTiny && left >= margin && top >= margin && right <= sheet.width - margin && bottom <= sheet.height - margin) return;

  const fit = 0.8 * Math.min(sheet.width / (right - left), sheet.height / (bottom - top));
  const zoom = clamp(view.zoom * (isTiny ? 2 * leastExtent / extent : Math.min(1, fit)), 1, closestZoom);
  const ratio = zoom / view.zoom;
  const [x, y] = [(left + right - sheet.width) / 2, (top + bottom - sheet.height) / 2];
  if (zoom === 1) moveTo(1, 0, 0);
  else moveTo(zoom, (view.panX - x) * ratio, (view.panY - y) * ratio);
}

function nearest(items, distanceOf, reach) {
  let best = null;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < reach) [best, reach] = [item, distance];
  }
  return best;
}

const nodeNear = ({ x, y }, reach) => nearest(drawn.at.keys(), node => Math.hypot(drawn.at[node].x - x, drawn.at[node].y - y), reach);

// What the pointer is on or near. The nearest link counts, however thin it is, and a finger need not come as close as a mouse.
function pointedAt(event) {
  const box = map.getBoundingClientRect();
  const point = { x: event.clientX - box.left, y: event.clientY - box.top };
  const reach = event.pointerType === "touch" ? 22 : 12;
  const node = nodeNear(point, nodeRadius + reach / 3) ?? event.target.closest(".node")?.dataset.node ?? null;
  const link = node === null ? nearest(drawn.curves.keys(), each => distanceTo(drawn.curves.get(each), point), reach) : null;
  if (link) return { kind: "link", id: link.id, d: drawn.curves.get(link).d, tip: `${link.id}: ${endsOf(link)}\n${stateOf(link)}` };
  return node === null ? null : { kind: "node", id: nameOf(node), tip: nameOf(node) };
}

function markPointed(pointed) {
  byId("pointed").setAttribute("d", pointed?.d ?? "");
  byId("frame").title = pointed?.tip ?? "";
  map.classList.toggle("pointing", pointed !== null);
}

function connectPointer() {
  let press = null;
  map.onpointerdown = event => {
    press = event.button === 0 ? { x: event.clientX, y: event.clientY, panX: view.panX, panY: view.panY, pointed: pointedAt(event) } : null;
  };
  map.onpointerleave = () => {
    press = null;
    markPointed(null);
  };
  map.onpointermove = event => {
    if (!press) return markPointed(pointedAt(event));
    const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
    press.dragged ||= Math.hypot(dx, dy) > 4;

    // On a map that shows everything, a finger scrolls the page.
    if (press.dragged && (view.zoom > 1 || event.pointerType !== "touch")) moveTo(view.zoom, press.panX + dx, press.panY + dy);
  };
  map.onpointerup = () => {
    if (press && !press.dragged) choose(press.pointed?.kind, press.pointed?.id ?? "");
    press = null;
  };
  map.addEventListener("wheel", event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const box = map.getBoundingClientRect();
    zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2);
  }, { passive: false });
}

function connectMap() {
  const [zoomIn, zoomOut] = [() => zoomBy(1.6), () => zoomBy(1 / 1.6)];
  const chooseMiddle = () => choose("node", nameOf(nodeNear({ x: sheet.width / 2, y: sheet.height / 2 }, Infinity)));
  map.onkeydown = event => actOnKey(event, {
    "ArrowLeft": () => panBy(keyStep, 0),
    "ArrowRight": () => panBy(-keyStep, 0),
    "ArrowUp": () => panBy(0, keyStep),
    "ArrowDown": () => panBy(0, -keyStep),
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    "Home": () => moveTo(1, 0, 0),
    "Enter": chooseMiddle,
    " ": chooseMiddle,
  });
  byId("zoom-in").onclick = zoomIn;
  byId("zoom-out").onclick = zoomOut;
  connectPointer();
}
