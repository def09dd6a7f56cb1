import { Timeline } from "../charts/timeline";
import { get, post, queryOf } from "../core/api";
import { type Child, debounced, fill, h } from "../core/dom";
import { capitalized, clockTime, count, fixed } from "../core/format";
import { trackLink } from "../core/links";
import type { Page } from "../core/page";
import type { Music, MusicTrack } from "../core/types";
import { type Command, commandPanel, editingCommands } from "../music/commands";
import { Editor } from "../music/editor";
import { turnNotice } from "../music/history";
import { labelChart } from "../music/label_chart";
import { kinTexts, makerText, problemsOf, stateBadge, unwritableNotice } from "../music/states";
import { Recording } from "../play/audio";
import { ClickPlayer } from "../play/click_player";
import { actionButton, buttonLink, card, errorNotice, heading, hint, notice } from "../widgets/parts";

const SECONDS_PER_PIXEL = 0.016; // some thirty pixels from beat to beat
const POLL_MS = 700;
const MOST_SKIPPED = 200;

const loadTrack = (id: string) => get<MusicTrack>(`music/track${queryOf({ id })}`);

function aboutText({ track, stretch, tapsS }: Editor): Child {
  const items = [
    ...kinTexts(track),
    makerText(track),
    track.beats > 0 && `${count(track.beats, "beat")} at ${fixed(track.bpm, 1)} BPM`,
    track.undo_steps > 0 && `${count(track.undo_steps, "edit")} to undo`,
    stretch && `stretch ${clockTime(stretch.start_s)} to ${clockTime(stretch.end_s)}`,
    tapsS.length > 0 && count(tapsS.length, "tap"),
  ];
  return [stateBadge(track), items.map((item) => item && h("span", {}, item))];
}

async function openNextDoubtful(id: string): Promise<void> {
  const doubtful = (await get<Music>(`music${queryOf({ state: "doubtful", limit: MOST_SKIPPED })}`)).tracks;
  const next = doubtful[doubtful.findIndex((track) => track.id === id) + 1];
  location.hash = next ? trackLink(next.id) : "#/music";
}

function verdictCommands(editor: Editor): Command[] {
  const next = () => openNextDoubtful(editor.track.id).catch(editor.onError);
  const decide = (action: "accept" | "reject") => async () => (await editor.edit({ action })) && next();
  return [
    { text: "Accept", key: "a", run: decide("accept"), isPrimary: true },
    { text: "Reject", key: "r", run: decide("reject") },
    { text: "Undo", key: "u", run: () => editor.turn("undo") },
    { text: "Redo", key: "e", run: () => editor.turn("redo") },
    { text: "Next doubtful track", key: "n", run: next },
  ];
}

/** What Undo and Redo would do, and what else can be done about this track's past. */
function historyPanel(editor: Editor): Child {
  const { id, undo, redo, undo_steps: steps, refusal, unwritable_folder: unwritable } = editor.track;
  const button = (text: string, action: "undo" | "adopt") =>
    h("button", { type: "button", click: () => void editor.edit({ action }) }, text);
  const next = [undo && `Undo takes back that you ${undo.deed}.`, redo && `Redo restores that you ${redo.deed}.`];
  const buttons = [
    steps > 0 && !undo?.is_this_track && button("Undo this track's last edit", "undo"),
    refusal && button("Use those labels all the same", "adopt"),
  ];
  return [
    turnNotice(id),
    unwritable && unwritableNotice(unwritable),
    (undo ?? redo) && hint(next.filter(Boolean).join(" ")),
    buttons.some(Boolean) && h("div", { class: "row" }, buttons),
  ];
}

async function labelNow(id: string, signal: AbortSignal): Promise<void> {
  await post("music/label", { tracks: [id] });
  const isOver = async () => {
    const { labelling } = await get<Music>("music?limit=0");
    return labelling.done === labelling.total || (await loadTrack(id)).state !== "unlabelled";
  };
  // A daemon that does not answer may only be restarting.
  while (!signal.aborted && !(await isOver().catch(() => false))) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  if (!signal.aborted) dispatchEvent(new Event("hashchange"));
}

/** Keeps the warnings in step with the labels: the daemon checks them again a moment after each edit. */
function warningsPanel(editor: Editor, signal: AbortSignal): { element: HTMLElement; update: () => void } {
  const element = h("div", { class: "stack tight" });
  const show = (track: MusicTrack) => {
    if (track.revision !== editor.track.revision) return;
    if (track.warnings === null && (track.labels_file !== "" || track.draft) && track.error === "") return askSoon();
    fill(
      element,
      problemsOf(track).map((problem) => notice(track.error ? "bad" : "warn", capitalized(problem))),
    );
  };
  const askSoon: () => void = debounced(
    () => void loadTrack(editor.track.id).then(show, () => askSoon()),
    POLL_MS,
    signal,
  );
  return { element, update: () => show(editor.track) };
}

export const musicTrackPage: Page = async ({ query, signal }) => {
  const id = query.get("id") ?? "";
  const part = Math.max(0, Math.trunc(Number(query.get("part")))) || 0;
  const editor = new Editor(await loadTrack(id));
  const { part_s: partS, state } = editor.track;
  const durationS = editor.track.duration_s ?? 0;
  const sound = await Recording.load(`music/audio${queryOf({ id, part })}`).catch((error: Error) => error);
  const timeline = new Timeline({ start_s: part * partS, end_s: Math.min((part + 1) * partS, durationS) }, signal);
  const audio = new ClickPlayer(timeline, signal);
  const [about, errors] = [h("span", { class: "meta", role: "status" }), h("div")];
  const past = h("div", { class: "stack tight turns", "aria-live": "polite" });

  editor.onError = (error) => fill(errors, errorNotice(error));
  const warnings = warningsPanel(editor, signal);
  editor.onChange = (labelsChanged) => {
    fill(about, aboutText(editor));
    fill(errors);
    timeline.redraw();
    if (!labelsChanged) return;
    warnings.update();
    fill(past, historyPanel(editor));
    if (sound instanceof Recording) audio.load(sound, editor.track.beats_s, editor.track.downbeats_s);
  };
  timeline.onDrag = (stretch) => editor.choose(stretch);
  editor.onChange(true);

  const top = heading(
    id,
    about,
    state === "unlabelled" && actionButton("Label it", errors, () => labelNow(id, signal), true),
    part > 0 && buttonLink(trackLink(id, part - 1), "← Earlier part"),
    (part + 1) * partS < durationS && buttonLink(trackLink(id, part + 1), "Later part →"),
    buttonLink("#/music", "All music"),
  );
  if (!(sound instanceof Recording)) {
    return [
      top,
      errorNotice(sound),
      card(null, errors, past, commandPanel({ Track: verdictCommands(editor) }, signal)),
    ];
  }
  const chart = labelChart(timeline, sound, editor);
  timeline.show(0, innerWidth * SECONDS_PER_PIXEL);
  const commands = { Track: verdictCommands(editor), ...editingCommands(editor, audio, timeline) };
  return [
    top,
    h("section", { class: "card editor" }, chart, h("div", { class: "player" }, audio.element), errors),
    card(
      null,
      past,
      commandPanel(commands, signal),
      hint(
        "Every edit is saved at once, and applies to the chosen stretch or else to the whole track. Drag over the waveform to choose a stretch. Experiments leave a rejected track out.",
      ),
    ),
    warnings.element,
  ];
};
