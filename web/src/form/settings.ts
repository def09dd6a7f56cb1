import { fill, h } from "../core/dom";
import type { Setting } from "../core/types";
import { checkbox, choices, select, tickField } from "../widgets/fields";

const UNKNOWN = "These devices have no such setting of hearing.";

const isNamed = (one: string, other: string) => one.trim().toLowerCase() === other.trim().toLowerCase();

function byCategory(settings: Setting[]): [string, Setting[]][] {
  const categories = [...new Set(settings.map(({ category }) => category))];
  return categories.map((name) => [name, settings.filter(({ category }) => category === name)]);
}

const helpOf = ({ help, default: initial, unit, trackers }: Setting) =>
  `${help.replace(/\.$/, "")}. Default ${initial}${unit && ` ${unit}`}.${trackers.length ? ` For ${trackers.join(", ")}.` : ""}`;

/** Ticks among the devices' settings, with a search. */
export function settingPicker(settings: Setting[], first: string[], onChange: (names: string[]) => void): HTMLElement {
  let chosen = first;
  const row = (name: string, help: string) => {
    const box = checkbox(
      chosen.some((other) => isNamed(other, name)),
      name,
    );
    box.addEventListener("input", () => {
      chosen = box.checked ? [...chosen, name] : chosen.filter((other) => !isNamed(other, name));
      showTicked();
      onChange(chosen);
    });
    return tickField(box, h("code", {}, name), help);
  };
  const group = (name: string, rows: HTMLElement[]) => h("fieldset", {}, h("legend", {}, name), rows);
  const groups = byCategory(settings).map(([name, members]) =>
    group(
      name,
      members.map((setting) => row(setting.name, helpOf(setting))),
    ),
  );
  const unknown = first.filter((name) => !settings.some((setting) => isNamed(setting.name, name)));
  if (unknown.length > 0)
    groups.unshift(
      group(
        "unknown",
        unknown.map((name) => row(name, UNKNOWN)),
      ),
    );
  const list = h("div", { class: "picker" }, groups);
  const filter = () => {
    const wanted = search.value.trim().toLowerCase();
    for (const group of groups) {
      const rows = [...group.querySelectorAll("label")];
      const name = group.querySelector("legend")?.textContent ?? "";
      for (const label of rows) label.hidden = !`${name} ${label.textContent}`.toLowerCase().includes(wanted);
      group.hidden = rows.every((label) => label.hidden);
    }
  };
  const search = h("input", {
    type: "search",
    "aria-label": "Find a setting",
    placeholder: "Find a setting",
    input: filter,
  });
  // The list scrolls, so what is ticked may be out of sight.
  const ticked = h("div", { class: "chips" });
  const showTicked = () =>
    fill(
      ticked,
      chosen.map((name) => h("code", {}, name)),
    );
  showTicked();
  return h("div", { class: "stack tight" }, search, list, ticked);
}

/** A value that is spelt in another way, such as `true` for `on`, is shown as it is. */
function valueInput(name: string, setting: Setting | undefined, value: string): HTMLInputElement | HTMLSelectElement {
  const listed = setting?.type === "bool" ? ["on", "off"] : setting?.choices;
  if (listed?.length) return select(name, choices([...new Set([...listed, value])]), value);
  const step = setting?.type === "float" ? "any" : 1;
  const limits = setting && { type: "number", min: setting.min, max: setting.max, step };
  return h("input", { ...limits, "aria-label": name, value, required: true });
}

/** Changes from the defaults, as NAME=VALUE, each with the input that its type and range call for. */
export function changesEditor(
  title: string,
  settings: Setting[],
  first: string[],
  onChange: (changes: string[]) => void,
): HTMLElement {
  const inputs = new Map<string, HTMLInputElement | HTMLSelectElement>();
  const rows = h("div", { class: "stack tight", input: () => tell() });
  const tell = () => onChange([...inputs].map(([name, input]) => `${name}=${input.value}`));
  const add = (given: string, value?: string) => {
    const setting = settings.find((each) => isNamed(each.name, given));
    const name = setting?.name ?? given;
    if (inputs.has(name)) return;
    const input = valueInput(name, setting, value?.trim() ?? setting?.default ?? "");
    const remove = () => {
      inputs.delete(name);
      row.remove();
      tell();
    };
    const button = h("button", { type: "button", "aria-label": `Remove ${name}`, click: remove }, "×");
    const row = h(
      "div",
      { class: "change" },
      h("code", {}, name),
      input,
      button,
      h("small", {}, setting ? helpOf(setting) : UNKNOWN),
    );
    inputs.set(name, input);
    rows.append(row);
  };
  const group = ([label, members]: [string, Setting[]]) =>
    h(
      "optgroup",
      { label },
      members.map(({ name }) => h("option", {}, name)),
    );
  const adder = h("select", { "aria-label": `Setting for ${title}` }, byCategory(settings).map(group));
  const addChosen = () => {
    add(adder.value);
    inputs.get(adder.value)?.focus();
    tell();
  };
  const addButton = h("button", { type: "button", "aria-label": `Add to ${title}`, click: addChosen }, "Add");
  const assignments = first.filter((word) => !/^defaults?$/i.test(word)); // which is how a terminal says "none"
  for (const [name = "", value] of assignments.map((assignment) => assignment.split("="))) add(name, value);
  return h(
    "fieldset",
    { class: "stack tight" },
    h("legend", {}, title),
    rows,
    h("div", { class: "row" }, adder, addButton),
  );
}
