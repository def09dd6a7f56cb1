import { type Child, h } from "../core/dom";

export const field = (label: string, control: Child, help?: Child): HTMLElement =>
  h("label", { class: "field" }, h("span", {}, label), control, help ? h("small", {}, help) : null);

/** Each option is its value and its text. */
export function select(label: string, options: [string, string][], chosen: string | null = null): HTMLSelectElement {
  const option = ([value, text]: [string, string]) => h("option", { value, selected: value === chosen }, text);
  return h("select", { "aria-label": label }, options.map(option));
}

export const choices = (values: string[]): [string, string][] => values.map((value) => [value, value]);

export const checkbox = (checked = false, value?: string): HTMLInputElement =>
  h("input", { type: "checkbox", checked, value });

export const tickField = (box: HTMLInputElement, label: Child, help?: Child): HTMLElement =>
  h("label", { class: "tick" }, box, h("span", {}, label, " ", help ? h("small", {}, help) : null));
