import type { Pen } from "../charts/plot";
import type { Play, PlayTake } from "../core/types";
import type { Recording } from "./audio";

// The timeline's y axis counts lanes from the top: the waveform, then one for each device.
export const WAVEFORM_LANES = 2.5;
export const laneOf = (take: number): number => WAVEFORM_LANES + take + 0.65;

function drawWaveform(pen: Pen, play: Play, recording: Recording, loudest: number): void {
  const { left, width } = pen.view.bbox;
  const timeAt = (x: number) => pen.view.posToVal(x, "x", true) - play.track.start_s;
  const middle = pen.y(WAVEFORM_LANES / 2);
  const scale = (0.9 * (middle - pen.y(0))) / loudest;
  pen.path("wave", 0, (ctx) => {
    for (let x = left; x < left + width; ++x) {
      const height = Math.max(0.5, scale * recording.peak(timeAt(x), timeAt(x + 1)));
      ctx.rect(x, middle - height, 1, 2 * height);
    }
  });
}

function drawTake(pen: Pen, take: PlayTake, index: number, size: number): void {
  const y = pen.y(laneOf(index));
  const { hits_s: hits, false_s: extras, misses_s: misses, scored_from_s: scoredFrom } = take.matching;
  const isScored = typeof take.scores.f1 === "number";
  const unscored = take.events.beats_s.filter((time) => !isScored || time < scoredFrom);
  const arm = pen.px(size * 0.9);
  const cross = (time: number) => {
    for (const slope of [1, -1]) pen.segment(pen.x(time) - arm, y - slope * arm, pen.x(time) + arm, y + slope * arm);
  };
  pen.text("muted", take.device, pen.view.bbox.left + pen.px(4), y - pen.px(14), "left");
  pen.path("muted", 0, () => unscored.forEach((time) => pen.circle(pen.x(time), y, size * 0.6)));
  if (!isScored) return;
  pen.path("good", 0, () => hits.forEach((time) => pen.circle(pen.x(time), y, size)));
  pen.path("miss", 1.5, () => misses.forEach((time) => pen.circle(pen.x(time), y, size)));
  pen.path("bad", 1.8, () => extras.forEach(cross));
}

/** Paints the waveform, the labelled beats across all lanes, and what each device made of them. */
export function lanePainter(play: Play, recording: Recording | null): (pen: Pen) => void {
  const loudest = Math.max(0.01, recording?.peak(0, Infinity) ?? 0);
  return (pen) => {
    const { top, height, width } = pen.view.bbox;
    const { min = 0, max = 1 } = pen.view.scales.x ?? {};
    const labels = play.track.labels.beats_s.filter((time) => time >= min && time <= max);
    pen.band("band", play.track.start_s, play.takes[0]?.matching.scored_from_s ?? 0);
    if (recording) drawWaveform(pen, play, recording, loudest);
    pen.path("label", 1, () => labels.forEach((time) => pen.segment(pen.x(time), top, pen.x(time), top + height)));
    const size = Math.max(1.5, Math.min(4.5, width / pen.px(3.2 * Math.max(1, labels.length))));
    play.takes.forEach((take, index) => drawTake(pen, take, index, size));
  };
}
