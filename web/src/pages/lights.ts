import { get, post, queryOf, request } from "../core/api";
import { type Child, debounced, fill, h } from "../core/dom";
import { rememberQuery } from "../core/links";
import type { Page } from "../core/page";
import type { Answer, Music } from "../core/types";
import { LightControls } from "../lights/controls";
import { fileButton } from "../lights/files";
import { Stage } from "../lights/stage";
import type { LightsMenu, Piece } from "../lights/types";
import { choices, field, select } from "../widgets/fields";
import { actionButton, card, errorNotice, heading, hint, notice } from "../widgets/parts";

const ROOMS = ["none", "studio", "living", "party", "club"];
const SETTLING_MS = 80;
const OWN_FILE = "file:";

/** An option's value is the key of a request, a colon, and that key's value. */
function keyed(value: string): Record<string, string> {
  const colon = value.indexOf(":");
  return { [value.slice(0, colon)]: value.slice(colon + 1) };
}

function sendCard(devices: HTMLSelectElement, controls: LightControls): { element: HTMLElement; clear: () => void } {
  const result = h("div", { role: "status" });
  const send = async () => {
    if (!devices.value) throw new Error("No device answers. Plug one in, and open this page again.");
    const palette = controls.values.palette === "custom" ? controls.customPalette : "";
    const body = { device: devices.value, settings: controls.chosen, palette };
    const { changes } = await post<Answer<"sendLights">>("lights/send", body);
    const told = changes.map(({ name, from, to }) =>
      name === "ledPalette" ? "your palette" : `${name} ${to} (was ${from})`,
    );
    fill(
      result,
      notice(
        "good",
        told.length ? `Saved on ${body.device}: ${told.join(", ")}.` : `${body.device} already has these.`,
      ),
    );
  };
  const element = card(
    "Send to a device",
    field("Device", devices),
    h("div", {}, actionButton("Send and save", result, send, true)),
    hint("It gets the look, the palette and the settings that you have changed. All else on it stays."),
    result,
  );
  return { element, clear: () => fill(result) };
}

export const lightsPage: Page = async ({ query, signal }) => {
  const [menu, music] = await Promise.all([
    get<LightsMenu>("lights"),
    get<Music>("music?limit=1000").catch(() => null),
  ]);
  const readable = music?.tracks.filter(({ error }) => !error) ?? [];
  const songs = select(
    "Song",
    [
      ...readable.map(({ id }): [string, string] => [`song:${id}`, id]),
      ...menu.patterns.map((id): [string, string] => [`pattern:${id}`, `${id} (generated)`]),
    ],
    query.get("song") ?? (readable.length > 0 ? null : "pattern:full-mix"),
  );
  const pieces = select(
    "Piece",
    menu.pieces.map((name) => [`name:${name}`, name]),
    query.get("piece") ?? "name:jacket",
  );
  const rooms = select("Room", choices(ROOMS), query.get("room"));
  const devices = select("Device", []);
  const audio = h("audio", { controls: true, "aria-label": "The song" });
  const stage = new Stage(audio, signal);
  const controls = new LightControls(menu);
  const sending = sendCard(devices, controls);
  const messages = h("div", { class: "stack tight" });
  const tooLong = h("div");
  const complain = (error: unknown) => fill(messages, errorNotice(error));
  let piece: Piece | undefined;
  let ownPiece: Piece | undefined;

  const draw = () => {
    const { values: settings, customPalette: palette } = controls;
    rememberQuery({ song: songs.value, piece: pieces.value, room: rooms.value, ...controls.chosen });
    const body = { ...keyed(songs.value), room: rooms.value, settings: { ...settings }, palette };
    if (piece) stage.show({ path: "lights/frames", piece, body });
  };
  const loadPiece = async () => {
    const wanted = pieces.value;
    const loaded = wanted === OWN_FILE && ownPiece ? ownPiece : await post<Piece>("lights/piece", keyed(wanted));
    if (wanted !== pieces.value || signal.aborted) return;
    piece = loaded;
    devices.value = keyed(wanted).device ?? devices.value;
    controls.read(loaded.settings, loaded.palette);
    fill(
      messages,
      loaded.warnings.map((warning): Child => notice("warn", warning)),
    );
    draw();
  };
  const loadSong = async () => {
    const wanted = songs.value;
    const wasPlaying = !audio.paused;
    audio.pause();
    const sound = await (await request(`lights/audio${queryOf(keyed(wanted))}`)).blob();
    if (wanted !== songs.value || signal.aborted) return;
    URL.revokeObjectURL(audio.src);
    audio.src = URL.createObjectURL(sound);
    draw();
    if (wasPlaying) await audio.play().catch(() => undefined);
  };
  const listDevices = async () => {
    const { devices: found } = await get<Answer<"listDevices">>("devices");
    for (const { id } of found.filter((device) => device.id)) {
      devices.add(new Option(id, id));
      pieces.add(new Option(`device ${id}`, `device:${id}`));
    }
  };
  const openPiece = fileButton("Open a config or map…", messages, async (file) => {
    ownPiece = await post<Piece>("lights/piece", file);
    [...pieces.options].find(({ value }) => value === OWN_FILE)?.remove();
    pieces.add(new Option(file.name, OWN_FILE, true, true));
    await loadPiece();
  });

  const drawSoon = debounced(draw, SETTLING_MS, signal);
  controls.onChange = () => {
    sending.clear();
    drawSoon();
  };
  controls.adopt(Object.fromEntries(query));
  songs.addEventListener("change", () => void loadSong().catch(complain));
  pieces.addEventListener("change", () => void loadPiece().catch(complain));
  rooms.addEventListener("change", draw);
  audio.addEventListener("durationchange", () =>
    fill(tooLong, audio.duration >= menu.longest_s && hint(`Only the first ${menu.longest_s / 60} minutes are shown.`)),
  );
  signal.addEventListener("abort", () => {
    audio.pause();
    URL.revokeObjectURL(audio.src);
  });
  for (const load of [loadSong, loadPiece, listDevices]) load().catch(complain);

  return [
    heading("Lights", "The firmware's own LEDs, simulated, in time with the sound"),
    h(
      "div",
      { class: "lights" },
      h("div", { class: "viewer" }, stage.element, audio),
      h(
        "div",
        { class: "stack" },
        card(
          null,
          h("div", { class: "fields" }, field("Song", songs), field("Piece", pieces), field("Room", rooms)),
          openPiece,
          tooLong,
          messages,
        ),
        card(null, controls.element),
        sending.element,
      ),
    ),
  ];
};
