import { get, post } from "../core/api";
import { fill, h } from "../core/dom";
import type { Play } from "../core/types";
import { choices, field, select } from "../widgets/fields";
import { actionButton, card, errorNotice, hint } from "../widgets/parts";
import { Stage } from "./stage";
import type { LightsMenu, Piece } from "./types";

interface PlayedLights {
  /** Of the play, in the API. */
  path: string;
  play: Play;
  /** Whose lights are shown at first. */
  device: string | null;
  audio: HTMLAudioElement;
}

/** What a piece would do on the beats of one take, in time with the page's player. */
export function takeLights({ path, play, device, audio }: PlayedLights, signal: AbortSignal): HTMLElement {
  const errors = h("div");
  const content = h("div", { class: "stack tight" });
  const open = async () => {
    const menu = await get<LightsMenu>("lights");
    const first = String(
      Math.max(
        0,
        play.takes.findIndex((take) => take.device === device),
      ),
    );
    const takes = select(
      "Lights of",
      play.takes.map((take, index) => [String(index), take.device]),
      first,
    );
    const pieces = select("Piece", choices(menu.pieces), "bucket");
    const looks = select("Look", choices(menu.looks.map(({ name }) => name)));
    const stage = new Stage(audio, signal);
    const show = async () => {
      const name = pieces.value;
      const piece = await post<Piece>("lights/piece", { name });
      if (name !== pieces.value) return;
      stage.show({
        path: `${path}/takes/${takes.value}/lights`,
        piece,
        body: { settings: { generator: looks.value } },
      });
    };
    const change = () => void show().catch((error) => fill(errors, errorNotice(error)));
    fill(
      content,
      stage.element,
      h("div", { class: "fields", change }, field("Lights of", takes), field("Piece", pieces), field("Look", looks)),
      hint(
        "Drawn by this firmware from the beats and bars that the device reported. Levels and colours follow the track itself.",
      ),
    );
    await show();
  };
  fill(content, h("div", {}, actionButton("Show the lights", errors, open)));
  return card("Lights", content, errors);
}
