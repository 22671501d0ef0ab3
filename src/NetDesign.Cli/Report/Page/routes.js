// The paths of the demands, with nothing failed or in a scenario.

const parallels = groupBy(builtLinks, pairOf);

// The links of a route in turn, each with the node that it leads to.
function stepsOf(commodity, route) {
  let node = route.start ?? commodity.origins[0];
  return route.links.map(index => {
    const link = data.links[index];
    const forwards = link.from === node;
    node = forwards ? link.to : link.from;
    return { link, forwards, node };
  });
}

// Where several links lead from one site to the next, the path names the one that it takes.
function pathOf(commodity, route) {
  const hasRival = ({ link, node }) => parallels.get(pairOf(link))?.some(other => other !== link && (other.twoWay || other.to === node));
  const names = stepsOf(commodity, route).map(step => nameOf(step.node) + (hasRival(step) ? ` (by ${step.link.id})` : ""));
  return [nameOf(route.start ?? commodity.origins[0]), ...names].join(" \u2192 ");
}

// How much of a commodity each link carries, counted positive from the link's first node to its second.
function flowsOf(commodity, routes) {
  const flows = new Map();
  for (const route of routes) {
    for (const { link, forwards } of stepsOf(commodity, route)) flows.set(link, (flows.get(link) ?? 0) + (forwards ? 1 : -1) * route.amount);
  }
  return flows;
}

// Each commodity of a scenario's table, with its routes there and their change: "rerouted", "dropped", or "" for none.
function trafficIn(scenario) {
  const failed = new Set(scenario?.failed);
  const reroutes = new Map(scenario?.reroutes.map(own => [own.id, own.routes]));
  const summary = routes => routes.map(route => `${route.amount.toPrecision(9)} ${route.start} ${route.links}`).sort().join(";");
  return data.tables[scenario?.table ?? 0].commodities.map(commodity => {
    const routes = reroutes.get(commodity.id)
      ?? ([...commodity.origins, ...commodity.destinations].includes(scenario?.site) || (commodity.unprotected && failed.size > 0) ? []
        : commodity.routes.filter(route => !route.links.some(link => failed.has(link))));
    const isSame = routes.length === commodity.routes.length && (!reroutes.has(commodity.id) || summary(routes) === summary(commodity.routes));
    return { commodity, routes, change: isSame ? "" : routes.length > 0 ? "rerouted" : "dropped" };
  });
}
