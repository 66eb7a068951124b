// A table that is searched, sorted and paged. Only one page is ever in the document, and
// users' text enters it only as text nodes.

// Return a new HTML element. Strings among its children become text nodes.
function element(name, attributes = {}, ...children) {
  const node = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return node;
}

// Return the JSON data that the page holds under this id.
function embedded(id) {
  return JSON.parse(document.getElementById(id).textContent);
}

function formatNumber(value, decimals = 0) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value === null ? "-" : value.toLocaleString("en", digits);
}

// A column has a title, a CSS class `style`, a row's `value` to sort by and optionally its `cell`.
// It sorts downwards first if it is `descending`.
class Listing {
  // `matcher` turns a query into a test of a row. With `onSelect`, one row is always selected.
  constructor(id, pageSize, matcher, onSelect = null) {
    Object.assign(this, { pageSize, matcher, onSelect });
    this.root = document.getElementById(id);
    this.search = this.part("input");
    this.search.addEventListener("input", () => this.filter());
    this.part(".previous").addEventListener("click", () => this.turnPages(-1));
    this.part(".next").addEventListener("click", () => this.turnPages(1));
    this.root.addEventListener("keydown", (event) => this.onKey(event));
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  show(columns, rows, sortedBy) {
    Object.assign(this, { columns, rows });
    const headings = columns.map((column) => {
      const button = element("button", { type: "button" }, column.title);
      button.addEventListener("click", () => this.sort(column, column === this.sortedBy));
      return element("th", { scope: "col", class: column.style }, button);
    });
    this.part("thead").replaceChildren(element("tr", {}, ...headings));
    this.sort(sortedBy, false);
  }

  sort(column, isRepeated) {
    this.sortedBy = column;
    this.descending = isRepeated ? !this.descending : Boolean(column.descending);
    const sign = this.descending ? -1 : 1;
    const keys = this.rows.map((row) => column.value(row) ?? -Infinity);
    const order = keys.map((_, index) => index);
    order.sort((a, b) => (keys[a] < keys[b] ? -sign : keys[a] > keys[b] ? sign : 0));
    this.sorted = order.map((index) => this.rows[index]);
    this.root.querySelectorAll("thead th").forEach((heading, index) => {
      const direction = this.descending ? "descending" : "ascending";
      heading.setAttribute("aria-sort", this.columns[index] === column ? direction : "none");
    });
    this.filter();
  }

  filter(query = this.search.value) {
    this.search.value = query;
    const tidied = query.trim().replace(/\s+/g, " ").toLowerCase();
    this.found = tidied ? this.sorted.filter(this.matcher(tidied)) : this.sorted;
    this.goTo(0);
  }

  onKey(event) {
    const step = this.onSelect ? 1 : this.pageSize;
    const moves = { ArrowDown: step, ArrowUp: -step, PageDown: this.pageSize, PageUp: -this.pageSize };
    if (event.key in moves && event.target.tagName !== "SELECT") {
      event.preventDefault();
      this.goTo(this.position + moves[event.key]);
    }
  }

  turnPages(pages) {
    this.goTo(this.position - (this.position % this.pageSize) + pages * this.pageSize);
  }

  goTo(position) {
    const total = this.found.length;
    this.position = Math.max(0, Math.min(position, total - 1));
    const first = this.position - (this.position % this.pageSize);
    const page = this.found.slice(first, first + this.pageSize);
    this.part("tbody").replaceChildren(...page.map((row, index) => this.tableRow(row, first + index)));
    const last = first + page.length;
    this.part("output").textContent = total
      ? `${formatNumber(first + 1)}–${formatNumber(last)} of ${formatNumber(total)}`
      : "Nothing matches";
    this.part(".previous").disabled = first === 0;
    this.part(".next").disabled = last === total;
    this.onSelect?.(this.found[this.position]);
  }

  tableRow(row, position) {
    const cells = this.columns.map((column) =>
      element("td", { class: column.style }, (column.cell ?? column.value)(row)),
    );
    const line = element("tr", {}, ...cells);
    if (this.onSelect) {
      line.setAttribute("aria-current", position === this.position);
      line.addEventListener("click", () => this.goTo(position));
    }
    return line;
  }
}

function numberColumn(title, value, decimals = 0, descending = true) {
  return { title, value, descending, style: "number", cell: (row) => formatNumber(value(row), decimals) };
}
