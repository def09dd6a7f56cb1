import { type Child, fill, h } from "../core/dom";

export interface Column<Row> {
  title: Child;
  cell: (row: Row) => Child;
  /** "number" aligns to the right and "middle" to the middle; "wide" is left out on a phone. */
  class?: string;
}

export const numeric = <Row>(title: string, cell: (row: Row) => Child, wide = false): Column<Row> => ({
  title,
  cell,
  class: wide ? "number wide" : "number",
});

/** Scrolls by itself, by keyboard too, where the page is too narrow. */
export const scrolling = (content: Child): HTMLElement => h("div", { class: "scroll" }, content);

/** Past `limit` rows, a button shows the rest. */
export function table<Row>(rows: Row[], columns: Column<Row>[], limit = Infinity): HTMLElement {
  const line = (row: Row) =>
    h(
      "tr",
      {},
      columns.map((column) => h("td", { class: column.class }, column.cell(row))),
    );
  const head = h(
    "tr",
    {},
    columns.map((column) => h("th", { scope: "col", class: column.class }, column.title)),
  );
  const body = h("tbody", {}, rows.slice(0, limit).map(line));
  const frame = scrolling(h("table", {}, h("thead", {}, head), body));
  const showAll = () => {
    fill(body, rows.map(line));
    frame.classList.add("whole");
    more.remove();
  };
  const click = () => {
    showAll();
    body.children[limit]?.querySelector("a")?.focus({ preventScroll: true });
  };
  const more = h("button", { type: "button", class: "more", click }, `Show all ${rows.length}`);
  frame.addEventListener("showall", showAll); // from live content, for a table that was shown whole before
  return h("div", {}, frame, rows.length > limit && more);
}
