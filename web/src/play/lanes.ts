import type { Pen } from "../charts/plot";
import type { Play, PlayTake } from "../core/types";
import type { Recording } from "./audio";
import { takeName } from "./takes";
import { waveformPainter } from "./waveform";

// The timeline's y axis counts lanes from the top: the waveform, then one for each device.
export const WAVEFORM_LANES = 2.5;
export const laneOf = (take: number): number => WAVEFORM_LANES + take + 0.65;

function drawTake(pen: Pen, take: PlayTake, index: number, size: number): void {
  const y = pen.y(laneOf(index));
  const { hits_s: hits, false_s: extras, misses_s: misses, scored_from_s: scoredFrom } = take.matching;
  const isScored = typeof take.scores.f1 === "number";
  const unscored = take.events.beats_s.filter((time) => !isScored || time < scoredFrom);
  const arm = pen.px(size * 0.9);
  const cross = (time: number) => {
    for (const slope of [1, -1]) pen.segment(pen.x(time) - arm, y - slope * arm, pen.x(time) + arm, y + slope * arm);
  };
  pen.text("muted", takeName(take), pen.view.bbox.left + pen.px(4), y - pen.px(14), "left");
  pen.path("muted", 0, () => unscored.forEach((time) => pen.circle(pen.x(time), y, size * 0.6)));
  if (!isScored) return;
  pen.path("good", 0, () => hits.forEach((time) => pen.circle(pen.x(time), y, size)));
  pen.path("miss", 1.5, () => misses.forEach((time) => pen.circle(pen.x(time), y, size)));
  pen.path("bad", 1.8, () => extras.forEach(cross));
}

/** Paints the waveform, the labelled beats across all lanes, and what each device made of them. */
export function lanePainter(play: Play, recording: Recording | null): (pen: Pen) => void {
  const drawWaveform = recording && waveformPainter(recording, play.track.start_s, WAVEFORM_LANES);
  return (pen) => {
    const { top, height, width } = pen.view.bbox;
    const { min = 0, max = 1 } = pen.view.scales.x ?? {};
    const labels = play.track.labels.beats_s.filter((time) => time >= min && time <= max);
    pen.band("band", play.track.start_s, play.takes[0]?.matching.scored_from_s ?? 0);
    drawWaveform?.(pen);
    pen.path("label", 1, () => labels.forEach((time) => pen.segment(pen.x(time), top, pen.x(time), top + height)));
    const size = Math.max(1.5, Math.min(4.5, width / pen.px(3.2 * Math.max(1, labels.length))));
    play.takes.forEach((take, index) => drawTake(pen, take, index, size));
  };
}
