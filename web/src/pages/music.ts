import { get, post, queryOf } from "../core/api";
import { type Child, debounced, fill, h } from "../core/dom";
import { count, fixed } from "../core/format";
import { formLink, rememberQuery, trackLink } from "../core/links";
import type { Page } from "../core/page";
import type { Music, MusicEntry } from "../core/types";
import { openTrack, turnLatest } from "../music/history";
import { kinTexts, makerText, problemsOf, STATE_TONES, stateBadge, unwritableNotice } from "../music/states";
import { choices, select } from "../widgets/fields";
import { actionButton, badge, buttonLink, emptyState, errorNotice, heading, hint, notice } from "../widgets/parts";

const POLL_MS = 1500;
const TYPING_MS = 200;
const PAGE_SIZE = 100;

const isLabelling = ({ labelling }: Music) => labelling.done < labelling.total;
const awaitsCheck = ({ state, warnings }: MusicEntry) =>
  warnings === null && (state === "doubtful" || state === "labelled" || state === "accepted");

function entry(track: MusicEntry): HTMLElement {
  const about = [
    ...kinTexts(track),
    makerText(track),
    track.beats > 0 && count(track.beats, "beat"),
    awaitsCheck(track) && "not checked yet",
  ];
  const text = h(
    "div",
    {},
    h("div", { class: "row" }, h("h3", {}, h("a", { href: trackLink(track.id) }, track.id)), stateBadge(track)),
    problemsOf(track).map((problem) => h("p", {}, problem)),
    h(
      "div",
      { class: "meta" },
      about.map((item) => item && h("span", {}, item)),
    ),
  );
  const tempo = track.bpm > 0 && [h("b", {}, fixed(track.bpm, 0)), h("small", {}, "BPM")];
  return h("li", {}, text, h("div", { class: "headline" }, tempo));
}

function overview(music: Music, errors: Element, refresh: () => Promise<void>): Child {
  const { labelling, tracks, writable, labels, counts, copies } = music;
  const amount = (state: string) => counts[state] ?? 0;
  const act = (text: string, path: string, primary: boolean) =>
    actionButton(text, errors, () => post(path).then(refresh), primary);
  const tally = [
    Object.entries(STATE_TONES).map(([state, tone]) => amount(state) > 0 && badge(`${amount(state)} ${state}`, tone)),
    copies > 0 && badge(`${copies} ${copies === 1 ? "copy" : "copies"}`),
  ];
  const turns = (["undo", "redo"] as const).map((action) => {
    const next = music[action];
    const text = `${action === "undo" ? "Undo" : "Redo"}: ${next?.deed}`;
    return next && actionButton(text, errors, () => turnLatest(action, music).then(openTrack));
  });
  const unwritable = writable ? tracks.find((track) => track.unwritable_folder)?.unwritable_folder : labels;
  const openDoubtful = async () => {
    const [first] = (await get<Music>("music?state=doubtful&limit=1")).tracks;
    if (first) location.hash = trackLink(first.id);
  };
  const meter = h("progress", { "aria-label": "Labelling", max: labelling.total, value: labelling.done });
  const doubtful = tracks.find(({ state }) => state === "doubtful");
  const actions = [
    doubtful
      ? buttonLink(trackLink(doubtful.id), "Go through the doubtful tracks")
      : amount("doubtful") > 0 && actionButton("Go through the doubtful tracks", errors, openDoubtful),
    isLabelling(music)
      ? act("Stop labelling", "music/label/stop", false)
      : writable &&
        amount("unlabelled") > 0 &&
        act(`Label ${count(amount("unlabelled"), "track")}`, "music/label", true),
  ];
  return [
    unwritable && unwritableNotice(unwritable),
    h("div", { class: "row spread" }, h("div", { class: "row" }, tally), h("div", { class: "row" }, actions)),
    (music.undo ?? music.redo) && h("div", { class: "row turns" }, turns),
    isLabelling(music) &&
      notice(
        "busy",
        h("span", { class: "job" }, meter, `${labelling.done} of ${labelling.total} labelled. ${labelling.track}`),
      ),
  ];
}

const passedOverHint = ({ passed_over: files }: Music): Child => files && hint(`Passed over: ${files}.`);

function noLibrary(library: Music): HTMLElement {
  const { music } = library;
  if (music)
    return emptyState(
      "No audio files",
      h("p", {}, `Copy your music into ${music}, then load this page again.`),
      passedOverHint(library),
    );
  return emptyState(
    "The daemon has no music folder",
    h("p", {}, "It plays the generated patterns. To work on your own music, start it with"),
    h("p", {}, h("code", {}, "harness serve --music ~/music")),
  );
}

export const musicPage: Page = async ({ query, signal }) => {
  let offset = 0;
  const search = h("input", {
    type: "search",
    "aria-label": "Search",
    placeholder: "Search names, artists and albums",
    value: query.get("search") ?? "",
  });
  const state = select("State", [["", "Any state"], ...choices(Object.keys(STATE_TONES))], query.get("state"));
  const [top, list, errors] = [h("div", { class: "stack" }), h("div", { class: "stack" }), h("div")];
  const load = () =>
    get<Music>(`music${queryOf({ search: search.value.trim(), state: state.value, offset, limit: PAGE_SIZE })}`);
  let music = await load();
  if (music.total === 0) return [heading("Music"), noLibrary(music)];
  const outage = h("div");
  let timer = 0;
  let latestRequest = 0;

  const pageButton = (text: string, to: number) => {
    const click = () => {
      offset = to;
      void refresh().then(() => list.scrollIntoView());
    };
    return to >= 0 && to < music.matching && h("button", { type: "button", click }, text);
  };
  const show = () => {
    const { tracks, matching } = music;
    fill(top, overview(music, errors, refresh));
    fill(
      list,
      tracks.length > 0 ? h("ol", { class: "card history" }, tracks.map(entry)) : emptyState("Nothing matches"),
      (offset > 0 || matching > PAGE_SIZE) &&
        h(
          "div",
          { class: "row" },
          pageButton("← Previous", offset - PAGE_SIZE),
          pageButton("Next →", offset + PAGE_SIZE),
          tracks.length > 0 && hint(`${offset + 1} to ${offset + tracks.length} of ${matching}`),
        ),
      passedOverHint(music),
    );
  };
  const pollIf = (isNeeded: boolean) => {
    clearTimeout(timer);
    if (isNeeded && !signal.aborted) timer = setTimeout(() => void refresh(), POLL_MS);
  };
  const isBusy = () => isLabelling(music) || music.reading || music.tracks.some(awaitsCheck);
  // It goes on asking after a failure, since the daemon may only be restarting.
  const refresh = async () => {
    const request = ++latestRequest;
    const answer = await load().catch((error: Error) => error);
    if (request !== latestRequest) return;
    fill(outage, answer instanceof Error && errorNotice(answer));
    if (answer instanceof Error) return pollIf(true);
    // Building it again would take the keyboard's focus away.
    const hasChanged = JSON.stringify(answer) !== JSON.stringify(music);
    music = answer;
    if (hasChanged) show();
    pollIf(isBusy());
  };
  const refreshSoon = debounced(() => void refresh(), TYPING_MS, signal);
  const input = () => {
    rememberQuery({ search: search.value, state: state.value });
    offset = 0;
    refreshSoon();
  };
  signal.addEventListener("abort", () => clearTimeout(timer));
  show();
  pollIf(isBusy());
  return [
    heading(
      "Music",
      `${count(music.total - music.copies, "track")} in ${music.music}`,
      buttonLink(formLink({}), "Use it in an experiment"),
    ),
    outage,
    top,
    errors,
    h("div", { class: "filters", role: "search", input }, search, state),
    list,
    hint("Doubtful tracks come first: the labeller does not trust them, or their labels do not fit their sound."),
  ];
};
