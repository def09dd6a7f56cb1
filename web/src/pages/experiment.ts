import { get, post } from "../core/api";
import { type Child, h, styled } from "../core/dom";
import { count, fixed, musicName, settingsText } from "../core/format";
import { experimentLink, formLink, playLink, replayLink, takeLink } from "../core/links";
import type { Page } from "../core/page";
import {
  isChanged,
  isForKind,
  isForPorts,
  isSame,
  loadFields,
  type SpecField,
  specValueText,
  valueIn,
} from "../core/spec";
import type { Capture, Experiment, Job, Take } from "../core/types";
import {
  hasWinner,
  isPending,
  loadResults,
  metaOf,
  reportOf,
  type Results,
  titleOf,
  verdictOf,
} from "../reports/report";
import { jobProgress } from "../widgets/job";
import { live } from "../widgets/live";
import { actionButton, buttonLink, card, chips, facts, heading, hint, notice } from "../widgets/parts";
import { table } from "../widgets/table";

function actionsOf(experiment: Experiment, replayable: boolean, errors: Element): Child {
  const { id, status, origin, plays } = experiment;
  const act = (text: string, action: string, primary: boolean) =>
    actionButton(text, errors, () => post(`experiments/${id}/${action}`), primary);
  const download = (format: string) =>
    h(
      "a",
      { class: "button", href: `api/experiments/${id}/export?format=${format}`, download: true },
      format.toUpperCase(),
    );
  if (isPending(experiment)) return origin === "daemon" && act("Cancel", "cancel", false);
  return [
    status !== "finished" && act("Resume", "resume", true),
    hasWinner(experiment) && buttonLink(`${experimentLink(id)}/promote`, "Promote…", true),
    replayable && buttonLink(replayLink(id), "Replay it…", true),
    buttonLink(formLink(experiment.spec, id), "Run again"),
    buttonLink(`#/side-by-side?a=${id}`, "Side by side"),
    plays > 0 && [download("csv"), download("json")],
  ];
}

function playsCard({ experiment, takes }: Results): Child {
  const plays = new Map<number, Take[]>();
  for (const take of takes) plays.set(take.play, [...(plays.get(take.play) ?? []), take]);
  const score = (take: Take) => {
    const title = `${take.device}: ${take.fault || settingsText(take.settings)}`;
    const text = take.valid ? fixed(take.scores.f1, 2) : "invalid";
    const link = h(
      "a",
      { class: take.valid ? "score" : "score invalid", href: takeLink(experiment.id, take), title },
      text,
    );
    return styled(link, { heat: take.scores.f1 ?? 0 });
  };
  const columns = [
    { title: "Play", cell: ([play]: [number, Take[]]) => h("a", { href: playLink(experiment.id, play) }, play) },
    { title: "Track", cell: ([, [take]]: [number, Take[]]) => take?.track },
    { title: "Stage", cell: ([, [take]]: [number, Take[]]) => take?.stage, class: "wide" },
    {
      title: "F1 of each device",
      cell: ([, ofPlay]: [number, Take[]]) => h("span", { class: "chips" }, ofPlay.map(score)),
    },
  ];
  return plays.size > 0 && card("Plays", table([...plays], columns, 6));
}

function invalidCard({ id, invalid_takes: takes }: Experiment): Child {
  if (takes.length === 0) return null;
  const columns = [
    { title: "Play", cell: (take: Take) => h("a", { href: takeLink(id, take) }, take.play) },
    { title: "Device", cell: (take: Take) => take.device },
    { title: "Track", cell: (take: Take) => take.track, class: "wide" },
    { title: "Fault", cell: (take: Take) => take.fault },
  ];
  return card(
    count(takes.length, "invalid take"),
    hint("They were redone or left out, never scored."),
    table(takes, columns, 6),
  );
}

function setupCard({ kind, spec, rig, music, baseline }: Experiment, fields: SpecField[]): HTMLElement {
  const device = ({ id, name, port, build }: Experiment["rig"][number]) =>
    h("div", {}, id, " ", h("small", {}, [name, port, `build ${build}`].filter(Boolean).join(" · ")));
  // A replay has the conditions of its capture, and a check those of its baseline.
  const hasMeaning = (field: SpecField) =>
    (isForKind(field, kind) && isForPorts(field, spec.ports)) || isChanged(spec, field);
  const isTold = ({ key }: SpecField) => ["kind", "set", "music", "patterns"].includes(key);
  const given = fields
    .filter(
      (field) => hasMeaning(field) && !isTold(field) && ![null, false, ""].some((none) => spec[field.key] === none),
    )
    .filter((field) => !isSame(spec[field.key], []))
    .map((field): [string, Child] => [field.label, specValueText(field, valueIn(spec, field))]);
  return card(
    "How it was measured",
    facts(
      ["Music", `${musicName(spec.music)}${music.length ? `, ${count(music.length, "track")}` : ""}`],
      ...given,
      ["Played on", rig.length ? rig.map(device) : "not opened yet"],
      [
        kind === "check" ? "Settings under test" : "Baseline",
        h("details", {}, h("summary", {}, spec.set.join(", ") || "the defaults"), chips(baseline)),
      ],
    ),
  );
}

/** Its sound may have been deleted. */
async function canBeReplayed({ id, kind, status }: Experiment): Promise<boolean> {
  if (kind !== "capture" || status !== "finished") return false;
  return (await get<{ captures: Capture[] }>("captures")).captures.some((capture) => capture.id === id);
}

export const experimentPage: Page = async ({ ids: [id = 0], signal }) => {
  const errors = h("div");
  const fields = await loadFields();
  const load = async () => {
    const results = await loadResults(id);
    const job = isPending(results.experiment) ? await get<Job>(`experiments/${id}/progress`) : null;
    return { ...results, job, replayable: await canBeReplayed(results.experiment) };
  };
  const render = (results: Awaited<ReturnType<typeof load>>, shown: AbortSignal) => {
    const { experiment, job, replayable } = results;
    const isErased = experiment.kind === "capture" && experiment.status === "finished" && !replayable;
    return [
      heading(titleOf(experiment), metaOf(experiment), actionsOf(experiment, replayable, errors)),
      errors,
      isErased && notice("plain", "Its sound has been deleted, so it cannot be replayed. Its scores are kept."),
      job ? notice("busy", jobProgress(job, shown)) : verdictOf(experiment),
      reportOf(results, shown),
      invalidCard(experiment),
      playsCard(results),
      setupCard(experiment, fields),
    ];
  };
  return (await live({ signal, load, render, mayChange: ({ experiment }) => isPending(experiment) })).element;
};
