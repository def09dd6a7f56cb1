import { get, queryOf } from "../core/api";
import { type Child, debounced, h } from "../core/dom";
import { capitalized, count, dateTime, fixed, KIND_NAMES } from "../core/format";
import { experimentLink, rememberQuery } from "../core/links";
import type { Page } from "../core/page";
import type { History, Summary } from "../core/types";
import { replayBadge, titleOf } from "../reports/report";
import { choices, select } from "../widgets/fields";
import { live } from "../widgets/live";
import { buttonLink, chips, emptyState, heading, hint, rigBadge, statusBadge } from "../widgets/parts";
import { commitTrend } from "./commits";
import { versionTrend } from "./versions";

const PAGE_SIZE = 20;
const STATUSES = ["queued", "running", "finished", "interrupted", "cancelled", "failed"];

function outcomeOf({ status, summary, error, plays, planned_plays: planned }: Summary): string {
  if (status === "finished") return summary;
  return capitalized(error) || (planned > 0 ? `${plays} of ${count(planned, "play")} done.` : "Not started.");
}

function entry(experiment: Summary): HTMLElement {
  const { id, status, best, f1, chance_f1: chance, settings_version: version } = experiment;
  const title = h("a", { href: experimentLink(id) }, titleOf(experiment));
  const about = [`#${id}`, dateTime(experiment.created_at), version !== null && `settings v${version}`];
  const text = h(
    "div",
    {},
    h(
      "div",
      { class: "row" },
      h("h3", {}, title),
      rigBadge(experiment.simulated),
      replayBadge(experiment),
      status !== "finished" && statusBadge(status),
    ),
    h("p", {}, outcomeOf(experiment)),
    h(
      "div",
      { class: "meta" },
      about.map((item) => item && h("span", {}, item)),
      best && h("span", {}, experiment.kind === "tune" ? "best found " : "winner ", chips(best)),
    ),
  );
  const score = f1 !== null && [
    h("small", {}, experiment.kind === "check" ? "F1" : "baseline F1"),
    h("b", {}, fixed(f1)),
    h("small", {}, `chance ${fixed(chance, 2)}`),
  ];
  return h("li", {}, text, h("div", { class: "headline" }, score));
}

function firstVisit(): HTMLElement {
  return emptyState(
    "No experiments yet",
    h("p", {}, "Start one here, or from the command line with this daemon's database:"),
    h("p", {}, h("code", {}, "harness multi-sweep --ports sim:4 --params bayesacf")),
    buttonLink("#/new", "Start the first", true),
  );
}

export const historyPage: Page = async ({ query, signal }) => {
  const search = h("input", {
    type: "search",
    "aria-label": "Search",
    placeholder: "Search settings, tracks, verdicts, #4",
    value: query.get("search") ?? "",
  });
  const kind = select("Kind", [["", "Any kind"], ...Object.entries(KIND_NAMES)], query.get("kind"));
  const status = select("Status", [["", "Any status"], ...choices(STATUSES)], query.get("status"));
  const rig = select(
    "Rig",
    [
      ["", "Any rig"],
      ["false", "real"],
      ["true", "simulated"],
    ],
    query.get("simulated"),
  );
  let offset = Math.max(0, Math.trunc(Number(query.get("offset")))) || 0;
  const filter = () => ({
    search: search.value.trim(),
    kind: kind.value,
    status: status.value,
    simulated: rig.value,
    offset: offset || "",
  });

  const showFrom = (first: number) => {
    offset = first;
    rememberQuery(filter());
    void list.refresh();
  };
  const pager = (total: number): Child => {
    const step = (text: string, to: number, disabled: boolean) =>
      h("button", { type: "button", disabled, click: () => showFrom(Math.max(0, to)) }, text);
    const last = Math.min(total, offset + PAGE_SIZE);
    return h(
      "div",
      { class: "row spread" },
      hint(total > PAGE_SIZE ? `${offset + 1} to ${last} of ${total}` : count(total, "experiment")),
      total > PAGE_SIZE &&
        h(
          "div",
          { class: "row" },
          step("Newer", offset - PAGE_SIZE, offset === 0),
          step("Older", last, last === total),
        ),
    );
  };
  const render = ({ history: { experiments, total }, filtered }: { history: History; filtered: boolean }) => {
    if (experiments.length > 0) return [h("ol", { class: "card history" }, experiments.map(entry)), pager(total)];
    if (!filtered) return firstVisit();
    const clear = () => {
      for (const control of [search, kind, status, rig]) control.value = "";
      showFrom(0);
    };
    return emptyState("Nothing matches", h("button", { type: "button", click: clear }, "Clear the filters"));
  };
  const load = async () => ({
    filtered: queryOf(filter()) !== "",
    history: await get<History>(`experiments${queryOf({ ...filter(), limit: PAGE_SIZE })}`),
  });
  const [list, trend, commits] = await Promise.all([
    live({ signal, load, render, mayChange: () => true }),
    versionTrend(signal),
    commitTrend(signal),
  ]);

  const input = debounced(() => showFrom(0), 150, signal);
  return [
    heading("History", "Every experiment in the database, newest first."),
    h("div", { class: "filters", role: "search", input }, search, kind, status, rig),
    h("div", { class: "with-aside" }, list.element, h("div", {}, commits, trend)),
  ];
};
