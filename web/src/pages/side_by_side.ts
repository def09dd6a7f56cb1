import { get, queryOf } from "../core/api";
import { type Child, h } from "../core/dom";
import { settingsText } from "../core/format";
import { experimentLink } from "../core/links";
import type { Page } from "../core/page";
import type { Experiment, History } from "../core/types";
import { loadResults, metaOf, reportOf, type Results, titleOf, verdictOf } from "../reports/report";
import { select } from "../widgets/fields";
import { buttonLink, emptyState, heading, notice } from "../widgets/parts";

/** What stands in the way of reading one's scores against the other's. */
function differences(a: Experiment, b: Experiment): string[] {
  const differs = (aspect: (experiment: Experiment) => unknown) =>
    JSON.stringify(aspect(a)) !== JSON.stringify(aspect(b));
  const changed = Object.keys(a.baseline).filter(
    (name) => name in b.baseline && differs(({ baseline }) => baseline[name]),
  );
  const changes = ({ baseline }: Experiment) =>
    settingsText(Object.fromEntries(changed.map((name) => [name, baseline[name] ?? ""])));
  return [
    differs(({ simulated }) => simulated) && "One is real and the other simulated.",
    differs(({ music }) => music) && "They played different tracks, windows or labels.",
    a.simulated && b.simulated && differs(({ spec }) => spec.room) && "Their simulated rooms differ.",
    differs(({ rig }) => [...new Set(rig.map(({ build }) => build))]) && "Their firmware builds differ.",
    changed.length > 0 && `Their baselines differ: ${changes(a)} against ${changes(b)}.`,
  ].filter((text) => typeof text === "string");
}

function half(results: Results | null, picker: HTMLElement, signal: AbortSignal): HTMLElement {
  if (!results) return h("div", { class: "stack" }, picker, emptyState("Choose an experiment"));
  const { experiment } = results;
  const title = h("h2", { class: "part" }, h("a", { href: experimentLink(experiment.id) }, titleOf(experiment)));
  const top = h("div", {}, title, h("div", { class: "meta" }, metaOf(experiment)));
  return h("div", { class: "stack" }, picker, top, verdictOf(experiment), reportOf(results, signal));
}

export const sideBySidePage: Page = async ({ query, signal }) => {
  const side = async (key: string) => (Number(query.get(key)) > 0 ? loadResults(Number(query.get(key))) : null);
  const [{ experiments }, a, b] = await Promise.all([get<History>("experiments?limit=200"), side("a"), side("b")]);
  if (experiments.length === 0) {
    return [heading("Side by side"), emptyState("No experiments yet", buttonLink("#/new", "Start the first", true))];
  }
  const picker = (label: string, chosen: Results | null) => {
    const all =
      chosen && !experiments.some(({ id }) => id === chosen.experiment.id)
        ? [...experiments, chosen.experiment]
        : experiments;
    const options = all.map((each): [string, string] => [String(each.id), `#${each.id} ${titleOf(each)}`]);
    return select(label, [["", label], ...options], String(chosen?.experiment.id));
  };
  const [first, second] = [picker("First experiment", a), picker("Second experiment", b)];
  const change = () => (location.hash = `#/side-by-side${queryOf({ a: first.value, b: second.value })}`);
  const warnings = a && b ? differences(a.experiment, b.experiment) : [];
  const caution: Child = warnings.length > 0 && notice("warn", warnings.join(" "));
  return [
    heading(
      "Side by side",
      "For a verdict between two configurations, run a comparison: it pairs them track by track.",
    ),
    caution,
    h("div", { class: "halves", change }, half(a, first, signal), half(b, second, signal)),
  ];
};
