// The map. It is drawn in screen pixels, and again at each zoom, so that strokes and names keep their size.

const map = byId("map");
const builtLinks = data.links.filter(isBuilt);
const capacities = builtLinks.map(link => link.capacity).sort((a, b) => a - b);
const widestStroke = builtLinks.length > 150 || data.ring ? 5 : builtLinks.length > 30 ? 7 : 10;
const strokePower = capacities.at(-1) > 20 * capacities[0] ? 0.5 : data.ring ? 1 : 0.7;
const strokeOf = capacity => Math.max(1, widestStroke * (capacity / capacities.at(-1)) ** strokePower);
const namesFitInside = data.nodes.length <= 60 && data.nodes.every(node => node.name.length <= 3);
const nodeRadius = namesFitInside ? 14 : data.nodes.length > 150 ? 3 : 5.5;
const textWidth = text => 6.6 * text.length + 4;
const shortName = name => (name.length > 24 ? `${name.slice(0, 23)}\u2026` : name);

function screenPositions() {
  const [width, height] = [map.clientWidth, map.clientHeight];
  const [xs, ys] = [data.nodes.map(node => node.x), data.nodes.map(node => node.y)];
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const fit = Math.min((width - (namesFitInside ? 50 : 130)) / (right - left), (height - 56) / (top - bottom));
  const scale = view.zoom * (Number.isFinite(fit) ? fit : 1);
  return data.nodes.map(node => ({
    x: width / 2 + view.panX + scale * (node.x - (left + right) / 2),
    y: height / 2 + view.panY - scale * (node.y - (bottom + top) / 2),
  }));
}

// Links between the same two nodes fan out, so that each can be seen. On a ring, links bow inwards, clear of the nodes between.
function curvesOf(links, at) {
  const centre = { x: map.clientWidth / 2 + view.panX, y: map.clientHeight / 2 + view.panY };
  const bundles = new Map();
  for (const link of links) {
    const key = Math.min(link.from, link.to) * data.nodes.length + Math.max(link.from, link.to);
    bundles.set(key, [...(bundles.get(key) ?? []), link]);
  }
  const curves = new Map();
  for (const bundle of bundles.values()) {
    bundle.forEach((link, place) => {
      const [a, b] = [at[link.from], at[link.to]];
      const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
      const bend = (place - (bundle.length - 1) / 2) * (link.from < link.to ? 1 : -1) * (2 * widestStroke + 10) / length;
      const bow = data.ring ? 0.55 * Math.min(1, length / Math.hypot(a.x - centre.x, a.y - centre.y)) : 0;
      const middle = axis => (1 - bow) * (a[axis] + b[axis]) / 2 + bow * centre[axis];
      const control = { x: middle("x") - bend * (b.y - a.y), y: middle("y") + bend * (b.x - a.x) };
      const along = (axis, t) => (1 - t) ** 2 * a[axis] + 2 * t * (1 - t) * control[axis] + t * t * b[axis];
      curves.set(link, {
        d: `M${a.x},${a.y}Q${control.x},${control.y} ${b.x},${b.y}`,
        point: t => ({ x: along("x", t), y: along("y", t) }),
        length,
      });
    });
  }
  return curves;
}

function arrowhead(curve, stroke, backwards) {
  const size = 3 + 0.9 * stroke;
  const near = Math.max(0.5, 1 - (nodeRadius + 34) / curve.length);
  const [t, step] = backwards ? [1 - near, -0.01] : [near, 0.01];
  const [here, ahead] = [curve.point(t), curve.point(t + step)];
  const angle = Math.atan2(ahead.y - here.y, ahead.x - here.x) * 180 / Math.PI;
  return svg("polygon", {
    points: `${size},0 ${-size},${0.75 * size} ${-size},${-0.75 * size}`,
    transform: `translate(${here.x},${here.y}) rotate(${angle})`,
  });
}

function drawLink(link, curve, { colour, stroke, faded, arrow, backwards }) {
  const tip = `${link.id}: ${endsOf(link)}\nload ${amount(link.load)} of ${amount(link.capacity)} (${percent(utilisationOf(link))})`;
  return svg("g", { class: faded ? "link faded" : "link", style: `color:${colour}` },
    svg("title", {}, tip), svg("path", { d: curve.d, "stroke-width": stroke }), arrow ? arrowhead(curve, stroke, backwards) : []);
}

// How much of a commodity each link carries, counted positive from the link's first node to its second.
function flowsOf(commodity) {
  const flows = new Map();
  for (const route of commodity.routes) {
    let node = commodity.origin;
    for (const link of route.links.map(index => data.links[index])) {
      flows.set(link, (flows.get(link) ?? 0) + (link.from === node ? route.amount : -route.amount));
      node = link.from === node ? link.to : link.from;
    }
  }
  return flows;
}

// Each name takes the free side of its node that is clear of other nodes and farthest from its links, or waits for a closer zoom.
function placeName(name, { x, y }, neighbours, taken, insist) {
  const bearing = point => Math.atan2(point.y - y, point.x - x);
  const overlap = (a, b, margin = 0) =>
    Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth + margin && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight + margin;
  const misleads = box => taken.some(other => other.isNode && (other.x !== x || other.y !== y) && overlap(box, other, 8));
  const crowding = box => 2 * misleads(box) + Math.max(-1, ...neighbours.map(other => Math.cos(bearing(other) - bearing(box))));
  const [halfWidth, halfHeight] = [textWidth(name) / 2, 7];
  const [dx, dy] = [halfWidth + nodeRadius + 2, halfHeight + nodeRadius + 3];
  const boxes = [[0, -dy], [0, dy], [dx, 0], [-dx, 0], [dx - 6, 3 - dy], [6 - dx, dy - 3], [dx - 6, dy - 3], [6 - dx, 3 - dy]]
    .map(([shiftX, shiftY]) => ({ x: x + shiftX, y: y + shiftY, halfWidth, halfHeight }))
    .sort((a, b) => crowding(a) - crowding(b));
  const isFree = box => box.x > halfWidth && box.x < map.clientWidth - halfWidth && !taken.some(other => overlap(box, other));
  const box = boxes.find(isFree) ?? (insist ? boxes[0] : null);
  if (!box) return [];
  taken.push(box);
  return svg("text", { class: "halo", x: box.x, y: box.y }, name);
}

function drawNodes(at, ends, touched) {
  const [width, height] = [map.clientWidth, map.clientHeight];
  const inView = [...at.keys()].filter(node => at[node].x > 0 && at[node].x < width && at[node].y > 0 && at[node].y < height);
  const taken = inView.map(node => ({ ...at[node], halfWidth: nodeRadius, halfHeight: nodeRadius, isNode: true }));
  inView.sort((a, b) => touched.has(b) - touched.has(a));
  const neighbours = at.map(() => []);
  for (const link of builtLinks) {
    neighbours[link.from].push(at[link.to]);
    neighbours[link.to].push(at[link.from]);
  }
  return inView.map(node => {
    const name = namesFitInside ? svg("text", { class: "inside", ...at[node] }, nameOf(node))
      : inView.length <= 400 || touched.has(node) ? placeName(shortName(nameOf(node)), at[node], neighbours[node], taken, ends.includes(node)) : [];
    return svg("g", { class: ends.includes(node) ? "node end" : "node", "data-node": node },
      svg("title", {}, nameOf(node)), svg("circle", { cx: at[node].x, cy: at[node].y, r: nodeRadius }), name);
  }).reverse();
}

// `focus` holds the chosen commodity, or the chosen links and nodes; everything else fades.
function drawMap(focus) {
  const at = screenPositions();
  const curves = curvesOf(view.candidates ? data.links : builtLinks, at);
  const flows = focus?.commodity ? flowsOf(focus.commodity) : new Map();
  const lit = new Set(focus?.links);
  const unbuilt = view.candidates ? data.links.filter(link => !isBuilt(link)) : [];
  const shapes = [svg("path", { class: "candidate", d: unbuilt.map(link => curves.get(link).d).join("") })];

  for (const link of [...builtLinks].sort((a, b) => lit.has(a) - lit.has(b) || b.capacity - a.capacity)) {
    const style = { colour: colourOf(utilisationOf(link)), stroke: strokeOf(link.capacity), faded: focus && !lit.has(link), arrow: !link.twoWay };
    shapes.push(drawLink(link, curves.get(link), style));
  }
  const carrying = [...flows].filter(([link]) => curves.has(link));
  for (const [link, flow] of carrying) {
    const stroke = 2 + 4 * Math.abs(flow) / focus.commodity.amount;
    shapes.push(svg("g", { class: "route" }, drawLink(link, curves.get(link), { colour: "#d9622b", stroke, arrow: true, backwards: flow < 0 })));
  }
  if (focus?.commodity?.routes.length > 1) {
    for (const [link, flow] of carrying) shapes.push(svg("text", { class: "halo amount", ...curves.get(link).point(0.4) }, amount(Math.abs(flow))));
  }

  const touched = new Set([...lit, ...flows.keys()].flatMap(link => [link.from, link.to]));
  map.replaceChildren(svg("g", {}, shapes), svg("g", {}, drawNodes(at, focus?.nodes ?? [], touched)));
  map.classList.toggle("zoomed", view.zoom > 1);
}

function drawLegend() {
  if (builtLinks.length === 0) return;
  const key = (colour, stroke, label) => html("span", {}, html("i", { class: "stroke", style: `height:${stroke}px;background:${colour}` }), label);
  const samples = [...new Set([capacities[0], capacities.at(-1)])];
  byId("legend").append(
    html("div", { class: "keys" }, html("b", {}, "Utilisation"), bands.map(band => key(band.colour, 5, band.label))),
    html("div", { class: "keys" }, html("b", {}, "Capacity"), samples.map(capacity => key("#5b6675", strokeOf(capacity), amount(capacity)))));
}
