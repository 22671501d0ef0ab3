// What the reader can choose to look at: a demand, a link or a site, each alone or within a scenario. A choice gives a focus for the
// map, and lines of text.

const sitesText = nodes => (nodes.length > 3 ? `${nodes.length} sites` : nodes.map(nameOf).join(", "));
const commodityEnds = commodity => `${sitesText(commodity.origins)} \u2192 ${sitesText(commodity.destinations)}`;
const commodityTitle = commodity => `${commodity.id}: ${commodityEnds(commodity)}`;

function commodityLines({ commodity, routes, change }) {
  const pathLine = route => [html("b", {}, amount(route.amount)), ` on ${pathOf(commodity, route)}`];
  const lines = routes.map(pathLine);
  if (change === "dropped") lines.push("It is not carried after this failure.");
  else if (commodity.unserved) lines.push([html("b", {}, amount(commodity.unserved)), " is not served"]);
  if (change) lines.push([html("b", { class: "before" }, "Before the failure:")], ...commodity.routes.map(pathLine));
  else if (chosenScenario()?.failed.length) lines.push("The failure does not move it.");
  return lines;
}

function commodityFocus(id) {
  const traffic = trafficIn(chosenScenario()).find(each => each.commodity.id === id);
  if (!traffic) return null;
  const { commodity, routes, change } = traffic;
  const carried = flowsOf(commodity, routes);
  const flows = [...carried].map(([link, flow]) => ({
    link,
    stroke: 2 + 4 * Math.abs(flow) / commodity.amount,
    arrow: true,
    backwards: flow < 0,
    label: routes.length > 1 && amount(Math.abs(flow)),
  }));
  const former = change ? [...flowsOf(commodity, commodity.routes).keys()].filter(link => !carried.has(link)) : [];
  const nodes = [...commodity.origins, ...commodity.destinations];
  return { flows, former, nodes, title: `Demand ${commodityTitle(commodity)}`, lines: commodityLines(traffic) };
}

function linkFocus(id) {
  const link = data.links.find(each => each.id === id);
  if (!link) return null;
  const lines = [`${endsOf(link)}: ${stateOf(link)}`];
  if (link.shownLoad !== link.load) {
    const where = chosenScenario() ? "" : `That is in scenario ${link.worstScenario}. `;
    lines.push(`${where}With nothing failed it carries ${amount(link.load)}.`);
  }
  if (link.modules) lines.push(`Buy ${link.modules} for ${amount(link.price)}.`);
  if (link.offer) lines.push(`On offer: ${link.offer}.`);
  return { links: [link], marked: [link], nodes: [link.from, link.to], title: `Link ${link.id}`, lines };
}

function nodeFocus(name) {
  const node = data.nodes.findIndex(each => each.name === name);
  if (node < 0) return null;
  const meeting = data.links.filter(each => each.from === node || each.to === node);
  const built = meeting.filter(isBuilt);
  const links = view.candidates || built.length === 0 ? [...built, ...meeting.filter(link => !isBuilt(link))] : built;
  const lines = links.map(link => `${endsOf(link)}: ${stateOf(link)}`);
  return { links, nodes: [node], title: `Site ${name}`, lines: links.length ? lines : ["No link ends here."] };
}

// A choice is kept by name, because positions change when a running search finds another design.
const focusMakers = { commodity: commodityFocus, link: linkFocus, node: nodeFocus };

function currentFocus() {
  const scenario = chosenScenario();
  const focus = focusMakers[view.chosen?.kind]?.(view.chosen.id) ?? null;
  if (!scenario) return focus;
  if (!focus) return scenarioFocus(scenario);
  const failed = failedIn(scenario);
  return { ...focus, failed, title: `${focus.title}, in scenario ${scenario.name}`, lines: [...failed.map(downLine), ...focus.lines] };
}
