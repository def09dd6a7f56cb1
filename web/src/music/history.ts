import { post } from "../core/api";
import type { Child } from "../core/dom";
import { trackLink } from "../core/links";
import type { Music, MusicTrack } from "../core/types";
import { notice } from "../widgets/parts";

export type Turn = "undo" | "redo";

/** It outlives a page, since undoing may open another track. */
let lastNews: { id: string; text: string } | null = null;

export function noteTurn(action: Turn, { id, deed }: MusicTrack): void {
  lastNews = { id, text: `${action === "undo" ? "Undone" : "Redone"}: you ${deed ?? "edited it"}.` };
}

export function forgetTurn(): void {
  lastNews = null;
}

/** Takes back the last thing that was done in the library, or does again the last that was taken back. */
export async function turnLatest(action: Turn, known: Pick<Music, Turn>): Promise<MusicTrack> {
  const track = await post<MusicTrack>("music/edit", { action, step: known[action]?.step });
  noteTurn(action, track);
  return track;
}

export function openTrack({ id }: MusicTrack): void {
  location.hash = trackLink(id);
}

/** What has just been undone or redone in this track. */
export const turnNotice = (id: string): Child => lastNews?.id === id && notice("good", lastNews.text);
