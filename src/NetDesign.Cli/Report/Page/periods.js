// Steps through the periods of a plan. Each has data of its own, so a step loads the page again and keeps the rest of the view.

function connectPeriods() {
  const select = byId("period");
  if (periods.length === 0) return;
  byId("periods").hidden = false;
  fill(select, {}, [periods.map((each, index) => html("option", { value: index }, each.name)), html("option", { value: periods.length }, "All periods")]);
  const shown = select.selectedIndex = view.period ?? periods.length;
  const go = period => {
    if (period < 0 || period > periods.length) return;
    history.replaceState({ ...view, period, chosen: null, tables: {}, place: keyboardPlace() }, "");
    location.reload();
  };
  select.onchange = () => go(select.selectedIndex);
  byId("period-before").onclick = () => go(shown - 1);
  byId("period-after").onclick = () => go((shown + 1) % (periods.length + 1));
  if (shown < periods.length) byId("link-list").querySelector("small").textContent = `in ${periods[shown].name}`;
}
