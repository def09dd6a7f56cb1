import uPlot from "uplot";
import { axis, legend, Pen, plot } from "../charts/plot";
import { type Child, h, styled } from "../core/dom";
import { color, seriesColor } from "../core/theme";
import type { Play } from "../core/types";
import type { Recording } from "./audio";
import { lanePainter, WAVEFORM_LANES } from "./lanes";

const SHORTEST_VIEW_S = 1;
const AXIS_WIDTH = 42;

/** The tempo of the labels, at the middle of each beat. Long gaps are no tempo. */
function labelledTempo({ track }: Play): uPlot.AlignedData {
  const beats = track.labels.beats_s.filter((time) => time >= track.start_s && time <= track.end_s);
  const gaps = beats.slice(1).map((time, index) => [time, time - (beats[index] ?? 0)] as const);
  return [gaps.map(([time, gap]) => time - gap / 2), gaps.map(([, gap]) => (gap > 0.1 && gap < 2 ? 60 / gap : null))];
}

/** A play's charts, which share one stretch of time and a playhead. */
export class Timeline {
  private readonly views: uPlot[] = [];
  private readonly playheads: HTMLElement[] = [];
  private from: number;
  private to: number;
  private now: number;
  onSeek: (timeS: number) => void = () => undefined;

  constructor(
    private readonly play: Play,
    private readonly signal: AbortSignal,
  ) {
    this.now = this.from = play.track.start_s;
    this.to = play.track.end_s;
  }

  beats(recording: Recording | null): Child {
    const lanes = WAVEFORM_LANES + this.play.takes.length;
    const paint = lanePainter(this.play, recording);
    const options = {
      scales: { y: { range: [0, lanes] as [number, number], dir: -1 as const } },
      axes: [this.timeAxis(false), axis({ size: AXIS_WIDTH, values: () => [], grid: { show: false } })],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: { draw: [(view: uPlot) => paint(new Pen(view))] },
    };
    return [
      this.add("Waveform, labels and each device's beats", 40 * lanes + 36, options, [
        [this.from, this.to],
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

  curve(key: "bpm" | "confidence", description: string): Child {
    const { takes } = this.play;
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
    const entries = takes.map((take, index): [string, string, string] => [seriesColor(index), take.device, "line"]);
    if (isTempo) {
      tables.push(labelledTempo(this.play));
      series.push(line("text", [4, 4]));
      entries.push(["text", "labels", "line dashed"]);
    }
    const range: uPlot.Scale.Range = isTempo ? (_, low, high) => [(low ?? 60) - 8, (high ?? 180) + 8] : [0, 1];
    const options = { scales: { y: { range } }, axes: [this.timeAxis(true), axis({ size: AXIS_WIDTH })], series };
    return [this.add(description, isTempo ? 200 : 150, options, uPlot.join(tables)), legend(...entries)];
  }

  controls(): HTMLElement {
    const button = (text: string, label: string, click: () => void) =>
      h("button", { type: "button", "aria-label": label, title: label, click }, text);
    const pan = (share: number) => this.show(this.from + share * (this.to - this.from), this.to - this.from);
    const zoom = (factor: number) => {
      const span = (this.to - this.from) * factor;
      const focus = this.now > this.from && this.now < this.to ? this.now : (this.from + this.to) / 2;
      this.show(focus - span / 2, span);
    };
    return h(
      "div",
      { class: "row" },
      button("+", "Zoom in", () => zoom(0.5)),
      button("−", "Zoom out", () => zoom(2)),
      button("←", "Earlier", () => pan(-0.5)),
      button("→", "Later", () => pan(0.5)),
    );
  }

  /** Moves the playhead, and turns the page when it runs off the edge. */
  moveTo(timeS: number): void {
    const wasInView = this.now >= this.from && this.now <= this.to;
    this.now = timeS;
    if (wasInView && (timeS > this.to || timeS < this.from)) this.show(timeS, this.to - this.from);
    this.placePlayheads();
  }

  private show(fromS: number, spanS: number): void {
    const { start_s: start, end_s: end } = this.play.track;
    const span = Math.min(end - start, Math.max(SHORTEST_VIEW_S, spanS));
    this.from = Math.max(start, Math.min(end - span, fromS));
    this.to = this.from + span;
    for (const view of this.views) view.setScale("x", { min: this.from, max: this.to });
    this.placePlayheads();
  }

  private placePlayheads(): void {
    const share = (this.now - this.from) / (this.to - this.from);
    for (const head of this.playheads) styled(head, { at: `${100 * share}%` }).hidden = share <= 0 || share > 1;
  }

  private timeAxis(hasGrid: boolean): uPlot.Axis {
    const values = (_: uPlot, times: number[]) => times.map((time) => `${Number(time.toFixed(2))} s`);
    return axis({ size: 28, space: 60, values, ...(hasGrid ? {} : { grid: { show: false } }) });
  }

  private add(
    description: string,
    height: number,
    own: Omit<uPlot.Options, "width" | "height">,
    data: uPlot.AlignedData,
  ) {
    const zoomToSelection = (view: uPlot) => {
      const { left, width } = view.select;
      if (width === 0) return;
      const from = view.posToVal(left, "x");
      this.show(from, view.posToVal(left + width, "x") - from);
      view.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const options: typeof own = {
      ...own,
      padding: [8, 16, 0, 0],
      scales: { ...own.scales, x: { time: false, range: () => [this.from, this.to] } },
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 6 } },
      hooks: { ...own.hooks, setSelect: [zoomToSelection] },
    };
    const { element, view } = plot({ description, height, options, data }, this.signal);
    const playhead = h("div", { class: "playhead", hidden: true });
    view.over.append(playhead);
    view.over.addEventListener("click", (event) => this.onSeek(view.posToVal(event.offsetX, "x")));
    view.over.addEventListener("dblclick", () => this.show(0, Infinity));
    this.views.push(view);
    this.playheads.push(playhead);
    return element;
  }
}
