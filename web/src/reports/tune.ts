import { intervalChart } from "../charts/intervals";
import { type Child, h } from "../core/dom";
import { fixed, objectiveName, valueText } from "../core/format";
import { badge, bar, card, chips, columns, hint } from "../widgets/parts";
import { numeric, table } from "../widgets/table";
import { duelReport } from "./duel";
import type { Interval, ReportView, TuneReport } from "./types";

const SIDE_NAMES = {
  best: { a: "defaults", b: "best" },
  start: { a: "start", b: "defaults" },
  runner_up: { a: "defaults", b: "runner-up" },
};

function progressCard({ experiment, signal }: ReportView<TuneReport>): HTMLElement {
  const points = experiment.progress.map(({ gain, standard_error: error }) => ({
    y: gain,
    ci: [gain - error, gain + error] as Interval,
  }));
  const chart = {
    xTitle: "Plays",
    yTitle: `${objectiveName(experiment.objective)} gained`,
    labels: experiment.progress.map(({ play }) => String(play)),
    series: [{ label: "", points }],
    joined: true,
    level: { y: 0, label: "start" },
  };
  return card(
    "Progress of the search",
    intervalChart(chart, signal),
    hint("The best so far, give or take one standard error. A search flatters itself: trust the validation below."),
  );
}

function importanceCard(report: TuneReport): HTMLElement {
  return card(
    "Which settings mattered",
    table(report.importance, [
      { title: "Setting", cell: (row) => h("code", {}, row.param) },
      numeric("Start", (row) => valueText(row.start)),
      numeric("Best", (row) => h("b", {}, valueText(row.best))),
      {
        title: "Share of effect",
        cell: (row) => [bar(row.share), ` ${Math.round(100 * row.share)} %`],
        class: "nowrap wide",
      },
      { title: "Effect", cell: (row) => (row.mattered ? badge("clear", "good") : badge("unclear")) },
    ]),
  );
}

function screeningCard({ screening }: TuneReport): Child {
  if (!screening) return null;
  return card(
    "How well simulation predicted the rig",
    h("p", {}, screening.summary),
    table(screening.finalists, [
      { title: "Finalist", cell: (row) => chips(row.settings) },
      numeric("Simulated", (row) => fixed(row.predicted)),
      numeric("On the rig", (row) => fixed(row.measured)),
    ]),
  );
}

export function tuneReport(view: ReportView<TuneReport>): Child {
  const { experiment } = view;
  return [
    columns(progressCard(view), importanceCard(experiment)),
    screeningCard(experiment),
    experiment.validation.tracks.length > 0 && [
      h("h2", { class: "part" }, "Validation, on tracks the search did not hear"),
      duelReport(view, experiment.validation, SIDE_NAMES[experiment.validation_of ?? "best"], "validate"),
    ],
  ];
}
