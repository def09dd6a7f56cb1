import type { Timeline } from "../charts/timeline";
import { fill, h } from "../core/dom";
import { rememberQuery } from "../core/links";
import type { Play } from "../core/types";
import { field, select } from "../widgets/fields";
import { errorNotice } from "../widgets/parts";
import { Recording } from "./audio";
import { ClickPlayer } from "./click_player";
import { takeName } from "./takes";

interface PlayedSounds {
  /** Of the play, in the API. */
  path: string;
  play: Play;
  music: Recording | null;
  /** Whose beats click at first. */
  device: string | null;
}

/** The music, or what a microphone heard of it, with a click on each beat of one take or of the labels. */
export function player({ path, play, music, device }: PlayedSounds, timeline: Timeline, signal: AbortSignal) {
  const sources = [
    ...play.takes.map((take) => ({ name: take.device, text: takeName(take), beats: take.events.beats_s })),
    { name: "the labels", text: "the labels", beats: play.track.labels.beats_s },
    { name: "nothing", text: "nothing", beats: [] },
  ];
  const clicks = select(
    "Clicks on",
    sources.map(({ name, text }) => [name, text]),
    device,
  );
  const sounds = [
    ...(music ? [{ name: "the music", take: -1, load: () => Promise.resolve(music) }] : []),
    ...play.takes.flatMap(({ device, has_audio: hasAudio }, take) => {
      const load = () => Recording.load(`${path}/takes/${take}/audio`);
      const isFirst = play.takes.findIndex((other) => other.device === device) === take;
      return hasAudio && isFirst ? [{ name: `what ${device} heard`, take, load }] : [];
    }),
  ];
  const listenTo = select(
    "Listen to",
    sounds.map(({ name }) => [name, name]),
  );
  const audio = new ClickPlayer(timeline, signal);
  const errors = h("div");
  let sound = sounds[0]?.load();

  const mix = async () => {
    const wanted = sound;
    const recording = await wanted?.catch((error) => fill(errors, errorNotice(error)));
    if (recording && wanted === sound) audio.load(recording, sources[clicks.selectedIndex]?.beats ?? []);
  };
  clicks.addEventListener("change", () => {
    rememberQuery({ device: clicks.value });
    void mix();
  });
  listenTo.addEventListener("change", () => {
    const chosen = sounds[listenTo.selectedIndex];
    fill(errors);
    sound = chosen?.load();
    if (chosen && chosen.take >= 0 && clicks.value !== play.takes[chosen.take]?.device) {
      clicks.selectedIndex = chosen.take;
    }
    void mix();
  });
  void mix();
  const fields = [sounds.length > 1 && field("Listen to", listenTo), field("Clicks on", clicks)];
  return h("div", { class: "player" }, audio.element, fields, errors);
}
