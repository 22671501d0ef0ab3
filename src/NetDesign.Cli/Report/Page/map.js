// The links on the map, and its legend. A link's kind is told by the pattern of its line as well as by its colour.

// An upgraded link is a double line: a wide stroke with a narrow one in the colour of the page on top.
function line(kind, d, stroke) {
  if (kind === "existing") return [svg("path", { d, "stroke-width": stroke, class: "dashed", "stroke-dasharray": `${6 + stroke} ${3 + stroke / 3}` })];
  if (kind !== "upgraded") return [svg("path", { d, "stroke-width": stroke })];
  const outer = Math.max(4.5, stroke);
  return [svg("path", { d, "stroke-width": outer }), svg("path", { d, class: "core", "stroke-width": outer / 3 })];
}

function drawLink(link, curve, faded) {
  const stroke = strokeOf(link.capacity);
  const colour = view.colours === "load" ? colourOf(utilisationOf(link)) : `var(--${link.kind})`;
  return svg("g", { class: `link ${link.kind}${faded ? " faded" : ""}`, style: `color:${colour}`, "data-link": link.id },
    line(link.kind, curve.d, stroke), link.twoWay ? [] : arrowhead(curve, stroke, false));
}

function drawFlow({ stroke, arrow, backwards }, curve) {
  return svg("g", { class: "route" }, svg("path", { d: curve.d, "stroke-width": stroke }), arrow ? arrowhead(curve, stroke, backwards) : []);
}

// Where two amounts would cover each other, the wider flow's is written, and the other waits for a closer zoom.
function drawAmounts(flows, curves) {
  const placed = [];
  for (const { link, label } of flows.filter(flow => flow.label).sort((a, b) => b.stroke - a.stroke)) {
    const { x, y } = curves.get(link).point(0.45);
    const covers = other => Math.abs(other.x - x) < textWidth(other.label + label) / 2 + 4 && Math.abs(other.y - y) < 14;
    if (!placed.some(covers)) placed.push({ x, y, label });
  }
  return placed.map(({ x, y, label }) => svg("text", { class: "halo amount", x, y }, label));
}

function drawFailure(curve) {
  const { x, y } = curve.point(0.5);
  return svg("path", { class: "failed", d: `M${x - 7},${y - 7}l14,14m0,-14l-14,14` });
}

// What was drawn last, and where. The pointer and the keys look things up in it.
const drawn = { focus: null, at: [], curves: new Map() };

// A focus holds what is chosen: `links` and `nodes` that stay lit while the others fade, `marked` links to underlay,
// `flows` to draw on top, the `former` links of a demand that has moved, and `failed` links to cross out.
function drawMap(focus) {
  measureSheet();
  const at = screenPositions();
  const lit = new Set(focus?.links);
  const shown = data.links.filter(link => view.candidates || isBuilt(link) || lit.has(link));
  const curves = curvesOf(shown, at);
  Object.assign(drawn, { focus, at, curves });

  const joined = (style, links) => (links.length ? svg("path", { class: style, d: links.map(link => curves.get(link).d).join("") }) : "");
  const flows = (focus?.flows ?? []).filter(flow => curves.has(flow.link));
  const unused = shown.filter(link => !isBuilt(link));
  const links = [...builtLinks].sort((a, b) => lit.has(a) - lit.has(b) || b.capacity - a.capacity);
  const touched = new Set([...lit, ...flows.map(flow => flow.link)].flatMap(link => [link.from, link.to]));
  map.replaceChildren(
    svg("path", { id: "pointed" }),
    joined("marked", focus?.marked ?? []),
    joined("unused", unused.filter(link => !lit.has(link))),
    svg("g", {}, links.map(link => drawLink(link, curves.get(link), focus && !lit.has(link)))),
    joined("unused lit", unused.filter(link => lit.has(link))),
    joined("former", (focus?.former ?? []).filter(link => curves.has(link))),
    svg("g", {}, flows.map(flow => drawFlow(flow, curves.get(flow.link)))),
    svg("g", {}, drawNodes(at, focus?.nodes ?? [], touched)),
    svg("g", {}, drawAmounts(flows, curves)),
    svg("g", {}, (focus?.failed ?? []).map(link => drawFailure(curves.get(link)))));
  map.classList.toggle("zoomed", view.zoom > 1);
}

function sample(kind, colour, stroke = 4) {
  const d = "M1,6H33";
  return svg("svg", { class: "sample", width: 34, height: 12, "aria-hidden": true, style: `color:${colour}` },
    kind === "unused" ? svg("path", { class: "unused", d }) : svg("g", { class: "link" }, line(kind, d, stroke)));
}

function drawLegend() {
  const group = (title, keys) => html("div", { class: "keys" }, html("b", {}, title), keys.map(key => html("span", {}, key)));
  const byLoad = view.colours === "load";
  const present = kinds.map(kind => [kind, data.links.filter(link => link.kind === kind).length])
    .filter(([kind, count]) => count > 0 && (kind !== "unused" || view.candidates));
  const sizes = builtLinks.length ? [...new Set([capacities[0], capacities.at(-1)])] : [];
  byId("legend").replaceChildren(
    group("Links", present.map(([kind, count]) => [sample(kind, `var(--${byLoad ? "soft" : kind})`), `${amount(count)} ${kind}`])),
    byLoad ? group("Load", bands.map(band => [sample("new", band.colour), band.label])) : "",
    sizes.length ? group("Capacity", sizes.map(size => [sample("new", "var(--soft)", strokeOf(size)), amount(size)])) : "");
}
