import { fill, h } from "../core/dom";
import type { Setting } from "../core/types";
import { checkbox, choices, select, tickedValues, tickField } from "../widgets/fields";

/** A part of the form, and what it holds now. */
export interface Control<T> {
  element: HTMLElement;
  value: () => T;
}

function byCategory(settings: Setting[]): [string, Setting[]][] {
  const categories = [...new Set(settings.map(({ category }) => category))];
  return categories.map((name) => [name, settings.filter(({ category }) => category === name)]);
}

const helpOf = ({ help, default: initial, unit, trackers }: Setting) =>
  `${help.replace(/\.$/, "")}. Default ${initial}${unit && ` ${unit}`}.${trackers.length ? ` For ${trackers.join(", ")}.` : ""}`;

/** Ticks among the devices' settings, with a search. */
export function settingPicker(settings: Setting[], chosen: string[]): Control<string[]> {
  const row = (setting: Setting) =>
    tickField(checkbox(chosen.includes(setting.name), setting.name), h("code", {}, setting.name), helpOf(setting));
  const groups = byCategory(settings).map(([name, members]) =>
    h("fieldset", {}, h("legend", {}, name), members.map(row)),
  );
  const list = h("div", { class: "picker" }, groups);
  const filter = (event: Event) => {
    event.stopPropagation();
    const wanted = search.value.trim().toLowerCase();
    for (const group of groups) {
      const rows = [...group.querySelectorAll("label")];
      const name = group.querySelector("legend")?.textContent ?? "";
      for (const label of rows) label.hidden = !`${name} ${label.textContent}`.toLowerCase().includes(wanted);
      group.hidden = rows.every((label) => label.hidden);
    }
  };
  // Enter would otherwise start the experiment.
  const keydown = (event: Event) => (event as KeyboardEvent).key === "Enter" && event.preventDefault();
  const search = h("input", {
    type: "search",
    "aria-label": "Find a setting",
    placeholder: "Find a setting",
    input: filter,
    keydown,
  });
  // The list scrolls, so what is ticked may be out of sight.
  const ticked = h("div", { class: "chips" });
  const showTicked = () =>
    fill(
      ticked,
      tickedValues(list).map((name) => h("code", {}, name)),
    );
  list.addEventListener("input", showTicked);
  showTicked();
  return { element: h("div", { class: "stack tight" }, search, list, ticked), value: () => tickedValues(list) };
}

function valueInput(setting: Setting, value: string): HTMLInputElement | HTMLSelectElement {
  if (setting.type === "bool") return select(setting.name, choices(["on", "off"]), value);
  if (setting.type === "choice") return select(setting.name, choices(setting.choices), value);
  const step = setting.type === "float" ? "any" : 1;
  return h("input", {
    type: "number",
    "aria-label": setting.name,
    min: setting.min,
    max: setting.max,
    step,
    value,
    required: true,
  });
}

/** Changes from the defaults, as NAME=VALUE, each with the input that its type and range call for. */
export function changesEditor(title: string, settings: Setting[], initial: string[]): Control<string[]> {
  const inputs = new Map<string, HTMLInputElement | HTMLSelectElement>();
  const rows = h("div", { class: "stack tight" });
  const add = (name: string, value?: string) => {
    const setting = settings.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!setting || inputs.has(setting.name)) return;
    const input = valueInput(setting, value ?? setting.default);
    const remove = () => {
      inputs.delete(setting.name);
      row.remove();
      rows.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const button = h("button", { type: "button", "aria-label": `Remove ${setting.name}`, click: remove }, "×");
    const row = h(
      "div",
      { class: "change" },
      h("code", {}, setting.name),
      input,
      button,
      h("small", {}, helpOf(setting)),
    );
    inputs.set(setting.name, input);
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
    rows.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const addButton = h("button", { type: "button", "aria-label": `Add to ${title}`, click: addChosen }, "Add");
  for (const [name = "", value] of initial.map((assignment) => assignment.split("="))) add(name, value);
  return {
    element: h(
      "fieldset",
      { class: "stack tight" },
      h("legend", {}, title),
      rows,
      h("div", { class: "row" }, adder, addButton),
    ),
    value: () => [...inputs].map(([name, input]) => `${name}=${input.value}`),
  };
}
