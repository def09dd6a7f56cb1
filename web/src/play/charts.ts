import uPlot from "uplot";
import { axis, legend, Pen } from "../charts/plot";
import type { Timeline } from "../charts/timeline";
import type { Child } from "../core/dom";
import { color, seriesColor } from "../core/theme";
import type { Play } from "../core/types";
import type { Recording } from "./audio";
import { lanePainter, WAVEFORM_LANES } from "./lanes";
import { takeName } from "./takes";

const AXIS_WIDTH = 42;

/** The tempo of the labels, at the middle of each beat. Long gaps are no tempo. */
function labelledTempo({ track }: Play): uPlot.AlignedData {
  const beats = track.labels.beats_s.filter((time) => time >= track.start_s && time <= track.end_s);
  const gaps = beats.slice(1).map((time, index) => [time, time - (beats[index] ?? 0)] as const);
  return [gaps.map(([time, gap]) => time - gap / 2), gaps.map(([, gap]) => (gap > 0.1 && gap < 2 ? 60 / gap : null))];
}

export function beatChart(timeline: Timeline, play: Play, recording: Recording | null): Child {
  const lanes = WAVEFORM_LANES + play.takes.length;
  const paint = lanePainter(play, recording);
  const options = {
    scales: { y: { range: [0, lanes] as [number, number], dir: -1 as const } },
    axes: [timeline.timeAxis(false), axis({ size: AXIS_WIDTH, values: () => [], grid: { show: false } })],
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: { draw: [(view: uPlot) => paint(new Pen(view))] },
  };
  return [
    timeline.add("Waveform, labels and each device's beats", 40 * lanes + 36, options, [
      [play.track.start_s, play.track.end_s],
      [0, 0],
    ]),
    legend(
      ["label", "label", "tick"],
      ["good", "hit"],
      ["miss", "miss", "ring"],
      ["bad", "false", "cross"],
      ["muted", "not scored"],
    ),
  ];
}

export function curveChart(timeline: Timeline, play: Play, key: "bpm" | "confidence", description: string): Child {
  const { takes } = play;
  const isTempo = key === "bpm";
  const tables = takes.map(({ events: { tempo } }): uPlot.AlignedData => [
    tempo.time_s,
    tempo[key].map((value) => (isTempo && value <= 0 ? null : value)),
  ]);
  const line = (name: string, dash?: number[]) => ({
    stroke: () => color(name),
    width: 1.5,
    dash,
    points: { show: false },
  });
  const series = [{}, ...takes.map((_, index) => line(seriesColor(index)))];
  const entries = takes.map((take, index): [string, string, string] => [seriesColor(index), takeName(take), "line"]);
  if (isTempo) {
    tables.push(labelledTempo(play));
    series.push(line("text", [4, 4]));
    entries.push(["text", "labels", "line dashed"]);
  }
  const range: uPlot.Scale.Range = isTempo ? (_, low, high) => [(low ?? 60) - 8, (high ?? 180) + 8] : [0, 1];
  const options = { scales: { y: { range } }, axes: [timeline.timeAxis(true), axis({ size: AXIS_WIDTH })], series };
  return [timeline.add(description, isTempo ? 200 : 150, options, uPlot.join(tables)), legend(...entries)];
}
