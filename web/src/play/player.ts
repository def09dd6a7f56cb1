import { h } from "../core/dom";
import { rememberQuery } from "../core/links";
import type { Play } from "../core/types";
import { field, select } from "../widgets/fields";
import type { Recording } from "./audio";
import type { Timeline } from "./timeline";

/** The music with a click on each beat of one device, or of the labels. */
export function player(
  play: Play,
  recording: Recording,
  timeline: Timeline,
  device: string | null,
  signal: AbortSignal,
) {
  const start = play.track.start_s;
  const sources = [
    ...play.takes.map((take) => ({ name: take.device, beats: take.events.beats_s })),
    { name: "the labels", beats: play.track.labels.beats_s },
    { name: "nothing", beats: [] },
  ];
  const clicks = select(
    "Clicks on",
    sources.map(({ name }) => [name, name]),
    device,
  );
  const audio = h("audio", { controls: true, "aria-label": "The music with clicks" });

  const mix = () => {
    const { currentTime, paused } = audio;
    URL.revokeObjectURL(audio.src);
    audio.src = URL.createObjectURL(
      recording.withClicks((sources[clicks.selectedIndex]?.beats ?? []).map((time) => time - start)),
    );
    audio.currentTime = currentTime;
    if (!paused) void audio.play();
  };
  const follow = () => {
    timeline.moveTo(start + audio.currentTime);
    if (!audio.paused && !signal.aborted) requestAnimationFrame(follow);
  };
  clicks.addEventListener("change", () => {
    rememberQuery({ device: clicks.value });
    mix();
  });
  audio.addEventListener("play", follow);
  audio.addEventListener("seeked", () => timeline.moveTo(start + audio.currentTime));
  timeline.onSeek = (timeS) => (audio.currentTime = timeS - start);
  signal.addEventListener("abort", () => {
    audio.pause();
    URL.revokeObjectURL(audio.src);
  });
  mix();
  return h("div", { class: "player" }, audio, field("Clicks on", clicks));
}
