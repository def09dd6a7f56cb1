import { get } from "../core/api";
import { type Child, h } from "../core/dom";
import { capitalized, count, dateTime, KIND_NAMES } from "../core/format";
import type { Experiment, Summary, Take } from "../core/types";
import { badge, chips, notice, rigBadge, statusBadge } from "../widgets/parts";
import { type CheckReport, checkReport } from "./check";
import { duelReport } from "./duel";
import { evaluateReport } from "./evaluate";
import { learnReport } from "./learn";
import { nextSteps } from "./next_steps";
import { sweepReport } from "./sweep";
import { tuneReport } from "./tune";
import type { Duel, EvaluateReport, LearnReport, ReportView, SweepReport, TuneReport, VariationReport } from "./types";
import { variationReport } from "./variation";

export interface Results {
  experiment: Experiment;
  takes: Take[];
}

export async function loadResults(id: number): Promise<Results> {
  const [experiment, { takes }] = await Promise.all([
    get<Experiment>(`experiments/${id}`),
    get<{ takes: Take[] }>(`experiments/${id}/takes`),
  ]);
  return { experiment, takes };
}

export const titleOf = ({ kind, title }: Summary): string =>
  title ? `${KIND_NAMES[kind]} · ${title}` : KIND_NAMES[kind];

export const isPending = ({ status }: Summary): boolean => status === "queued" || status === "running";

export const replayBadge = ({ kind, capture_id: capture }: Summary): Child =>
  kind !== "capture" && capture !== null && badge(`replay of #${capture}`);

export function metaOf(experiment: Summary): Child {
  const { id, status, simulated, settings_version: version, created_at: created } = experiment;
  return [
    statusBadge(status),
    rigBadge(simulated),
    replayBadge(experiment),
    h("span", {}, `#${id}`),
    version !== null && h("span", {}, `settings v${version}`),
    h("time", { datetime: created }, dateTime(created)),
  ];
}

/** Whether its verdict is to promote something. */
export const hasWinner = ({ next_steps: steps = [] }: Experiment): boolean =>
  steps.some((step) => step.action === "promote");

function leftOut({ left_out: omissions = [] }: Experiment): Child {
  const MOST_IN_VIEW = 4;
  const lines = omissions.map(({ text }) => h("p", {}, text));
  if (lines.length === 0) return null;
  const rest = lines.splice(MOST_IN_VIEW);
  const summary = h("summary", {}, count(rest.length, "more reason"));
  return notice("warn", lines, rest.length > 0 && h("details", {}, summary, rest));
}

const isWarning = (note: string): boolean => note.startsWith("Warning:");

export function verdictOf(experiment: Experiment): Child {
  const { summary, best, error, notes = [] } = experiment;
  const won = hasWinner(experiment);
  return [
    error !== "" && notice("bad", capitalized(error)),
    summary !== "" &&
      notice(
        won ? "good" : "plain",
        h("p", { class: "verdict" }, summary),
        won && best && Object.keys(best).length > 0 && h("p", {}, "Best: ", chips(best)),
        nextSteps(experiment),
        notes.filter((note) => !isWarning(note)).map((note) => h("p", { class: "hint" }, note)),
      ),
    notes.filter(isWarning).map((note) => notice("warn", note)),
    leftOut(experiment),
  ];
}

/** The charts and tables of its kind; nothing before its first play. */
export function reportOf({ experiment, takes }: Results, signal: AbortSignal): Child {
  if (experiment.notes === undefined) return null;
  const view: ReportView = { experiment, takes, signal };
  switch (experiment.kind) {
    case "multi-sweep":
      return sweepReport(view as ReportView<SweepReport>);
    case "compare":
      return duelReport(view, experiment as Experiment & Duel, { a: "A", b: "B" });
    case "learn":
      return learnReport(view as ReportView<LearnReport>);
    case "tune":
      return tuneReport(view as ReportView<TuneReport>);
    case "variation":
      return variationReport(view as ReportView<VariationReport>);
    case "check":
      return checkReport(view as ReportView<CheckReport>);
    case "evaluate":
    case "capture":
      return evaluateReport(view as ReportView<EvaluateReport>);
  }
}
