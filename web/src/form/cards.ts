// Where each field goes. One that is not named here gets a plain control, with its kind's question or under "More".
import { type Child, h } from "../core/dom";
import { KINDS } from "../core/kinds";
import type { Key, SpecField } from "../core/spec";
import type { Setting } from "../core/types";
import { card, columns, hint } from "../widgets/parts";
import { plainControl } from "./controls";
import type { FormDraft } from "./draft";
import { trackPicker } from "./rig";
import { changesEditor, settingPicker } from "./settings";

const HAND_MADE: Key[] = ["kind", "ports", "patterns", "set", "params", "a", "b"];
const IN_VIEW: Key[] = ["room", "music", "start", "duration", "sample", "repeats", "objective", "seed", "replay"];

const plainFields = (draft: FormDraft) =>
  draft.fields.filter((field) => draft.applies(field) && !HAND_MADE.includes(field.key));

/** The ticks go under the grid of the others. */
function controlsOf(fields: SpecField[], draft: FormDraft, ...first: Child[]): Child {
  const controls = (isFlag: boolean) =>
    fields.filter(({ type }) => (type === "flag") === isFlag).map((field) => plainControl(field, draft));
  return [h("div", { class: "fields" }, first, controls(false)), controls(true)];
}

function editorOf(key: Key, draft: FormDraft, settings: Setting[]): Child {
  const field = draft.field(key);
  return draft.applies(field) && changesEditor(field.label, settings, draft.list(key), (list) => draft.set(key, list));
}

export function questionCard(draft: FormDraft, settings: Setting[]): Child {
  const [title = "The question", remark] = KINDS[draft.kind].fields ?? [];
  const own = plainFields(draft).filter((field) => field.is_question);
  const picks = draft.applies(draft.field("params"));
  const sides = [editorOf("a", draft, settings), editorOf("b", draft, settings)].filter(Boolean);
  if (own.length === 0 && sides.length === 0 && !picks) return null;

  const suggest = () => {
    const values = element.querySelector<HTMLInputElement>("[name=values]");
    const [only, ...others] = settings.filter(({ name }) => draft.list("params").includes(name));
    if (values)
      values.placeholder = only && others.length === 0 ? only.sweep_values.join(", ") : draft.field("values").unset;
  };
  const pick = (names: string[]) => {
    draft.set("params", names);
    suggest();
  };
  const element = card(
    title,
    remark && hint(remark),
    picks && settingPicker(settings, draft.list("params"), pick),
    sides.length > 0 && columns(sides),
    controlsOf(own, draft),
  );
  element.classList.add("question");
  suggest();
  return element;
}

export function conditionsCard(draft: FormDraft, rig: HTMLElement, from: number | undefined): HTMLElement {
  const fields = plainFields(draft).filter((field) => !field.is_question);
  const inView = IN_VIEW.flatMap((key) => fields.filter((field) => field.key === key));
  const more = fields.filter((field) => !inView.includes(field));
  return card(
    "Rig and music",
    controlsOf(inView, draft, rig),
    draft.applies(draft.field("patterns")) && trackPicker(draft, from),
    h(
      "details",
      { open: more.some((field) => draft.isChanged(field)) },
      h("summary", {}, "More"),
      h("div", { class: "stack tight" }, controlsOf(more, draft)),
    ),
  );
}

export function baselineCard(draft: FormDraft, settings: Setting[]): Child {
  const editor = editorOf("set", draft, settings);
  return editor && card(draft.kind === "check" ? "Settings under test" : "Baseline", editor);
}
