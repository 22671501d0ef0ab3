// The page's tables. A column that is `optional` is left out on a narrow screen.

const fullestListed = 8;
const optional = column => ({ ...column, optional: true });
const chooseLink = link => choose("link", link.id);
const worstOf = link => link.worstLoad ?? link.load;
const worstShare = link => worstOf(link) / link.capacity;

// With scenarios, a row leads to the one that fills its link most, unless one is chosen already.
function drawFullest() {
  const scenario = chosenScenario();
  const atWorst = hasScenarios && !scenario;
  const fullest = [...builtLinks].sort((a, b) => utilisationOf(b) - utilisationOf(a) || b.shownLoad - a.shownLoad).slice(0, fullestListed);
  const onChoose = link => show({ chosen: { kind: "link", id: link.id }, scenario: atWorst ? link.worstScenario ?? "" : view.scenario });
  byId("fullest-when").textContent = atWorst ? "each in its worst scenario" : scenario?.name ?? "";
  sortableTable("fullest", [
    textColumn("Link", endsOf),
    numberColumn("Load", link => link.shownLoad),
    atWorst ? textColumn("Scenario", link => link.worstScenario ?? "") : optional(numberColumn("Capacity", link => link.capacity)),
    meterColumn("Full", utilisationOf, colourOf),
  ], fullest, "No link has any capacity.", { onChoose });
}

function drawUnserved() {
  const lacking = data.tables[0].commodities.filter(commodity => commodity.unserved).sort((a, b) => b.unserved - a.unserved);
  byId("shortfall").hidden = lacking.length === 0;
  sortableTable("unserved", [
    textColumn("Demand", commodityTitle),
    numberColumn("Amount", commodity => commodity.amount),
    { ...numberColumn("Unserved", commodity => commodity.unserved), summed: true },
  ], lacking, "", { onChoose: commodity => choose("commodity", commodity.id) });
}

const idColumn = textColumn("Link", link => link.id);
const endsColumn = textColumn("Between", endsOf);

// Unused links are listed on request, and a filter always finds them.
function drawLinks() {
  if (!data.hasDesign) return drawCandidates();
  const ifBuilt = column => ({
    ...column, value: link => (isBuilt(link) ? column.value(link) : 0), show: link => (isBuilt(link) ? column.show(link) : "\u2013"),
  });
  sortableTable("links", [
    optional(idColumn),
    endsColumn,
    optional({ ...textColumn("Kind", link => link.kind), show: link => [sample(link.kind, `var(--${link.kind})`), link.kind] }),
    textColumn("To buy", link => link.modules?.replaceAll(" x ", "\u00a0x\u00a0") || "\u2013"),
    ifBuilt({ ...numberColumn("Price", link => link.price), summed: true }),
    ifBuilt(optional(numberColumn("Capacity", link => link.capacity))),
    ifBuilt(optional(numberColumn("Load", link => link.load))),
    ...(hasScenarios ? [ifBuilt(optional(numberColumn("Worst load", worstOf)))] : []),
    ifBuilt(meterColumn(hasScenarios ? "At worst" : "Full", worstShare, colourOf)),
  ], [...data.links].sort((a, b) => (b.price ?? -1) - (a.price ?? -1)), "Nothing.",
  { onChoose: chooseLink, isListed: link => view.listsUnused || isBuilt(link) });
}

function drawCandidates() {
  sortableTable("links", [
    idColumn,
    endsColumn,
    numberColumn("Existing", link => link.capacity ?? 0),
    textColumn("On offer", link => link.offer || "\u2013"),
  ], data.links, "There are no links.", { onChoose: chooseLink });
}

// The routes of the chosen scenario. The demands that a failure changes come first.
function drawRoutes() {
  const scenario = chosenScenario();
  const traffic = [...trafficIn(scenario)].sort((a, b) => !a.change - !b.change || b.commodity.amount - a.commodity.amount);
  const rows = traffic.flatMap(({ commodity, routes, change }) => (change === "dropped"
    ? [{ commodity, change, amount: 0, hops: 0, path: "\u2013" }]
    : routes.map(route => ({ commodity, change, amount: route.amount, hops: route.links.length, path: pathOf(commodity, route) }))));
  const share = row => row.amount / row.commodity.amount;
  const ends = row => commodityEnds(row.commodity);
  const change = { ...textColumn("Change", row => row.change), show: row => html("span", { class: "word" }, row.change) };
  byId("routes-when").textContent = scenario ? `in scenario ${scenarioTitle(scenario)}` : hasScenarios ? "with nothing failed" : "";
  sortableTable("routes", [
    optional(textColumn("Demand", row => row.commodity.id)),
    optional(textColumn("Between", ends)),
    textColumn("Path", row => row.path),
    numberColumn("Amount", row => row.amount),
    optional({ ...numberColumn("Share", share), show: row => percent(share(row)) }),
    optional(numberColumn("Hops", row => row.hops)),
    ...(scenario?.failed.length ? [optional(change)] : []),
  ], rows, "There are no routes.", { onChoose: row => choose("commodity", row.commodity.id), leadingText: ends });
}

function drawWorkers() {
  sortableTable("workers", [
    textColumn("Worker", worker => worker.name),
    numberColumn("Nodes", worker => worker.nodes),
    meterColumn("Busy", worker => worker.utilisation, () => "var(--soft)"),
  ], data.workers, "This result names no workers.");
}
