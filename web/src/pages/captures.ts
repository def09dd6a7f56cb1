import { get, post } from "../core/api";
import { type Child, fill, h } from "../core/dom";
import { count, dateTime, diskSize, duration, fixed } from "../core/format";
import { experimentLink, formLink, replayLink } from "../core/links";
import type { Page } from "../core/page";
import type { Capture } from "../core/types";
import { live } from "../widgets/live";
import {
  actionButton,
  badge,
  buttonLink,
  card,
  emptyState,
  heading,
  hint,
  rigBadge,
  statusBadge,
} from "../widgets/parts";

const NEW_CAPTURE = formLink({ kind: "capture" });

/** Asks once more before it acts, because what was recorded cannot be had again. */
function deleteButton({ id }: Capture, errors: Element, refresh: () => Promise<unknown>): HTMLElement {
  const slot = h("span", { class: "row" });
  const offer = () => fill(slot, h("button", { type: "button", click: ask }, "Delete…"));
  const ask = () => {
    const keep = h("button", { type: "button", click: offer }, "Keep it");
    fill(
      slot,
      actionButton("Delete the sound for good", errors, () => post(`captures/${id}/delete`).then(refresh)),
      keep,
    );
    keep.focus();
  };
  offer();
  return slot;
}

function captureCard(capture: Capture, refresh: () => Promise<unknown>): HTMLElement {
  const { id, status, tracks, devices, replays } = capture;
  const errors = h("div");
  const about = [
    dateTime(capture.created_at),
    `${count(tracks, "track")} on ${count(devices, "device")}`,
    `${duration(capture.duration_s)} of sound, ${diskSize(capture.bytes)}`,
    `F1 ${fixed(capture.f1)}`,
  ];
  return card(
    h("a", { href: experimentLink(id) }, `Capture #${id}`),
    h(
      "div",
      { class: "meta" },
      rigBadge(capture.simulated),
      status === "partly-erased"
        ? badge("partly erased: delete it again", "bad")
        : status !== "finished" && statusBadge(status),
      !capture.same_build && badge("made by another build", "warn"),
      about.map((item) => h("span", {}, item)),
    ),
    replays.length > 0 &&
      h(
        "p",
        {},
        "Replayed in",
        replays.map((replay) => [" ", h("a", { href: experimentLink(replay) }, `#${replay}`)]),
      ),
    h(
      "div",
      { class: "row" },
      status === "finished" && buttonLink(replayLink(id), "Replay it…", true),
      deleteButton(capture, errors, refresh),
    ),
    errors,
  );
}

export const capturesPage: Page = async ({ signal }) => {
  const render = ({ captures }: { captures: Capture[] }): Child =>
    captures.length > 0
      ? captures.map((capture) => captureCard(capture, () => list.refresh()))
      : emptyState(
          "No captures yet",
          h("p", {}, "Play each track once, and then try any number of settings on what the microphones heard."),
        );
  const load = () => get<{ captures: Capture[] }>("captures");
  const list = await live({ signal, load, render, mayChange: () => true });
  return [
    heading("Captures", "What the microphones heard, kept for replay.", buttonLink(NEW_CAPTURE, "New capture")),
    list.element,
    hint("A capture records the room, voices included. Deleting one removes its sound and keeps its scores."),
  ];
};
