import uPlot from "uplot";
import { type Child, h, styled } from "../core/dom";
import { color } from "../core/theme";

export const FONT = "12px system-ui, sans-serif";

export interface Chart {
  /** What it shows, for those who cannot see it. */
  description: string;
  height: number;
  options: Omit<uPlot.Options, "width" | "height">;
  data: uPlot.AlignedData;
}

export function axis(more: uPlot.Axis = {}): uPlot.Axis {
  return {
    font: FONT,
    labelFont: FONT,
    labelSize: 18,
    stroke: () => color("muted"),
    grid: { stroke: () => color("grid"), width: 1 },
    ticks: { show: false },
    ...more,
  };
}

/** A uPlot chart that follows its container's width and the theme. */
export function plot(chart: Chart, signal: AbortSignal): { element: HTMLElement; view: uPlot } {
  const element = h("div", { class: "chart", role: "img", "aria-label": chart.description });
  const options = { legend: { show: false }, cursor: { show: false }, ...chart.options };
  const view = new uPlot({ ...options, width: 300, height: chart.height }, chart.data, element);
  const observer = new ResizeObserver(() => {
    if (element.clientWidth > 0) view.setSize({ width: element.clientWidth, height: chart.height });
  });
  observer.observe(element);
  addEventListener("themechange", () => view.redraw(true, true), { signal });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    view.destroy();
  });
  return { element, view };
}

/** Draws on a chart in its data's units. Sizes are in CSS pixels. */
export class Pen {
  readonly ctx: CanvasRenderingContext2D;

  constructor(readonly view: uPlot) {
    this.ctx = view.ctx;
  }

  x = (value: number): number => this.view.valToPos(value, "x", true);
  y = (value: number): number => this.view.valToPos(value, "y", true);
  px = (size: number): number => size * uPlot.pxRatio;

  /** Strokes, or with no width fills, what `trace` adds to a new path. */
  path(colorName: string, width: number, trace: (ctx: CanvasRenderingContext2D) => void, dash: number[] = []): void {
    const { ctx } = this;
    const { left, top, width: across, height } = this.view.bbox;
    const margin = this.px(8);
    ctx.save();
    ctx.beginPath();
    ctx.rect(left, top - margin, across, height + 2 * margin);
    ctx.clip();
    ctx.beginPath();
    trace(ctx);
    ctx.strokeStyle = ctx.fillStyle = color(colorName);
    ctx.lineWidth = this.px(width);
    ctx.setLineDash(dash.map(this.px));
    if (width > 0) ctx.stroke();
    else ctx.fill();
    ctx.restore();
  }

  segment(fromX: number, fromY: number, toX: number, toY: number): void {
    this.ctx.moveTo(fromX, fromY);
    this.ctx.lineTo(toX, toY);
  }

  circle(x: number, y: number, radius: number): void {
    this.ctx.moveTo(x + this.px(radius), y);
    this.ctx.arc(x, y, this.px(radius), 0, 2 * Math.PI);
  }

  /** Shades the chart's whole height between two x values. */
  band(colorName: string, from: number, to: number): void {
    const { top, height } = this.view.bbox;
    this.path(colorName, 0, (ctx) => ctx.rect(this.x(from), top, this.x(to) - this.x(from), height));
  }

  text(colorName: string, text: string, x: number, y: number, align: CanvasTextAlign): void {
    const { ctx } = this;
    ctx.save();
    ctx.font = FONT.replace("12", String(this.px(12)));
    ctx.fillStyle = color(colorName);
    ctx.textAlign = align;
    ctx.textBaseline = "middle";
    ctx.fillText(text, x, y);
    ctx.restore();
  }
}

/** Each entry is a colour's name, its meaning, and the shape of its mark. */
export function legend(...entries: [string, Child, string?][]): HTMLElement {
  const entry = ([colorName, label, shape]: [string, Child, string?]) =>
    h("li", {}, styled(h("i", { class: shape ?? "dot" }), { mark: `var(--${colorName})` }), label);
  return h("ul", { class: "legend" }, entries.map(entry));
}
