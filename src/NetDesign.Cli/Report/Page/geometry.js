// Where things stand on the map. It is drawn in screen pixels, and again at each zoom, so that strokes and names keep their size.

const map = byId("map");
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const capacities = builtLinks.map(link => link.capacity).sort((a, b) => a - b);
const widestStroke = data.nodes.length > 100 ? 3.5 : builtLinks.length > 100 || data.ring ? 5 : builtLinks.length > 30 ? 7 : 10;
const strokePower = capacities.at(-1) > 20 * capacities[0] ? 0.5 : data.ring ? 1 : 0.7;
const strokeOf = capacity => Math.max(1.5, widestStroke * (capacity / capacities.at(-1)) ** strokePower);
const namesFitInside = data.nodes.length <= 60 && data.nodes.every(node => node.name.length <= 3);
const nodeRadius = namesFitInside ? 12 : data.nodes.length > 150 ? 3 : 5.5;

// The size of the drawing. On paper it is fixed, because a browser does not tell the size of the printed page.
const sheet = { width: 0, height: 0, printing: false };

function measureSheet() {
  Object.assign(sheet, sheet.printing ? { width: 720, height: 640 } : { width: map.clientWidth, height: map.clientHeight });
  map.setAttribute("viewBox", `0 0 ${sheet.width} ${sheet.height}`);
}

function screenPositions() {
  const { width, height } = sheet;
  const [xs, ys] = [data.nodes.map(node => node.x), data.nodes.map(node => node.y)];
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const fit = Math.min((width - (namesFitInside || width < 500 ? 50 : 130)) / (right - left), (height - 56) / (top - bottom));
  const scale = view.zoom * (Number.isFinite(fit) ? fit : 1);
  return data.nodes.map(node => ({
    x: width / 2 + view.panX + scale * (node.x - (left + right) / 2),
    y: height / 2 + view.panY - scale * (node.y - (bottom + top) / 2),
  }));
}

// Links between the same two nodes fan out, so that each can be seen. On a ring, links bow inwards, clear of the nodes between.
function curvesOf(links, at) {
  const centre = { x: sheet.width / 2 + view.panX, y: sheet.height / 2 + view.panY };
  const curves = new Map();
  for (const bundle of groupBy(links, pairOf).values()) {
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

// How far a point is from a curve, which is taken as a chain of straight pieces.
function distanceTo(curve, { x, y }) {
  const pieces = 12;
  let [nearest, a] = [Infinity, curve.point(0)];
  for (let piece = 1; piece <= pieces; piece++) {
    const b = curve.point(piece / pieces);
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const t = clamp(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    nearest = Math.min(nearest, Math.hypot(a.x + t * dx - x, a.y + t * dy - y));
    a = b;
  }
  return nearest;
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
