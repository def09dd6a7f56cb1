import { ApiError, post } from "../core/api";
import { type Child, debounced, fill, h } from "../core/dom";
import { capitalized, count, diskSize, duration } from "../core/format";
import { type SpecField, withLabels } from "../core/spec";
import type { Plan } from "../core/types";
import { hint, notice } from "../widgets/parts";
import type { FormDraft } from "./draft";

/** A command on a line of its own is set apart, to be copied. */
export function refusalNotice(error: unknown, fields: SpecField[]): HTMLElement {
  const lines = capitalized(withLabels((error as Error).message, fields)).split("\n");
  return notice(
    "bad",
    lines.map((line) => h("p", {}, line.startsWith("harness ") ? h("code", {}, line) : line)),
  );
}

function planView(plan: Plan, fields: SpecField[]): Child {
  const screening = plan.screening_plays > 0 ? `, after ${plan.screening_plays} in simulation` : "";
  return [
    h("p", { class: "estimate" }, `About ${duration(plan.estimated_s)}`),
    plan.plays > 0 && h("p", {}, `At most ${count(plan.plays, "play")}${screening}.`),
    plan.replayed_plays > 0 && h("p", {}, `${count(plan.replayed_plays, "replayed play")}, which need no speaker.`),
    plan.disk_bytes > 0 && h("p", {}, `The sound takes about ${diskSize(plan.disk_bytes)} of disk.`),
    !!plan.flash_writes && notice("warn", `Up to ${count(plan.flash_writes, "write")} to the flash of each board.`),
    plan.steps.map((step) => hint(withLabels(step, fields))),
    plan.notes.map((note) => notice("warn", withLabels(note, fields))),
  ];
}

async function estimateOf(draft: FormDraft, query: string): Promise<Child> {
  const asksNothing = !draft.fields.some(
    (field) => field.is_question && draft.applies(field) && draft.isChanged(field),
  );
  if (asksNothing && draft.kind === "multi-sweep") return hint("Tick at least one setting.");
  if (asksNothing && draft.kind === "compare") return hint("Add a setting to A or B.");
  try {
    return planView(await post<Plan>(`estimates${query}`, draft.spec()), draft.fields);
  } catch (error) {
    return error instanceof ApiError && error.status === 409
      ? hint(`${capitalized(error.message)}.`)
      : refusalNotice(error, draft.fields);
  }
}

/** The plan and its time. The daemon reads the music for each, so only one is asked for at once. */
export function estimatePanel(
  draft: FormDraft,
  query: string,
  signal: AbortSignal,
): { element: HTMLElement; update: () => void } {
  const element = h("div", { class: "stack tight", role: "status" });
  let isAsking = false;
  const ask = async () => {
    if (isAsking) return;
    isAsking = true;
    for (let asked = ""; asked !== JSON.stringify(draft.spec()) && !signal.aborted;) {
      asked = JSON.stringify(draft.spec());
      fill(element, await estimateOf(draft, query));
    }
    isAsking = false;
    element.removeAttribute("aria-busy");
  };
  const askSoon = debounced(() => void ask(), 350, signal);
  const update = () => {
    element.setAttribute("aria-busy", "true");
    askSoon();
  };
  return { element, update };
}
