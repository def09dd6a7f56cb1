import { Timeline } from "../charts/timeline";
import { get } from "../core/api";
import { h } from "../core/dom";
import { capitalized } from "../core/format";
import { experimentLink, playLink } from "../core/links";
import type { Page } from "../core/page";
import type { Experiment, Job, Play } from "../core/types";
import { takeLights } from "../lights/take_lights";
import { Recording } from "../play/audio";
import { player } from "../play/player";
import { beatChart, curveChart } from "../play/charts";
import { alikeCard, takeTable } from "../play/takes";
import { buttonLink, card, heading, hint, notice, rigBadge } from "../widgets/parts";

export const playPage: Page = async ({ ids: [id = 0, number = 0], query, signal }) => {
  const path = `experiments/${id}/plays/${number}`;
  const [play, job, experiment, sound] = await Promise.all([
    get<Play>(path),
    get<Job>(`experiments/${id}/progress`),
    get<Experiment>(`experiments/${id}`),
    Recording.load(`${path}/audio`).catch((error: Error) => error),
  ]);
  const device = query.get("device");
  const plays = experiment.replayed_plays || job.plays_done;
  const timeline = new Timeline(play.track, signal);
  const about = [
    rigBadge(play.takes.some((take) => take.simulated)),
    h("span", {}, `Play ${number} of ${plays} in `, h("a", { href: experimentLink(id) }, `experiment #${id}`)),
  ];
  const music = sound instanceof Recording ? sound : null;
  const controls =
    (music || play.takes.some((take) => take.has_audio)) && player({ path, play, music, device }, timeline, signal);
  const audio = music && controls && controls.querySelector("audio");
  const listen = [
    sound instanceof Error && notice("warn", `The music cannot be played. ${capitalized(sound.message)}.`),
    controls,
  ];
  return [
    heading(
      play.track.id,
      about,
      number > 1 && buttonLink(playLink(id, number - 1), "← Previous"),
      number < plays && buttonLink(playLink(id, number + 1), "Next →"),
    ),
    card(
      "Beats",
      h("div", { class: "row spread" }, listen, timeline.controls()),
      beatChart(timeline, play, music),
      hint("A hit is within 70 ms of a label. The first 5 s are not scored. Drag to zoom; click to listen from there."),
    ),
    audio && takeLights({ path, play, device, audio }, signal),
    card("Scores", takeTable(play.takes, device)),
    alikeCard(id, play, device),
    card(
      "Tempo (BPM)",
      curveChart(timeline, play, "bpm", "Each device's tempo over time, with the tempo of the labels"),
    ),
    card("Confidence", curveChart(timeline, play, "confidence", "Each device's confidence over time")),
  ];
};
