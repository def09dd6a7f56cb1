import { type Child, fill, h } from "../core/dom";
import { count } from "../core/format";
import { rememberQuery } from "../core/links";
import { card, hint, notice } from "../widgets/parts";
import { type Intent, rolloutPlan } from "./rollout_plan";
import { rolloutTable } from "./rollout_table";
import type { Fleet, Rollout } from "./types";

function progressOf(rollout: Rollout): Child {
  const { action, running, ok, promotion, devices } = rollout;
  const done = count(devices.filter(({ outcome }) => outcome === "applied" || outcome === "restored").length, "device");
  const [going, ended] =
    action === "apply"
      ? [`Applying promotion ${promotion}…`, `Promotion ${promotion} was applied to ${done}.`]
      : [`Rolling back promotion ${promotion}…`, `Promotion ${promotion} was rolled back on ${done}.`];
  const headline = running
    ? notice("busy", going)
    : notice(ok ? "good" : "bad", ended, !ok && " It did not reach the others.");
  return [h("div", { role: "status" }, headline), rolloutTable(rollout)];
}

/** Where a promotion is given to the devices and taken back. It outlasts each state of the fleet, as a plan must. */
export function rolloutCard(first: Intent | null, refresh: () => void): (fleet: Fleet) => Child {
  const [summary, buttons, planSlot, progress] = [
    h("p"),
    h("div", { class: "row" }),
    h("div"),
    h("div", { class: "stack tight" }),
  ];
  const element = card("Promotion", summary, buttons, planSlot, progress);
  let isRunning = false;
  const arrange = () => {
    buttons.hidden = planSlot.hasChildNodes() || isRunning;
    progress.hidden = planSlot.hasChildNodes() && !isRunning;
  };
  const close = () => {
    fill(planSlot);
    rememberQuery({});
    arrange();
    refresh();
  };
  const open = (intent: Intent) => {
    fill(planSlot, rolloutPlan(intent, close));
    arrange();
  };
  if (first) open(first);

  return ({ promotion, undoable, rollout, devices, busy }) => {
    if (promotion === null)
      return hint("Nothing has been promoted yet. Once it is, this page gives it to the devices.");
    const asked = devices.filter(({ promotions }) => promotions !== null);
    const having = asked.filter(({ promotions }) => promotions?.includes(promotion)).length;
    const button = (text: string, intent: Intent, primary = false) =>
      h(
        "button",
        { type: "button", class: primary && "primary", disabled: asked.length === 0, click: () => open(intent) },
        text,
      );
    fill(
      summary,
      h("a", { href: `#/promotions?number=${promotion}` }, `Promotion ${promotion}`),
      " is the latest.",
      !busy &&
        ` It is on ${having} of the ${count(asked.length, "device")} that answer${asked.length === 1 ? "s" : ""}.`,
    );
    fill(
      buttons,
      button(`Apply promotion ${promotion}…`, { action: "apply", promotion }, having < asked.length),
      undoable !== null && button(`Roll back promotion ${undoable}…`, { action: "rollback" }),
    );
    fill(progress, rollout && progressOf(rollout));
    isRunning = rollout?.running ?? false;
    arrange();
    return element;
  };
}
