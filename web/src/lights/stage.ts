import { fill, h } from "../core/dom";
import { errorNotice } from "../widgets/parts";
import { FrameBuffer, type Picture } from "./frames";
import { FRAME_S, type Piece } from "./types";

const MARGIN_PITCHES = 1.5;
const LARGEST_PITCH_PX = 44;
// The first frame is dark, so until the sound starts this moment stands in for it.
const POSTER_S = 9;
const GLOWS = [
  { radius: 0.85, alpha: 0.2 },
  { radius: 0.38, alpha: 1 },
];
// A dark LED is just visible, so that the piece keeps its shape.
const UNLIT = 0.004;

/** A dark stage on which a piece's LEDs follow an audio element. */
export class Stage {
  private readonly canvas = h("canvas", { role: "img", "aria-label": "The LEDs" });
  private readonly errors = h("div");
  private readonly box = h("div", { class: "stage" }, this.canvas);
  readonly element = h("div", { class: "stack tight" }, this.box, this.errors);
  private frames: FrameBuffer | null = null;
  private isAnimating = false;

  constructor(
    private readonly audio: HTMLAudioElement,
    private readonly signal: AbortSignal,
  ) {
    for (const event of ["play", "seeked"]) audio.addEventListener(event, () => this.refresh());
    const resizing = new ResizeObserver(() => this.refresh());
    resizing.observe(this.box);
    signal.addEventListener("abort", () => {
      resizing.disconnect();
      this.frames?.close();
    });
  }

  /** The last picture stays until this one arrives. */
  show(picture: Picture): void {
    this.frames?.close();
    fill(this.errors);
    const fail = (error: unknown) => {
      this.box.ariaBusy = "false";
      fill(this.errors, errorNotice(error));
    };
    this.frames = new FrameBuffer(picture, () => this.refresh(), fail);
    this.refresh();
  }

  private refresh(): void {
    if (this.signal.aborted || !this.frames) return;
    const { paused, currentTime } = this.audio;
    const leds = this.frames.at(Math.floor((paused && currentTime === 0 ? POSTER_S : currentTime) / FRAME_S));
    this.box.ariaBusy = String(!leds && !this.errors.hasChildNodes());
    if (leds) this.paint(this.frames.picture.piece, leds);
    if (this.audio.paused || this.isAnimating) return;
    this.isAnimating = true;
    requestAnimationFrame(() => {
      this.isAnimating = false;
      this.refresh();
    });
  }

  private paint({ places, brightness }: Piece, leds: Uint8Array): void {
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((px) => Math.round(px * devicePixelRatio));
    const context = canvas.getContext("2d", { alpha: false });
    if (!context || !width || !height) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const [across = 0, down = 0] = [0, 1].map((axis) => Math.max(...places.map((place) => place?.[axis] ?? 0)));
    const fit = Math.min(width / (across + 2 * MARGIN_PITCHES), height / (down + 2 * MARGIN_PITCHES));
    const pitch = Math.min(fit, LARGEST_PITCH_PX * devicePixelRatio);
    // The bytes are in proportion to light, and the screen's are not.
    const shade = (at: number) => Math.round(255 * (UNLIT + (leds[at] ?? 0) / Math.max(brightness, 1)) ** (1 / 2.2));
    context.clearRect(0, 0, width, height);
    context.globalCompositeOperation = "lighter";
    places.forEach((place, led) => {
      if (!place) return;
      const [x = 0, y = 0] = place;
      context.fillStyle = `rgb(${shade(3 * led)} ${shade(3 * led + 1)} ${shade(3 * led + 2)})`;
      for (const { radius, alpha } of GLOWS) {
        context.globalAlpha = alpha;
        context.beginPath();
        context.arc(
          width / 2 + (x - across / 2) * pitch,
          height / 2 + (y - down / 2) * pitch,
          radius * pitch,
          0,
          2 * Math.PI,
        );
        context.fill();
      }
    });
  }
}
