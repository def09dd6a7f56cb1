import type uPlot from "uplot";
import { h, styled } from "../core/dom";
import { axis, plot } from "./plot";

const SHORTEST_VIEW_S = 1;
const SHORTEST_TOUCH_DRAG_PX = 12;

export interface Stretch {
  start_s: number;
  end_s: number;
}

/** uPlot follows only a mouse. A finger that moves sideways selects, and one that moves up or down scrolls the page. */
function selectByTouch(view: uPlot): void {
  const { over } = view;
  let startX: number | null = null;
  const xOf = ({ clientX }: PointerEvent) =>
    Math.max(0, Math.min(over.clientWidth, clientX - over.getBoundingClientRect().left));
  const select = (event: PointerEvent) => {
    if (startX === null) return;
    const distance = event.type === "pointercancel" ? 0 : Math.abs(xOf(event) - startX);
    const width = distance < SHORTEST_TOUCH_DRAG_PX ? 0 : distance;
    const left = Math.min(startX, xOf(event));
    view.setSelect({ left, top: 0, width, height: over.clientHeight }, event.type === "pointerup");
    if (event.type !== "pointermove") startX = null;
  };
  over.style.touchAction = "pan-y";
  over.addEventListener("pointerdown", (event) => (startX = event.pointerType === "mouse" ? null : xOf(event)));
  for (const type of ["pointermove", "pointerup", "pointercancel"] as const) over.addEventListener(type, select);
}

/** Charts that share one stretch of time and a playhead. */
export class Timeline {
  private readonly views: uPlot[] = [];
  private readonly playheads: HTMLElement[] = [];
  private from: number;
  private to: number;
  private now: number;
  onSeek: (timeS: number) => void = () => undefined;
  onDrag = ({ start_s: start, end_s: end }: Stretch): void => this.show(start, end - start);

  constructor(
    readonly whole: Stretch,
    private readonly signal: AbortSignal,
  ) {
    this.now = this.from = whole.start_s;
    this.to = whole.end_s;
  }

  controls(): HTMLElement {
    const button = (text: string, label: string, click: () => void) =>
      h("button", { type: "button", "aria-label": label, title: label, click }, text);
    const pan = (share: number) => this.show(this.from + share * (this.to - this.from), this.to - this.from);
    return h(
      "div",
      { class: "row" },
      button("+", "Zoom in", () => this.zoom(0.5)),
      button("−", "Zoom out", () => this.zoom(2)),
      button("←", "Earlier", () => pan(-0.5)),
      button("→", "Later", () => pan(0.5)),
    );
  }

  zoom(factor: number): void {
    const span = (this.to - this.from) * factor;
    const focus = this.now > this.from && this.now < this.to ? this.now : (this.from + this.to) / 2;
    this.show(focus - span / 2, span);
  }

  redraw(): void {
    for (const view of this.views) view.redraw();
  }

  /** Moves the playhead, and turns the page when it runs off the edge. */
  moveTo(timeS: number): void {
    const wasInView = this.now >= this.from && this.now <= this.to;
    const hasJumped = Math.abs(timeS - this.now) > SHORTEST_VIEW_S;
    this.now = timeS;
    if ((wasInView || hasJumped) && (timeS > this.to || timeS < this.from)) this.show(timeS, this.to - this.from);
    this.placePlayheads();
  }

  show(fromS: number, spanS: number): void {
    const { start_s: start, end_s: end } = this.whole;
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

  timeAxis(hasGrid: boolean): uPlot.Axis {
    const values = (_: uPlot, times: number[]) => times.map((time) => `${Number(time.toFixed(2))} s`);
    return axis({ size: 28, space: 60, values, ...(hasGrid ? {} : { grid: { show: false } }) });
  }

  add(description: string, height: number, own: Omit<uPlot.Options, "width" | "height">, data: uPlot.AlignedData) {
    const endDrag = (view: uPlot) => {
      const { left, width } = view.select;
      if (width === 0) return;
      this.onDrag({ start_s: view.posToVal(left, "x"), end_s: view.posToVal(left + width, "x") });
      view.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const options: typeof own = {
      ...own,
      padding: [8, 16, 0, 0],
      scales: { ...own.scales, x: { time: false, range: () => [this.from, this.to] } },
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 6 } },
      hooks: { ...own.hooks, setSelect: [endDrag] },
    };
    const { element, view } = plot({ description, height, options, data }, this.signal);
    const playhead = h("div", { class: "playhead", hidden: true });
    view.over.append(playhead);
    view.over.addEventListener("click", (event) => this.onSeek(view.posToVal(event.offsetX, "x")));
    view.over.addEventListener("dblclick", () => this.show(0, Infinity));
    selectByTouch(view);
    this.views.push(view);
    this.playheads.push(playhead);
    return element;
  }
}
