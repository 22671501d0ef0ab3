// Ties the page together: what is chosen, the controls, and the reloads of a running search.

const reloadSeconds = 4;
const staleSeconds = 60;
const mostCommoditiesListed = 20000;

// The scenario whose demands and routes are listed. Listing them is slow, so it is done only when the scenario changes.
let listedScenario;

function refresh() {
  applyScenario();
  const scenario = chosenScenario();
  if (scenario !== listedScenario) {
    listedScenario = scenario;
    listCommodities(scenario);
    drawRoutes();
  }
  const focus = currentFocus();
  drawMap(focus);
  drawLegend();
  drawFullest();
  const chosenId = kind => (view.chosen?.kind === kind ? view.chosen.id : "");
  for (const [id, value] of [["scenario", view.scenario], ["commodity", chosenId("commodity")], ["site", chosenId("node")]]) {
    byId(id).value = value;
    if (byId(id).selectedIndex < 0) byId(id).value = "";
  }
  byId("choice").hidden = !focus;
  byId("chosen-title").textContent = focus?.title ?? "";
  byId("chosen").replaceChildren(html("div", {}, (focus?.lines ?? []).map(each => html("p", {}, each))));
}

// Changes the scenario, what is chosen within it, or both, and makes sure that the reader sees the outcome.
function show(changes) {
  Object.assign(view, changes);
  refresh();
  if (!drawn.focus) return;
  bringIntoView(drawn.focus);
  byId("frame").scrollIntoView({ block: "nearest", behavior: "smooth" });
}

const choose = (kind, id) => show({ chosen: id === "" ? null : { kind, id } });

// The button that clears a choice goes with it, and hands the keyboard to the map.
function showAll() {
  if (byId("choice").contains(document.activeElement)) map.focus({ preventScroll: true });
  show({ chosen: null, scenario: "" });
}

// After a failure, the demands that it changes are listed apart, since they are the ones to look at.
function listCommodities(scenario) {
  const groups = groupBy(trafficIn(scenario), each => each.change);
  const options = change => (groups.get(change) ?? []).slice(0, mostCommoditiesListed)
    .map(({ commodity }) => html("option", { value: commodity.id }, commodityTitle(commodity)));
  const group = (change, label) => (groups.has(change) ? [html("optgroup", { label }, options(change))] : []);
  const entries = scenario?.failed.length
    ? [...group("rerouted", "Rerouted"), ...group("dropped", "Dropped"), ...group("", "Not moved")]
    : options("");
  byId("commodity").replaceChildren();
  fill(byId("commodity"), {}, [html("option", { value: "" }, "Trace a demand\u2026"), entries]);
}

function connectControls() {
  const colours = byId("colours");
  colours.value = view.colours;
  colours.onchange = () => { view.colours = colours.value; refresh(); };

  const candidates = byId("candidates");
  candidates.checked = view.candidates ??= (!data.hasDesign || builtLinks.length === 0) && data.links.length <= 2000
    || data.links.length <= Math.min(3 * data.nodes.length + 10, 250);
  candidates.onchange = () => { view.candidates = candidates.checked; refresh(); };

  const listsUnused = byId("lists-unused");
  listsUnused.checked = view.listsUnused;
  listsUnused.onchange = () => { view.listsUnused = listsUnused.checked; drawLinks(); };

  const names = data.nodes.map(node => node.name).sort(collator.compare);
  fill(byId("site"), {}, [html("option", { value: "" }, "Find a site\u2026"), names.map(name => html("option", { value: name }, name))]);
  byId("site").onchange = () => choose("node", byId("site").value);
  byId("commodity").onchange = () => choose("commodity", byId("commodity").value);
  byId("clear").onclick = showAll;

  // In a filter that holds text, Escape is the browser's key for emptying it.
  addEventListener("keydown", event => {
    if (event.key === "Escape" && !(event.target.type === "search" && event.target.value)) showAll();
  });
  addEventListener("resize", () => drawMap(drawn.focus));
}

// Paper cannot be panned or paged through, so it gets the whole map and every link.
function connectPrinter() {
  let onScreen = {};
  addEventListener("beforeprint", () => {
    if (!sheet.printing) onScreen = { zoom: view.zoom, panX: view.panX, panY: view.panY };
    redraw(true, { zoom: 1, panX: 0, panY: 0 });
  });
  addEventListener("afterprint", () => redraw(false, onScreen));

  function redraw(printing, position) {
    sheet.printing = printing;
    Object.assign(view, position);
    drawLinks();
    drawUnserved();
    refresh();
  }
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
    history.replaceState({ ...view, place: keyboardPlace() }, "");
    location.reload();
  }, 250);
}

// A search that is still running is what its reader came to see.
if (data.liveAt) byId("plan").before(byId("search"));
// Without a design, the candidate links take the place of the bill.
if (!data.hasDesign) byId("choice").before(byId("link-list"));
connectMap();
connectControls();
connectScenarios();
connectPeriods();
connectPrinter();
drawUnserved();
drawLinks();
drawWorkers();
refresh();
returnTo(view.place);
if (data.liveAt) followRun();
