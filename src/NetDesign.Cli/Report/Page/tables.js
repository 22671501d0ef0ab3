// Sortable tables. They show a page of rows at a time, because a large network has tens of thousands of routes.

const pageSize = 200;
const collator = new Intl.Collator("en", { numeric: true });

const textColumn = (title, value) => ({ title, value, show: value, compare: collator.compare });
const numberColumn = (title, value) => ({ title, value, show: row => amount(value(row)), compare: (a, b) => a - b, numeric: true });
const meterColumn = (title, value, colour) => ({
  ...numberColumn(title, value),
  show: row => [
    percent(value(row)),
    html("span", { class: "meter" }, html("i", { style: `width:${percent(value(row))};background:${colour(value(row))}` })),
  ],
});

function sortableTable(id, columns, rows, emptyText, onChoose) {
  const state = (view.tables[id] ??= { column: null, descending: false, filter: "", shown: pageSize, scroll: 0 });
  const container = byId(id);

  function change(changes) {
    Object.assign(state, changes);
    draw();
  }

  function visibleRows() {
    const wanted = state.filter.trim().toLowerCase();
    const texts = columns.filter(column => !column.numeric);
    const kept = rows.filter(row => !wanted || texts.some(column => column.value(row).toLowerCase().includes(wanted)));
    const by = columns[state.column];
    return by ? kept.sort((a, b) => (state.descending ? -1 : 1) * by.compare(by.value(a), by.value(b))) : kept;
  }

  function heading(column, index) {
    const button = html("button", {}, column.title);
    button.onclick = () => {
      change({ column: index, descending: state.column === index ? !state.descending : Boolean(column.numeric) });
      container.querySelectorAll("th button")[index].focus({ preventScroll: true });
    };
    const order = state.column !== index ? "none" : state.descending ? "descending" : "ascending";
    return html("th", { class: column.numeric ? "number" : "", "aria-sort": order }, button);
  }

  function line(row) {
    const cells = columns.map(column => html("td", { class: column.numeric ? "number" : "" }, column.show(row)));
    if (!onChoose) return html("tr", {}, cells);
    const element = html("tr", { tabindex: 0 }, cells);
    element.onclick = () => onChoose(row);
    element.onkeydown = event => { if (event.key === "Enter") onChoose(row); };
    return element;
  }

  function draw() {
    const visible = visibleRows();
    if (visible.length === 0) return container.replaceChildren(html("p", { class: "empty" }, rows.length ? "Nothing matches." : emptyText));
    const body = html("tbody", {}, visible.slice(0, state.shown).map(line));
    container.replaceChildren(html("table", {}, html("thead", {}, html("tr", {}, columns.map(heading))), body));
    if (visible.length > state.shown) {
      const more = html("button", { class: "plain more" }, `Show more (${amount(visible.length - state.shown)} left)`);
      more.onclick = () => change({ shown: state.shown * 3 });
      container.append(more);
    }
  }

  const filter = byId(`${id}-filter`);
  if (filter) {
    filter.value = state.filter;
    filter.oninput = () => change({ filter: filter.value, shown: pageSize });
  }
  draw();
  container.scrollTop = state.scroll;
  container.onscroll = () => { state.scroll = container.scrollTop; };
}
