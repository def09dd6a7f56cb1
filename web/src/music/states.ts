import { type Child, h } from "../core/dom";
import type { MusicEntry } from "../core/types";
import { badge, notice, type Tone } from "../widgets/parts";

type State = MusicEntry["state"];

export const STATE_TONES: Record<State, Tone> = {
  doubtful: "warn",
  unreadable: "bad",
  unlabelled: "plain",
  labelled: "busy",
  accepted: "good",
  rejected: "plain",
  unread: "plain",
};

export const stateBadge = ({ state }: MusicEntry): HTMLElement => badge(state, STATE_TONES[state]);

/** Who made the labels. */
export function makerText({ origin, draft, labels_file: file }: MusicEntry): Child {
  const confidence = origin.confidence === undefined ? "" : `, confidence ${origin.confidence.toFixed(2)}`;
  const texts = {
    model: `model-labelled${confidence}${draft ? "; not used until you accept or mend it" : ""}`,
    person: "edited by a person",
    "dj-program": `from ${origin.tool ?? "a DJ program"}`,
    generated: "generated with the music",
    unknown: file && `from ${file}`,
  };
  return texts[origin.maker];
}

/** Whose it is, and how it stands to other files. */
export function kinTexts({
  artist,
  album,
  copy_of: original,
  labels_file: file,
  overridden_files,
}: MusicEntry): string[] {
  const texts = [
    [artist, album].filter(Boolean).join(" · "),
    original && `a copy of ${original}, and counted once with it`,
    overridden_files.length > 0 ? `${file} counts, and overrides ${overridden_files.join(", ")}` : "",
  ];
  return texts.filter(Boolean);
}

/** Why it cannot be read or has no labels, or else what `music check` says of it. */
export const problemsOf = ({ error, refusal, warnings }: MusicEntry): string[] =>
  error || refusal ? [error || refusal] : (warnings ?? []).map(({ message }) => message);

export function unwritableNotice(folder: string): HTMLElement {
  const word = `'${folder.replaceAll("'", "'\\''")}'`;
  return notice(
    "warn",
    `The daemon may not write in ${folder}, so labels cannot be saved there. Set its labels option to another folder, or for the installed service run `,
    h("code", {}, `sudo chgrp -R tactus ${word} && sudo chmod -R g+rwX ${word}`),
  );
}
