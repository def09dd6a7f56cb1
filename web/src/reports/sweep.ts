import { heatMap } from "../charts/heatmap";
import { gainBar, intervalChart, type Point, reachOf } from "../charts/intervals";
import { type Child, h } from "../core/dom";
import { fixed, objectiveName, range, signed, valueText } from "../core/format";
import { takeLink } from "../core/links";
import type { Take } from "../core/types";
import { badge, card, columns, hint, notice } from "../widgets/parts";
import { numeric, table } from "../widgets/table";
import { lightColumns } from "./common";
import type { ReportView, Sweep, SweepReport, SweepResult } from "./types";

const unique = <T>(items: T[]): T[] => [...new Set(items)];

/** Until the experiment ends, what leads has not won. */
const isWinner = ({ experiment }: ReportView, sweep: Sweep, result: SweepResult) =>
  experiment.status === "finished" && sweep.winner === result.value;

function referenceName({ experiment }: ReportView, sweep: Sweep): string {
  const changed = experiment.spec.set.map((assignment) => assignment.split("=")[0]?.toLowerCase());
  return sweep.params.some((param) => changed.includes(param.toLowerCase())) ? "baseline" : "default";
}

// In a grid the first setting runs along the axis, and each combination of the others is a line.
function sweepChart(view: ReportView, sweep: Sweep): Child {
  const [first = "", ...others] = sweep.params;
  const labelOf = (result: SweepResult) => valueText(result.settings[first] ?? "");
  const lineOf = (result: SweepResult) =>
    others.map((name) => `${name}=${valueText(result.settings[name] ?? "")}`).join(", ");
  const labels = unique(sweep.results.map(labelOf));
  const pointAt = (line: string, label: string): Point | undefined => {
    const result = sweep.results.find((each) => lineOf(each) === line && labelOf(each) === label);
    if (!result) return undefined;
    const highlight = isWinner(view, sweep, result) ? "good" : undefined;
    return { y: result.score, ci: result.score_ci, hollow: result.dropped, highlight };
  };
  const reference = sweep.results.find((result) => result.is_default);
  const chart = {
    xTitle: first,
    yTitle: objectiveName(sweep.objective),
    labels,
    series: unique(sweep.results.map(lineOf)).map((line) => ({
      label: line,
      points: labels.map((x) => pointAt(line, x)),
    })),
    joined: typeof reference?.settings[first] === "number",
    level: sweep.objective === "f1" ? { y: reference?.chance_f1 ?? null, label: "chance" } : undefined,
    marked: reference && { index: labels.indexOf(labelOf(reference)), label: referenceName(view, sweep) },
    height: 340,
  };
  return intervalChart(chart, view.signal);
}

// A take lists only its changes, so a value that no take lists is the default.
function takeFinder(takes: Take[], sweep: Sweep): (result: SweepResult, track: string) => Take | undefined {
  const ofSweep = takes.filter((take) => take.stage === sweep.param && take.valid);
  const listed = new Set(ofSweep.flatMap((take) => Object.entries(take.settings).map((entry) => entry.join("="))));
  const matches = (take: Take, result: SweepResult) =>
    Object.entries(result.settings).every(([name, value]) =>
      name in take.settings ? take.settings[name] === value : !listed.has([name, value].join("=")),
    );
  return (result, track) => ofSweep.find((take) => take.track === track && matches(take, result));
}

function sweepHeatMap(view: ReportView<SweepReport>, sweep: Sweep): Child {
  const findTake = takeFinder(view.takes, sweep);
  const column = (result: SweepResult) => ({
    label: Object.values(result.settings).map(valueText).join(", "),
    remark: result.is_default ? referenceName(view, sweep) : isWinner(view, sweep, result) ? "winner" : undefined,
    scores: result.by_track,
    link: (track: string) => takeLink(view.experiment.id, findTake(result, track)),
  });
  return heatMap(
    view.experiment.tracks.map(({ id }) => id),
    sweep.results.map(column),
  );
}

function sweepTable(view: ReportView, sweep: Sweep): HTMLElement {
  const reach = reachOf(sweep.results.flatMap((result) => result.delta_ci));
  const reference = referenceName(view, sweep);
  const unlessReference = (cell: (result: SweepResult) => Child) => (result: SweepResult) =>
    !result.is_default && cell(result);
  const name = (result: SweepResult) => [
    h("code", {}, valueText(result.value)),
    result.is_default && badge(reference),
    isWinner(view, sweep, result) && badge("winner", "good"),
    result.dropped && badge("dropped"),
    result.guard_rails.filter((rail) => rail.broken).map((rail) => badge(`worse ${rail.label}`, "bad")),
  ];
  return table(sweep.results, [
    { title: "Value", cell: (result) => h("span", { class: "chips" }, name(result)) },
    numeric(objectiveName(sweep.objective), (result) => h("b", {}, fixed(result.score))),
    numeric("95 % interval", (result) => range(result.score_ci), true),
    numeric(
      "Gain",
      unlessReference((result) => signed(result.delta)),
    ),
    {
      title: `Against ${reference}`,
      class: "middle",
      cell: unlessReference((result) => gainBar(result.delta, result.delta_ci, reach)),
    },
    numeric(
      "Won/lost",
      unlessReference((result) => `${result.wins}/${result.losses}`),
      true,
    ),
    ...lightColumns<SweepResult>((result) => result),
  ]);
}

export function sweepReport(view: ReportView<SweepReport>): Child {
  const { sweeps, status } = view.experiment;
  const isFinished = status === "finished";
  return sweeps.map((sweep) => {
    const score = objectiveName(sweep.objective);
    const hollow = sweep.results.some((result) => result.dropped) ? " A hollow point left the race early." : "";
    return [
      sweeps.length > 1 && [
        h("h2", { class: "part" }, sweep.param),
        isFinished && notice(sweep.outcome === "winner" ? "good" : "plain", sweep.verdict),
      ],
      isFinished && sweep.interaction && notice("plain", sweep.interaction.summary),
      columns(
        card(
          `${score} by value`,
          sweepChart(view, sweep),
          hint(
            `Bars are 95 % intervals over tracks. The verdict pairs values track by track, which is sharper.${hollow}`,
          ),
        ),
        card(`${score} by track`, sweepHeatMap(view, sweep)),
      ),
      card("Values", sweepTable(view, sweep)),
    ];
  });
}
