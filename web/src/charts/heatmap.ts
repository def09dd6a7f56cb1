import { type Child, h, styled } from "../core/dom";
import { fixed } from "../core/format";
import type { Score } from "../core/types";
import { hint } from "../widgets/parts";
import { scrolling } from "../widgets/table";

export interface HeatColumn {
  label: string;
  remark?: string;
  /** By track. */
  scores: Score[];
  /** Where a track's cell leads. */
  link: (track: string) => string | undefined;
}

function cell(track: string, column: HeatColumn, score: Score): HTMLElement {
  if (score === null) return h("td", { class: "unscored" }, "–");
  const text = fixed(score, 2);
  const href = column.link(track);
  const content = href ? h("a", { href, "aria-label": `${track}, ${column.label}: ${text}` }, text) : text;
  return styled(h("td", {}, content), { heat: score });
}

/** Tracks down, values across. Tracks without any score, such as silence, are left out. */
export function heatMap(tracks: string[], columns: HeatColumn[]): Child {
  const head = ({ label, remark }: HeatColumn) => h("th", { scope: "col" }, label, remark && h("small", {}, remark));
  const row = (track: string, index: number) =>
    columns.some(({ scores }) => typeof scores[index] === "number") &&
    h(
      "tr",
      {},
      h("th", { scope: "row", title: track }, track),
      columns.map((column) => cell(track, column, column.scores[index] ?? null)),
    );
  const top = h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Track"), columns.map(head)));
  return [
    scrolling(h("table", { class: "heat" }, top, h("tbody", {}, tracks.map(row)))),
    hint("Choose a cell to see and hear its play, which leads on to any repeats."),
  ];
}
