// The sites on the map, and where their names go.

const pixelsPerName = 4000;
const textWidth = text => 6.6 * text.length + 4;
const shortName = name => (name.length > 24 ? `${name.slice(0, 23)}\u2026` : name);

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
  const isFree = box => box.x > halfWidth && box.x < sheet.width - halfWidth && !taken.some(other => overlap(box, other));
  const box = boxes.find(isFree) ?? (insist ? boxes[0] : null);
  if (!box) return [];
  taken.push(box);
  return svg("text", { class: "halo", x: box.x, y: box.y }, name);
}

function drawNodes(at, ends, touched) {
  const { width, height } = sheet;
  const inView = [...at.keys()].filter(node => at[node].x > 0 && at[node].x < width && at[node].y > 0 && at[node].y < height);
  const taken = inView.map(node => ({ ...at[node], halfWidth: nodeRadius, halfHeight: nodeRadius, isNode: true }));
  const neighbours = at.map(() => []);
  for (const link of builtLinks) {
    neighbours[link.from].push(at[link.to]);
    neighbours[link.to].push(at[link.from]);
  }
  // Where there is no room for every name, those of the chosen sites and of the hubs come first.
  inView.sort((a, b) => touched.has(b) - touched.has(a) || neighbours[b].length - neighbours[a].length);
  const room = width * height / pixelsPerName;
  const isNamed = node => inView.length <= room || touched.has(node) || (inView.length <= 400 && neighbours[node].length > 2);
  return inView.map(node => {
    const name = namesFitInside ? svg("text", { class: "inside", ...at[node] }, nameOf(node))
      : isNamed(node) ? placeName(shortName(nameOf(node)), at[node], neighbours[node], taken, ends.includes(node)) : [];
    return svg("g", { class: ends.includes(node) ? "node end" : "node", "data-node": node },
      svg("circle", { cx: at[node].x, cy: at[node].y, r: nodeRadius }), name);
  }).reverse();
}
