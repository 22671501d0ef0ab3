// Ties the page together: what is chosen, the controls, and the reloads of a running search.

const reloadSeconds = 4;
const staleSeconds = 60;
const mostCommoditiesListed = 20000;
const commodityTitle = commodity => `${commodity.id}: ${nameOf(commodity.origin)} \u2192 ${nameOf(commodity.destination)}`;
const linkLine = link => `${endsOf(link)}: load ${amount(link.load)} of ${amount(link.capacity)}`;

// A choice is kept by name, because positions change when a running search finds another design.
function focusOf(chosen) {
  const commodity = chosen?.kind === "commodity" && data.commodities.find(each => each.id === chosen.id);
  if (commodity) {
    const lines = commodity.routes.map(route => [html("b", {}, amount(route.amount)), ` on ${pathOf(commodity, route)}`]);
    return { commodity, nodes: [commodity.origin, commodity.destination], title: `Commodity ${commodityTitle(commodity)}`, lines };
  }
  const link = chosen?.kind === "link" && builtLinks.find(each => each.id === chosen.id);
  if (link) return { links: [link], nodes: [link.from, link.to], title: `Link ${link.id}`, lines: [linkLine(link)] };
  const node = chosen?.kind === "node" ? data.nodes.findIndex(each => each.name === chosen.id) : -1;
  if (node < 0) return null;
  const links = builtLinks.filter(each => each.from === node || each.to === node);
  return { links, nodes: [node], title: `Node ${nameOf(node)}`, lines: links.length ? links.map(linkLine) : ["No link is built here."] };
}

function suggestions() {
  const largest = [...data.commodities].sort((a, b) => b.amount - a.amount).slice(0, 5).map(commodity => {
    const button = html("button", { class: "plain" }, commodityTitle(commodity));
    button.onclick = () => choose("commodity", commodity.id);
    return [button, html("span", { class: "empty" }, ` carries ${amount(commodity.amount)}`)];
  });
  return [...largest, html("span", { class: "empty" }, "Click one for its routes, or any node or table row.")];
}

function refresh() {
  const focus = focusOf(view.chosen);
  drawMap(focus);
  byId("commodity").value = focus?.commodity?.id ?? "";
  byId("chosen-title").textContent = focus?.title ?? "Largest commodities";
  byId("chosen").replaceChildren(html("div", {}, (focus?.lines ?? suggestions()).map(line => html("p", {}, line))));
}

function choose(kind, id) {
  view.chosen = { kind, id };
  refresh();
  byId("frame").scrollIntoView({ block: "nearest", behavior: "smooth" });
}

// Zooms about a point, given from the middle of the map.
function zoomBy(factor, x = 0, y = 0) {
  const zoom = Math.min(200, Math.max(1, view.zoom * factor));
  const ratio = zoom / view.zoom;
  Object.assign(view, zoom === 1 ? { zoom, panX: 0, panY: 0 } : { zoom, panX: x + (view.panX - x) * ratio, panY: y + (view.panY - y) * ratio });
  refresh();
}

function connectMap() {
  let press = null;
  map.onpointerdown = event => { press = { x: event.clientX, y: event.clientY, panX: view.panX, panY: view.panY, target: event.target }; };
  map.onpointerleave = () => { press = null; };
  map.onpointermove = event => {
    if (!press || view.zoom === 1) return;
    const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
    press.dragged ||= Math.hypot(dx, dy) > 4;
    if (!press.dragged) return;
    Object.assign(view, { panX: press.panX + dx, panY: press.panY + dy });
    refresh();
  };
  map.onpointerup = () => {
    const node = press?.target.closest(".node");
    if (press && !press.dragged) choose(node ? "node" : "nothing", node && nameOf(node.dataset.node));
    press = null;
  };
  map.addEventListener("wheel", event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const box = map.getBoundingClientRect();
    zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2);
  }, { passive: false });
  byId("zoom-in").onclick = () => zoomBy(1.6);
  byId("zoom-out").onclick = () => zoomBy(1 / 1.6);
  addEventListener("resize", refresh);

  const candidates = byId("candidates");
  candidates.checked = view.candidates ??= data.links.length <= Math.min(2.5 * data.nodes.length + 10, 2000);
  candidates.onchange = () => { view.candidates = candidates.checked; refresh(); };

  const options = data.commodities.slice(0, mostCommoditiesListed).map(each => html("option", { value: each.id }, commodityTitle(each)));
  const select = fill(byId("commodity"), {}, [html("option", { value: "" }, "Choose a commodity\u2026"), options]);
  select.onchange = () => { choose("commodity", select.value); };
}

function drawTables() {
  sortableTable("workers", [
    textColumn("Worker", worker => worker.name),
    numberColumn("Search nodes", worker => worker.nodes),
    meterColumn("Utilisation", worker => worker.utilisation, () => "#34465c"),
  ], data.workers, "This result names no workers.");

  sortableTable("links", [
    textColumn("Link", link => link.id),
    textColumn("From", link => nameOf(link.from)),
    textColumn("To", link => nameOf(link.to)),
    textColumn("Modules", link => link.modules || "existing capacity"),
    numberColumn("Price", link => link.price),
    numberColumn("Capacity", link => link.capacity),
    numberColumn("Load", link => link.load),
    meterColumn("Utilisation", utilisationOf, colourOf),
  ], builtLinks, "Nothing.", link => choose("link", link.id));

  const routes = data.commodities.flatMap(commodity => commodity.routes.map(route => ({ commodity, route, path: pathOf(commodity, route) })));
  sortableTable("routes", [
    textColumn("Commodity", row => row.commodity.id),
    textColumn("From", row => nameOf(row.commodity.origin)),
    textColumn("To", row => nameOf(row.commodity.destination)),
    numberColumn("Amount", row => row.route.amount),
    { ...numberColumn("Share", row => row.route.amount / row.commodity.amount), show: row => percent(row.route.amount / row.commodity.amount) },
    numberColumn("Hops", row => row.route.links.length),
    textColumn("Path", row => row.path),
  ], routes, "There are no routes.", row => choose("commodity", row.commodity.id));
}

// A reload would close an open list or swallow a keystroke, so it waits until the reader has paused.
function followRun() {
  let due = Date.now() + 1000 * reloadSeconds;
  const postpone = event => { due = Date.now() + 1000 * reloadSeconds * (event.target.matches?.("select, input") ? 4 : 1); };
  for (const kind of ["pointerdown", "keydown", "wheel"]) addEventListener(kind, postpone, { passive: true });

  const written = new Date(data.liveAt);
  const stale = Date.now() - written > 1000 * staleSeconds;
  byId("freshness").textContent = stale
    ? `No update since ${written.toLocaleString()}; the run may have died.`
    : `as of ${written.toLocaleTimeString()}`;
  const timer = setInterval(() => {
    if (Date.now() < due) return;
    clearInterval(timer);
    history.replaceState(view, "");
    location.reload();
  }, 250);
}

connectMap();
drawLegend();
drawTables();
refresh();
if (data.liveAt) followRun();
