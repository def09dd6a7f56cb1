import { get, queryOf } from "../core/api";
import { h } from "../core/dom";
import { assignments } from "../core/format";
import { experimentLink } from "../core/links";
import type { Page } from "../core/page";
import { isForKind, isSame, loadFields, type SpecField, specValueText, valueIn } from "../core/spec";
import type { Experiment, History } from "../core/types";
import { loadResults, metaOf, reportOf, type Results, titleOf, verdictOf } from "../reports/report";
import { select } from "../widgets/fields";
import { buttonLink, card, emptyState, heading, hint, notice } from "../widgets/parts";
import { table } from "../widgets/table";

interface Difference {
  label: string;
  texts: [string, string];
}

const distinct = (items: string[]) => [...new Set(items)].join(", ");

/** All that was asked for, from the table of fields, and then all that was found on the rig. */
function differences(a: Experiment, b: Experiment, fields: SpecField[]): Difference[] {
  const row = (label: string, text: (experiment: Experiment) => string): Difference => ({
    label,
    texts: [text(a), text(b)],
  });
  const asked = fields
    .filter(
      (field) => field.key !== "set" && (!field.is_question || (isForKind(field, a.kind) && isForKind(field, b.kind))),
    )
    .map((field) => row(field.label, ({ spec }) => specValueText(field, valueIn(spec, field))));
  const changed = Object.keys({ ...a.baseline, ...b.baseline }).filter((name) => a.baseline[name] !== b.baseline[name]);
  const baselineText = ({ baseline }: Experiment) =>
    assignments(Object.fromEntries(Object.entries(baseline).filter(([name]) => changed.includes(name)))).join(", ") ||
    "–";
  const unshared = (experiment: Experiment) => {
    const { music } = experiment === a ? b : a;
    return experiment.music.filter((track) => !music.some((other) => isSame(other, track))).length;
  };
  const found = [
    row([a.kind, b.kind].includes("check") ? "Settings" : "Baseline", baselineText),
    row("Rig", ({ simulated }) => (simulated ? "simulated" : "real")),
    row("Devices that played", ({ rig }) => distinct(rig.map(({ id }) => id).sort())),
    row("Firmware", ({ rig }) => distinct(rig.map(({ build }) => build).sort())),
  ];
  const tracks = row("Tracks, windows or labels", (one) => `${unshared(one)} of ${one.music.length} not in the other`);
  const differing = [...asked, ...found].filter(({ texts: [one, other] }) => one !== other);
  return unshared(a) + unshared(b) > 0 ? [...differing, tracks] : differing;
}

function differenceCard(a: Experiment, b: Experiment, fields: SpecField[]): HTMLElement {
  const rows = differences(a, b, fields);
  if (rows.length === 0) return notice("plain", "They were asked for and measured in the same way.");
  const side = ({ id }: Experiment, index: 0 | 1) => ({
    title: `#${id}`,
    cell: (row: Difference) => row.texts[index],
    class: "wraps",
  });
  return card(
    "What differs",
    table(rows, [{ title: "", cell: ({ label }) => h("b", {}, label) }, side(a, 0), side(b, 1)]),
    hint("Any of these may account for a difference in their scores."),
  );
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
  const [{ experiments }, fields, a, b] = await Promise.all([
    get<History>("experiments?limit=200"),
    loadFields(),
    side("a"),
    side("b"),
  ]);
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
  return [
    heading(
      "Side by side",
      "For a verdict between two configurations, run a comparison: it pairs them track by track.",
    ),
    a && b && differenceCard(a.experiment, b.experiment, fields),
    h("div", { class: "halves", change }, half(a, first, signal), half(b, second, signal)),
  ];
};
