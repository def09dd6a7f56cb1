import type { Timeline } from "../charts/timeline";
import { type Child, h } from "../core/dom";
import type { ClickPlayer } from "../play/click_player";
import type { Editor } from "./editor";

const NUDGE_MS = 10;
const SKIP_S = 5;

/** What a button or a key does. `key` is as in KeyboardEvent, in lower case. */
export interface Command {
  text: string;
  key: string;
  run: (timeS: number) => unknown;
  /** For one that marks a moment: it is read as the finger comes down, and used only if that becomes a tap. */
  clock?: () => number;
  isPrimary?: boolean;
}

export type CommandGroups = Record<string, Command[]>;

export function editingCommands(editor: Editor, audio: ClickPlayer, timeline: Timeline): CommandGroups {
  const nudge = (ms: number) => () => editor.editStretch({ action: "nudge", nudge_ms: ms });
  const downbeat = (beats?: number) => (timeS: number) =>
    editor.editStretch({ action: "downbeat", time_s: timeS, beats_per_bar: beats });
  const clock = () => audio.timeS;
  return {
    Listen: [
      { text: "Play or pause", key: " ", run: () => audio.toggle() },
      { text: `Back ${SKIP_S} s`, key: "arrowleft", run: () => (audio.timeS -= SKIP_S) },
      { text: `On ${SKIP_S} s`, key: "arrowright", run: () => (audio.timeS += SKIP_S) },
      { text: "Zoom in", key: "+", run: () => timeline.zoom(0.5) },
      { text: "Zoom out", key: "-", run: () => timeline.zoom(2) },
    ],
    Beats: [
      { text: "Halve", key: "h", run: () => editor.editStretch({ action: "halve" }) },
      { text: "Double", key: "d", run: () => editor.editStretch({ action: "double" }) },
      { text: "Move by half a beat", key: "o", run: () => editor.editStretch({ action: "half-beat" }) },
      { text: `${NUDGE_MS} ms earlier`, key: ",", run: nudge(-NUDGE_MS) },
      { text: `${NUDGE_MS} ms later`, key: ".", run: nudge(NUDGE_MS) },
    ],
    Bars: [
      { text: "A bar begins here", key: "1", run: downbeat(), clock },
      { text: "…of 3 beats", key: "3", run: downbeat(3), clock },
      { text: "…of 4 beats", key: "4", run: downbeat(4), clock },
    ],
    Taps: [
      { text: "Tap", key: "t", run: (timeS) => editor.tap(timeS), clock },
      { text: "Use the taps", key: "y", run: () => editor.useTaps() },
    ],
    Stretch: [
      { text: "From here", key: "[", run: () => editor.chooseFrom(audio.timeS) },
      { text: "To here", key: "]", run: () => editor.chooseTo(audio.timeS) },
      { text: "Do not score it", key: "x", run: () => editor.editStretch({ action: "unscored" }) },
      { text: "Score it", key: "s", run: () => editor.editStretch({ action: "scored" }) },
      { text: "It has no beat", key: "0", run: () => editor.editStretch({ action: "no-beat" }) },
      { text: "Forget stretch and taps", key: "escape", run: () => editor.clear() },
    ],
  };
}

const KEY_NAMES: Record<string, string> = { " ": "Space", arrowleft: "←", arrowright: "→", escape: "Esc" };

function commandButton({ text, key, run, clock, isPrimary }: Command): HTMLElement {
  let pressedAtS = 0;
  // A click with no count of presses came from the keyboard.
  const click = (event: Event) => run((event as MouseEvent).detail === 0 ? (clock?.() ?? 0) : pressedAtS);
  const button = h("button", { type: "button", class: isPrimary && "primary", click }, text);
  button.append(h("kbd", { "aria-hidden": "true" }, KEY_NAMES[key] ?? key.toUpperCase()));
  // The focus stays where it was, so that Space goes on meaning "play".
  button.addEventListener("mousedown", (event) => event.preventDefault());
  if (clock) button.addEventListener("pointerdown", () => (pressedAtS = clock()));
  return button;
}

/** A row of buttons for each group. Their keys work anywhere on the page until `signal`. */
export function commandPanel(groups: CommandGroups, signal: AbortSignal): Child {
  const commands = Object.values(groups).flat();
  const keydown = (event: KeyboardEvent) => {
    const { tagName } = event.target as Element;
    const isTaken =
      tagName === "AUDIO" ? event.key.length > 1 || event.key === " " : tagName === "BUTTON" && event.key === " ";
    const command = commands.find(({ key }) => key === event.key.toLowerCase());
    // AltGr, which types a bracket on many keyboards, reports both Ctrl and Alt.
    if (!command || isTaken || event.metaKey || event.ctrlKey !== event.altKey) return;
    event.preventDefault();
    if (!event.repeat || event.key.startsWith("Arrow")) command.run(command.clock?.() ?? 0);
  };
  addEventListener("keydown", keydown, { signal });
  return Object.entries(groups).map(([name, group]) =>
    h(
      "div",
      { class: "commands", role: "group", "aria-label": name },
      h("b", {}, name),
      h("div", {}, group.map(commandButton)),
    ),
  );
}
