import { type Child, h } from "../core/dom";
import { count } from "../core/format";
import { formLink } from "../core/links";
import type { Experiment, Spec } from "../core/types";
import { buttonLink } from "../widgets/parts";
import type { NextStep } from "./types";

// The button that promotes stands in the page's heading.
function buttonsOf({ action, spec, tracks }: NextStep, from: number): HTMLElement[] {
  const run = (text: string, primary: boolean) =>
    spec ? [buttonLink(formLink(spec as Spec, from), text, primary)] : [];
  if (action === "run") return run(`Decide it on ${count(tracks, "track")}…`, true);
  if (action === "add_music") return [buttonLink("#/music", "Add music", true), ...run("Once they are added…", false)];
  return [];
}

export function nextSteps({ id, next_steps: steps = [] }: Experiment): Child {
  return steps.map((step) => {
    const buttons = buttonsOf(step, id);
    return [step.text !== "" && h("p", {}, step.text), buttons.length > 0 && h("p", { class: "row" }, buttons)];
  });
}
