import type uPlot from "uplot";
import { type Child, h, styled } from "../core/dom";
import { fixed, range, signed } from "../core/format";
import { color, seriesColor } from "../core/theme";
import type { Score } from "../core/types";
import { axis, legend, Pen, plot } from "./plot";

export interface Point {
  y: Score;
  ci?: [number, number];
  /** A colour's name, in place of the series' own. */
  highlight?: string;
  hollow?: boolean;
}

export interface IntervalChart {
  xTitle: string;
  yTitle: string;
  labels: string[];
  series: { label: string; points: (Point | undefined)[] }[];
  /** Whether the labels have an order, so that a line between them means something. */
  joined: boolean;
  /** A dashed line across, such as chance. */
  level?: { y: Score; label: string };
  marked?: { index: number; label: string };
  height?: number;
}

const offsetOf = (chart: IntervalChart, series: number) =>
  (series - (chart.series.length - 1) / 2) * Math.min(0.08, 0.6 / chart.series.length);

function yRange(chart: IntervalChart): [number, number] {
  const points = chart.series.flatMap((series) => series.points);
  const values = [chart.level?.y, ...points.flatMap((point) => [point?.y, ...(point?.ci ?? [])])];
  const known = values.filter((value) => typeof value === "number");
  if (known.length === 0) return [0, 1];
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const margin = Math.max(0.02, (high - low) * 0.1);
  return [low < 0 ? low - margin : Math.max(0, low - margin), Math.min(1, high + margin)];
}

function drawGuides(pen: Pen, { level, marked }: IntervalChart): void {
  const { left, top, width } = pen.view.bbox;
  if (marked) {
    pen.band("band", marked.index - 0.4, marked.index + 0.4);
    pen.text("muted", marked.label, pen.x(marked.index), top - pen.px(15), "center");
  }
  if (!level || level.y === null) return;
  const y = pen.y(level.y);
  pen.path("muted", 1.5, () => pen.segment(left, y, left + width, y), [5, 4]);
  pen.text("muted", level.label, left + width - pen.px(4), y - pen.px(9), "right");
}

function drawSeries(pen: Pen, chart: IntervalChart, index: number): void {
  const known = (chart.series[index]?.points ?? []).flatMap((point, at) =>
    point && point.y !== null ? [{ ...point, x: pen.x(at + offsetOf(chart, index)), y: pen.y(point.y) }] : [],
  );
  if (chart.joined) pen.path(seriesColor(index), 1.5, (ctx) => known.forEach(({ x, y }) => ctx.lineTo(x, y)));
  for (const { x, y, ci, highlight, hollow } of known) {
    const colorName = highlight ?? seriesColor(index);
    pen.path(colorName, 1.5, () => {
      if (!ci) return;
      pen.segment(x, pen.y(ci[0]), x, pen.y(ci[1]));
      for (const end of ci) pen.segment(x - pen.px(4), pen.y(end), x + pen.px(4), pen.y(end));
    });
    pen.path(colorName, 0, () => pen.circle(x, y, highlight ? 6.5 : 4.5));
    if (hollow) pen.path("card", 0, () => pen.circle(x, y, 2.8));
  }
}

// As many labels as fit side by side.
function labelledIndices(view: uPlot, labels: string[]): number[] {
  const widest = Math.max(...labels.map((label) => label.length)) * 7 + 10;
  const step = Math.max(1, Math.ceil((widest * labels.length) / (view.width - 60)));
  return labels.map((_, index) => index).filter((index) => index % step === 0);
}

/** Scores against labelled values, each with its 95 % interval. */
export function intervalChart(chart: IntervalChart, signal: AbortSignal): Child {
  const { labels, series } = chart;
  const shortened = labels.map((label) => (label.length > 14 ? `…${label.slice(-12)}` : label));
  const draw = (view: uPlot) => {
    const pen = new Pen(view);
    drawGuides(pen, chart);
    series.forEach((_, index) => drawSeries(pen, chart, index));
  };
  const xAxis = axis({
    label: chart.xTitle,
    size: 28,
    grid: { show: false },
    border: { show: true, stroke: () => color("line"), width: 1 },
    splits: (view) => labelledIndices(view, shortened),
    values: (_, splits) => splits.map((index) => shortened[index] ?? ""),
  });
  const options = {
    padding: [24, 4, 0, 0] as uPlot.Padding,
    scales: { x: { time: false, range: [-0.5, labels.length - 0.5] as [number, number] }, y: { range: yRange(chart) } },
    axes: [xAxis, axis({ label: chart.yTitle, size: 44 })],
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: { draw: [draw] },
  };
  const description = `${chart.yTitle} against ${chart.xTitle}: ${series
    .map(({ label, points }) => `${label} ${labels.map((x, i) => `${x}: ${fixed(points[i]?.y)}`).join(", ")}`)
    .join("; ")}`;
  const data: uPlot.AlignedData = [labels.map((_, index) => index), labels.map(() => 0)];
  return [
    plot({ description, height: chart.height ?? 300, options, data }, signal).element,
    series.some(({ label }) => label) &&
      legend(...series.map(({ label }, i): [string, string] => [seriesColor(i), label])),
  ];
}

/** A difference and its interval beside a zero line, small enough for a table's cell. `reach` is half its width. */
export function gainBar(delta: Score, ci: [number, number], reach: number): Child {
  if (delta === null) return null;
  const place = (value: number) => `${50 + 48 * Math.max(-1, Math.min(1, value / reach))}%`;
  const tone = ci[0] > 0 ? "good" : ci[1] < 0 ? "bad" : "plain";
  const label = ci[0] === ci[1] ? signed(delta) : `${signed(delta)}, 95 % interval ${range(ci, signed)}`;
  const element = h("span", { class: `gain ${tone}`, role: "img", "aria-label": label, title: label });
  return styled(element, { low: place(Math.min(ci[0], delta)), high: place(Math.max(ci[1], delta)), at: place(delta) });
}

export const reachOf = (values: number[]): number => Math.max(0.02, ...values.map(Math.abs));
