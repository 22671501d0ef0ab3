// Failures and further demand tables. A scenario lists only the links whose traffic differs from the intact first table's.

const hasScenarios = data.scenarios.length > 1;
const chosenScenario = () => data.scenarios.find(each => each.name === view.scenario) ?? null;
const failedIn = scenario => (scenario?.failed ?? []).map(index => data.links[index]).filter(isBuilt);
const downLine = link => [html("b", { class: "down" }, "\u2715"), ` ${endsOf(link)} is down`];

// A link is shown at its load in the chosen scenario, and otherwise at its worst.
function applyScenario() {
  const scenario = chosenScenario();
  for (const link of builtLinks) link.shownLoad = scenario ? link.load : link.worstLoad ?? link.load;
  for (const change of scenario?.changes ?? []) data.links[change.link].shownLoad = change.load;
}

function scenarioTitle(scenario) {
  const failed = scenario.failed.map(index => data.links[index]);
  return failed.length === 1 && scenario.site < 0 ? `${scenario.name} (${endsOf(failed[0])})` : scenario.name;
}

function scenarioFocus(scenario) {
  const failed = failedIn(scenario);
  const gains = scenario.changes.filter(change => change.gain > 0).sort((a, b) => b.gain - a.gain)
    .map(change => ({ link: data.links[change.link], gain: change.gain }));
  const flows = gains.map(({ link, gain }) => ({ link, stroke: 2 + 4 * gain / gains[0].gain, label: `+${amount(gain)}` }));
  const lines = [
    ...failed.map(downLine),
    ...(scenario.site >= 0 ? [`Demands that start or end at ${nameOf(scenario.site)} are dropped.`] : []),
    ...gains.map(({ link, gain }) => [html("b", {}, `+${amount(gain)}`), ` on ${endsOf(link)}: ${loadLine(link)}`]),
  ];
  if (gains.length === 0) lines.push(failed.length ? "No link takes on more traffic." : "Nothing has failed.");
  const links = failed.length ? [] : builtLinks;
  return { links, failed, flows, nodes: scenario.site >= 0 ? [scenario.site] : [], title: `Scenario: ${scenario.name}`, lines };
}

function connectScenarios() {
  const options = data.scenarios.map(each => html("option", { value: each.name }, scenarioTitle(each)));
  const select = fill(byId("scenario"), {}, [html("option", { value: "" }, "Choose a scenario\u2026"), options]);
  select.hidden = !hasScenarios;
  select.onchange = () => { show({ scenario: select.value }); };
}
