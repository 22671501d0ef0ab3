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

const cellClass = column => `${column.numeric ? "number" : ""} ${column.optional ? "optional" : ""}`;

// `onChoose` makes rows choosable. Rows that fail `isListed` show only when the filter finds them. Among the rows that it finds, those
// whose `leadingText` matches come first.
function sortableTable(id, columns, rows, emptyText, { onChoose, isListed = () => true, leadingText } = {}) {
  const state = (view.tables[id] ??= { column: null, descending: false, filter: "", shown: pageSize, scroll: 0 });
  const container = byId(id);
  const isFiltered = () => state.filter.trim() !== "";

  function change(changes) {
    Object.assign(state, changes);
    keepingPlace(draw);
  }

  function visibleRows() {
    const texts = columns.filter(column => !column.numeric);
    const textOf = row => texts.map(column => column.value(row)).join("\n");
    const kept = isFiltered() ? filtered(rows, state.filter, textOf, leadingText) : rows.filter(isListed);
    const by = columns[state.column];
    return by ? kept.sort((a, b) => (state.descending ? -1 : 1) * by.compare(by.value(a), by.value(b))) : kept;
  }

  function heading(column, index) {
    const button = html("button", {}, column.title);
    button.onclick = () => change({ column: index, descending: state.column === index ? !state.descending : Boolean(column.numeric) });
    const order = state.column !== index ? "none" : state.descending ? "descending" : "ascending";
    return html("th", { class: cellClass(column), "aria-sort": order }, sheet.printing ? column.title : button);
  }

  // A table is one stop for the Tab key, and the arrow keys move between its rows.
  function rowOf(row, index) {
    const cells = columns.map(column => html("td", { class: cellClass(column) }, column.show(row)));
    if (!onChoose) return html("tr", {}, cells);
    const element = html("tr", { tabindex: index === 0 ? 0 : -1 }, cells);
    element.onclick = () => onChoose(row);
    element.onkeydown = event => onRowKey(event, () => onChoose(row));
    element.onfocus = () => makeTabStop(element);
    return element;
  }

  function totals(visible) {
    if (!columns.some(column => column.summed)) return [];
    const label = columns.find(column => !column.optional);
    const sum = column => amount(visible.reduce((total, row) => total + column.value(row), 0));
    const text = column => (column.summed ? sum(column) : column !== label ? "" : isFiltered() ? "Total of these" : "Total");
    return html("tfoot", {}, html("tr", {}, columns.map(column => html("td", { class: cellClass(column) }, text(column)))));
  }

  function draw() {
    const visible = visibleRows();
    if (visible.length === 0) return container.replaceChildren(html("p", { class: "empty" }, isFiltered() ? "Nothing matches." : emptyText));
    const shown = sheet.printing ? visible.length : state.shown;
    const body = html("tbody", {}, visible.slice(0, shown).map(rowOf));
    container.replaceChildren(html("table", {}, html("thead", {}, html("tr", {}, columns.map(heading))), body, totals(visible)));
    if (visible.length > shown) {
      const more = html("button", { class: "plain more" }, `Show more (${amount(visible.length - shown)} left)`);
      more.onclick = () => {
        change({ shown: state.shown * 3 });
        const firstNew = container.querySelector("tbody").rows[shown];
        firstNew.tabIndex = -1;
        firstNew.focus();
      };
      container.append(more);
    }
  }

  const filter = byId(`${id}-filter`);
  if (filter) {
    if (filter.value !== state.filter) filter.value = state.filter;
    filter.oninput = () => change({ filter: filter.value, shown: pageSize });
  }
  keepingPlace(draw);
  container.scrollTop = state.scroll;
  container.onscroll = () => { state.scroll = container.scrollTop; };
}
