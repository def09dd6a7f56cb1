// A control for any field of the specification, made from its row in the daemon's table.
import { h } from "../core/dom";
import { musicName } from "../core/format";
import type { SpecField } from "../core/spec";
import { checkbox, field as labelled, select, tickField } from "../widgets/fields";
import type { FormDraft } from "./draft";

const CHOICE_NAMES: Record<string, string> = {
  auto: "automatic",
  f1: "beat F1",
  onset_f1: "onset F1",
  downbeat_f1: "downbeat F1",
  octave_f1: "F1, forgiving half and double tempo",
  "sim:4": "simulated devices first",
};

/** Those that it lists, the daemon's own and the one that it came with. A file cannot be typed in. */
function choiceControl(field: SpecField, draft: FormDraft): HTMLElement | null {
  const now = draft.list(field.key).join(",");
  const own = [field.default ?? []].flat().join(",");
  const values = [...new Set([own, ...field.choices, ...(field.choices.length > 0 ? [] : [""]), now])];
  if (values.length === 1) return null;
  const nameOf = (value: string) => {
    if (value === "") return field.unset;
    if (field.source !== "file") return CHOICE_NAMES[value] ?? value;
    return values.filter((other) => musicName(other) === musicName(value)).length > 1 ? value : musicName(value);
  };
  const control = select(
    field.label,
    values.map((value) => [value, nameOf(value)]),
    now,
  );
  const read = () => (field.type === "list" ? control.value.split(",").filter(Boolean) : control.value);
  control.addEventListener("input", () => draft.set(field.key, read()));
  return labelled(field.label, control, field.help);
}

function typedControl(field: SpecField, draft: FormDraft): HTMLElement {
  const isNumber = field.type === "integer" || field.type === "number";
  const read = () => {
    if (isNumber) return input.value === "" ? undefined : input.valueAsNumber;
    return field.type === "list" ? input.value.split(/[,\s]+/).filter(Boolean) : input.value;
  };
  const input: HTMLInputElement = h("input", {
    ...(isNumber
      ? { type: "number", step: field.type === "integer" ? 1 : "any" }
      : { spellcheck: "false", autocapitalize: "none" }),
    name: field.key,
    placeholder: field.unset,
    value: draft.given(field.key).join(", "),
    input: () => draft.set(field.key, read()),
  });
  return labelled(field.label, input, field.help);
}

/** Null where there is nothing to choose. */
export function plainControl(field: SpecField, draft: FormDraft): HTMLElement | null {
  if (field.type === "flag") {
    const box = checkbox(draft.get(field.key) === true);
    box.addEventListener("input", () => draft.set(field.key, box.checked));
    return tickField(box, field.label, field.help);
  }
  return field.source !== "anyone" || field.choices.length > 0
    ? choiceControl(field, draft)
    : typedControl(field, draft);
}
