import { get, post, queryOf } from "../core/api";
import { type Child, fill, h } from "../core/dom";
import { KINDS } from "../core/kinds";
import { experimentLink, rememberQuery } from "../core/links";
import type { Page } from "../core/page";
import { type Draft, type Key, loadFields, specValueText } from "../core/spec";
import type { Capture, Health, Job, Setting } from "../core/types";
import { baselineCard, conditionsCard, questionCard } from "../form/cards";
import { FormDraft } from "../form/draft";
import { estimatePanel, refusalNotice } from "../form/estimate";
import { rigSelect } from "../form/rig";
import { card, heading, hint, notice } from "../widgets/parts";

function kindPicker(draft: FormDraft): HTMLElement {
  const option = ([kind, { name, question }]: [string, (typeof KINDS)["tune"]]) =>
    (question !== undefined || kind === draft.kind) &&
    h(
      "label",
      {},
      h("input", { type: "radio", name: "kind", checked: kind === draft.kind, input: () => draft.set("kind", kind) }),
      h("b", {}, name),
      h("small", {}, question),
    );
  return h("div", { class: "kinds", role: "radiogroup", "aria-label": "Kind" }, Object.entries(KINDS).map(option));
}

function draftOf(query: URLSearchParams): Draft {
  let draft: Draft;
  try {
    draft = { ...(JSON.parse(query.get("spec") ?? "{}") as Draft) };
  } catch {
    throw new Error("This link is cut short: the experiment in it cannot be read.");
  }
  if (draft.kind !== undefined && !(draft.kind in KINDS))
    throw new Error("This link names an unknown kind of experiment.");
  return draft;
}

/** What the form does not carry over. */
function lossesOf(draft: FormDraft): Child {
  const leftOut = draft.leftOut().map((field) => `${field.label} (${specValueText(field, draft.get(field.key))})`);
  const rounded = draft.fields.filter(
    ({ type, key }) => type === "integer" && Number(draft.get(key)) > Number.MAX_SAFE_INTEGER,
  );
  return [
    leftOut.length > 0 &&
      notice("warn", `Left out, as it means nothing to this kind or these devices: ${leftOut.join("; ")}.`),
    rounded.map(({ label }) => notice("warn", `“${label}” is too large for a browser, which has rounded it.`)),
  ];
}

export const startPage: Page = async ({ query, signal }) => {
  const first = draftOf(query);
  const from = Number(query.get("from")) || undefined;
  const [health, fields, { captures }] = await Promise.all([
    get<Health>("health"),
    loadFields(),
    get<{ captures: Capture[] }>("captures"),
  ]);
  const draft = new FormDraft(fields, first, (key) => follow(key));
  const estimate = estimatePanel(draft, queryOf({ from }), signal);
  const rig = rigSelect(draft, captures);
  const [questionSlot, conditionsSlot, baselineSlot] = [h("div"), h("div"), h("div")];
  const [losses, errors] = [h("div", { class: "stack tight" }), h("div")];
  let settings: Setting[] = [];

  const showConditions = () => {
    const focused = conditionsSlot.contains(document.activeElement) && document.activeElement?.ariaLabel;
    fill(conditionsSlot, conditionsCard(draft, rig, from));
    if (focused) conditionsSlot.querySelector<HTMLElement>(`[aria-label="${focused}"]`)?.focus();
  };
  const showSettings = () => {
    fill(questionSlot, questionCard(draft, settings));
    fill(baselineSlot, baselineCard(draft, settings));
  };
  const loadSettings = async () => {
    const ports = draft.ports.join(",");
    const table = await get<{ settings: Setting[] }>(`settings${queryOf({ ports })}`).catch((error: Error) => error);
    if (ports !== draft.ports.join(",")) return;
    settings = table instanceof Error ? [] : table.settings.filter((setting) => setting.affects_hearing);
    if (!(table instanceof Error)) return showSettings();
    const advice = hint("Choose others under Devices; simulated ones are always there. All else is kept as it was.");
    fill(questionSlot, card(null, refusalNotice(table, fields), advice));
    fill(baselineSlot);
  };
  const follow = (key: Key) => {
    if (key === "ports") void loadSettings();
    if (key === "kind" && settings.length > 0) showSettings();
    if (key === "ports" || key === "kind" || key === "music") showConditions();
    rememberQuery({ from, spec: JSON.stringify(draft.spec()) });
    fill(losses, lossesOf(draft));
    fill(errors);
    estimate.update();
  };
  const begin = () => {
    if (!form.reportValidity()) return;
    start.disabled = true;
    void post<Job>(`experiments${queryOf({ from })}`, draft.spec())
      .then(({ id }) => (location.hash = experimentLink(id)))
      .catch((error) => {
        fill(estimate.element);
        fill(errors, refusalNotice(error, fields));
        start.disabled = false;
      });
  };
  // Not a submit button, which Enter in any field would press.
  const start = h(
    "button",
    { type: "button", class: "primary", click: begin },
    health.queue.length ? "Add to the queue" : "Start",
  );
  const plan = card("Plan", losses, estimate.element, errors, start, hint("It goes on when you close this page."));
  const form = h(
    "form",
    { class: "stack", submit: (event) => event.preventDefault() },
    kindPicker(draft),
    h("div", { class: "with-aside" }, h("div", { class: "stack" }, questionSlot, conditionsSlot, baselineSlot), plan),
  );
  showConditions();
  fill(losses, lossesOf(draft));
  estimate.update();
  await loadSettings();
  const origin =
    from !== undefined &&
    h("span", {}, "Filled in from ", h("a", { href: experimentLink(from) }, `experiment #${from}`));
  return [heading("New experiment", origin), form];
};
