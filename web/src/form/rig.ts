import { get, queryOf } from "../core/api";
import { fill, h } from "../core/dom";
import { count, duration } from "../core/format";
import type { Answer, Capture, Experiment } from "../core/types";
import { checkbox, field, select, tickField } from "../widgets/fields";
import { errorNotice, hint } from "../widgets/parts";
import type { FormDraft } from "./draft";

type TrackEntry = Pick<Answer<"listTracks">["tracks"][number], "id"> & { duration_s?: number; error?: string };

const MOST_LISTED = 200;

/** The daemon lists its own music. Of any other, only what was played of it is known. */
async function tracksToChoose(draft: FormDraft, from: number | undefined, search: string): Promise<TrackEntry[]> {
  const capture = /^replay:(\d+)$/.exec(draft.ports.join(","))?.[1];
  const music = draft.get("music");
  if (!capture && (music === "" || music === draft.field("music").default)) {
    return (
      await get<{ tracks: TrackEntry[] }>(`tracks${queryOf({ generated: music === "", search, limit: MOST_LISTED })}`)
    ).tracks;
  }
  const source = capture ?? from;
  const played = source === undefined ? [] : (await get<Experiment>(`experiments/${source}`)).music;
  return played.filter(({ id }) => id.toLowerCase().includes(search.toLowerCase())).slice(0, MOST_LISTED);
}

/** The list waits until it is asked for. */
export function trackPicker(draft: FormDraft, from: number | undefined): HTMLElement {
  const chosen = new Set(draft.list("patterns"));
  const summary = h("summary");
  const list = h("div", { class: "picker" });
  const describe = () =>
    fill(summary, `${draft.field("patterns").label}: `, chosen.size ? `${chosen.size} chosen` : "all");
  const row = ({ id, duration_s: seconds, error }: TrackEntry) => {
    const box = checkbox(chosen.has(id), id);
    box.addEventListener("input", () => {
      if (box.checked) chosen.add(id);
      else chosen.delete(id);
      describe();
      draft.set("patterns", [...chosen]);
    });
    return tickField(box, id, error || (seconds !== undefined && duration(seconds)));
  };
  const show = (tracks: TrackEntry[]) => {
    const listed = new Set(tracks.map(({ id }) => id));
    fill(
      list,
      [...chosen].filter((id) => !listed.has(id)).map((id) => row({ id })),
      tracks.map(row),
      tracks.length === MOST_LISTED && hint(`These are the first ${MOST_LISTED}. Search for others.`),
    );
  };
  const load = () => {
    if (!element.open) return;
    fill(list, hint("Reading the music…"));
    const words = search.value;
    tracksToChoose(draft, from, words).then(
      (tracks) => words === search.value && show(tracks),
      (error) => fill(list, errorNotice(error)),
    );
  };
  const search = h("input", { type: "search", "aria-label": "Search tracks", placeholder: "Search", input: load });
  const element: HTMLDetailsElement = h("details", { toggle: load }, summary, search, list);
  describe();
  return element;
}

/** Whatever it came with stays among the choices, so that it is never swapped for another in silence. */
export function rigSelect(draft: FormDraft, captures: Capture[]): HTMLElement {
  const { label, default: ownPorts } = draft.field("ports");
  const own = [ownPorts].flat().join(",");
  const replays = new Map(
    captures.filter(({ status }) => status === "finished").map((capture) => [`replay:${capture.id}`, capture]),
  );
  const nameOf = (ports: string) => {
    const capture = replays.get(ports);
    if (capture)
      return `Replay of capture #${capture.id} (${count(capture.tracks, "track")}, ${count(capture.devices, "device")})`;
    if (/^sim:\d+$/.test(ports)) return count(Number(ports.slice(4)), "simulated device");
    if (ports.startsWith("replay:")) return `Replay of #${ports.slice(7)}`;
    return ports === own ? `This rig (${own})` : ports;
  };
  const wanted = draft.ports.join(",");
  const all = [...new Set([own, "sim:4", wanted, ...replays.keys()])];
  const control = select(
    label,
    all.map((ports) => [ports, nameOf(ports)]),
    wanted,
  );
  control.addEventListener("input", () => draft.set("ports", control.value.split(",")));
  return field(label, control);
}
