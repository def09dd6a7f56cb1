import { intervalChart } from "../charts/intervals";
import { get } from "../core/api";
import { type Child, h } from "../core/dom";
import { fixed, objectiveName } from "../core/format";
import { experimentLink } from "../core/links";
import type { Answer } from "../core/types";
import { live } from "../widgets/live";
import { badge, card } from "../widgets/parts";

const MOST_SERIES = 3;
const MOST_COMMITS = 30;

type Series = Answer<"listCommits">["series"][number];
type Point = Series["points"][number];

const nameOf = ({ commit, dirty, build }: Point): string =>
  commit ? `${commit.slice(0, 7)}${dirty ? "+" : ""}` : `build ${build.slice(0, 7)}`;

function seriesCard(series: Series, signal: AbortSignal): Child {
  const points = series.points.slice(-MOST_COMMITS);
  const chart = {
    xTitle: points.some(({ dirty }) => dirty) ? "Commit (+ had other changes)" : "Commit",
    yTitle: objectiveName(series.objective),
    labels: points.map(nameOf),
    series: [
      { label: "", points: points.map(({ score, fell }) => ({ y: score, highlight: fell ? "bad" : undefined })) },
    ],
    joined: true,
    level: series.objective === "f1" ? { y: series.chance_f1, label: "chance" } : undefined,
    height: 230,
  };
  const falls = points.flatMap((point, index) =>
    point.fell
      ? h(
          "p",
          {},
          badge("fell", "bad"),
          " at ",
          h("a", { href: experimentLink(point.id) }, nameOf(point)),
          `, from ${fixed(points[index - 1]?.score)} to ${fixed(point.score)}`,
        )
      : [],
  );
  const baseline = series.name || `#${series.baseline_id}`;
  return card(
    `By commit, against ${baseline}${series.simulated ? " (simulated)" : ""}`,
    intervalChart(chart, signal),
    falls,
  );
}

/** The score of each commit that was checked; nothing until one has been. */
export async function commitTrend(signal: AbortSignal): Promise<HTMLElement> {
  const render = ({ series }: Answer<"listCommits">, shown: AbortSignal) =>
    series.slice(0, MOST_SERIES).map((each) => seriesCard(each, shown));
  return (await live({ signal, load: () => get<Answer<"listCommits">>("commits"), render, mayChange: () => false }))
    .element;
}
