import { type Child, fill, h, styled } from "../core/dom";
import { assignments, capitalized } from "../core/format";
import type { Settings, Status } from "../core/types";

export type Tone = "good" | "bad" | "warn" | "busy" | "plain";

export const badge = (text: string, tone: Tone = "plain"): HTMLElement => h("span", { class: `badge ${tone}` }, text);

const STATUS_TONES: Record<Status, Tone> = {
  queued: "busy",
  running: "busy",
  finished: "good",
  interrupted: "warn",
  cancelled: "plain",
  failed: "bad",
};

export const statusBadge = (status: Status): HTMLElement => badge(status, STATUS_TONES[status]);

export const rigBadge = (simulated: boolean): HTMLElement =>
  simulated ? badge("simulated", "warn") : badge("real", "busy");

export function chips(settings: Settings): HTMLElement {
  const texts = assignments(settings);
  return h("span", { class: "chips" }, texts.length ? texts.map((text) => h("code", {}, text)) : "defaults");
}

export const hint = (...text: Child[]): HTMLElement => h("p", { class: "hint" }, text);

export const buttonLink = (href: string, text: string, primary = false): HTMLElement =>
  h("a", { class: primary ? "button primary" : "button", href }, text);

export function heading(title: string, about: Child = null, ...actions: Child[]): HTMLElement {
  const text = h("div", {}, h("h1", { tabindex: -1 }, title), h("div", { class: "meta" }, about));
  return h("div", { class: "heading" }, text, h("div", { class: "row" }, actions));
}

export const card = (title: Child, ...content: Child[]): HTMLElement =>
  h("section", { class: "card" }, title ? h("h2", {}, title) : null, content);

export const columns = (...cards: Child[]): HTMLElement => h("div", { class: "columns" }, cards);

export const notice = (tone: Tone, ...content: Child[]): HTMLElement =>
  h("div", { class: `notice ${tone}`, role: tone === "bad" ? "alert" : undefined }, content);

export const errorNotice = (error: unknown): HTMLElement =>
  notice("bad", capitalized(error instanceof Error ? error.message : String(error)));

export const emptyState = (title: string, ...content: Child[]): HTMLElement =>
  h("div", { class: "card empty" }, h("h2", {}, title), content);

/** Headline numbers: label, value, and a remark. */
export function figures(...items: [string, Child, Child?][]): HTMLElement {
  const figure = ([label, value, remark]: [string, Child, Child?]) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value, remark ? h("small", {}, remark) : null));
  return h("dl", { class: "figures" }, items.map(figure));
}

export const facts = (...items: [string, Child][]): HTMLElement =>
  h(
    "dl",
    { class: "facts" },
    items.map(([label, value]) => [h("dt", {}, label), h("dd", {}, value)]),
  );

/** `share` is from 0 to 1. */
export const bar = (share: number): HTMLElement => styled(h("span", { class: "bar" }), { share });

/** A button that is off while its action runs, and shows in `errors` why it failed. */
export function actionButton(text: string, errors: Element, action: () => Promise<unknown>, primary = false) {
  const click = () => {
    button.disabled = true;
    fill(errors);
    void action()
      .catch((error) => fill(errors, errorNotice(error)))
      .finally(() => (button.disabled = false));
  };
  const button: HTMLButtonElement = h("button", { type: "button", class: primary && "primary", click }, text);
  return button;
}
