import { request } from "../core/api";
import type { Piece } from "./types";

// A short first stretch shows a change soon; longer ones follow.
const FIRST_FRAMES = 64;
const LATER_FRAMES = 250;
const FRAMES_AHEAD = 190;

export interface Picture {
  /** Of the route that draws it. */
  path: string;
  piece: Piece;
  /** The rest of the request's body. */
  body: object;
}

/** The frames of one picture, fetched a little ahead of the sound. */
export class FrameBuffer {
  private stretches: { from: number; count: number; bytes: Uint8Array }[] = [];
  private fetching: { from: number; count: number; visit: AbortController } | null = null;
  private hasFailed = false;

  constructor(
    readonly picture: Picture,
    private readonly onArrival: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Red, green and blue for each LED, or nothing while they are on their way. */
  at(frame: number): Uint8Array | undefined {
    this.stretches = this.stretches.filter(({ from, count }) => frame < from + count + LATER_FRAMES);
    const stretch = this.stretches.find(({ from, count }) => frame >= from && frame < from + count);
    if (!stretch) {
      const { from = Infinity, count = 0 } = this.fetching ?? {};
      // Sound that has run on during a slow answer is no reason to give that answer up.
      if (frame < from || frame > from + count + 2 * LATER_FRAMES) {
        this.stretches = [];
        this.fetch(frame, FIRST_FRAMES);
      }
      return undefined;
    }
    const last = this.stretches.at(-1) ?? stretch;
    const end = last.from + last.count;
    if (!this.fetching && end < frame + FRAMES_AHEAD) this.fetch(end, LATER_FRAMES);
    const size = stretch.bytes.length / stretch.count;
    return stretch.bytes.subarray((frame - stretch.from) * size, (frame - stretch.from + 1) * size);
  }

  close(): void {
    this.fetching?.visit.abort();
    this.fetching = null;
  }

  private fetch(from: number, count: number): void {
    if (this.hasFailed) return;
    this.close();
    const visit = new AbortController();
    this.fetching = { from, count, visit };
    const { path, piece, body } = this.picture;
    const text = JSON.stringify({ config: piece.config, map: piece.map, ...body, from, count });
    const headers = { "Content-Type": "application/json" };
    request(path, { method: "POST", headers, body: text, signal: visit.signal })
      .then(async (response) => {
        const bytes = new Uint8Array(await response.arrayBuffer());
        if (visit.signal.aborted) return;
        this.stretches.push({ from, count, bytes });
        this.fetching = null;
        this.onArrival();
      })
      .catch((error) => {
        if (visit.signal.aborted) return;
        this.hasFailed = true;
        this.onError(error);
      });
  }
}
