import { ApiError, post } from "../core/api";
import { type Child, fill, h } from "../core/dom";
import { count } from "../core/format";
import { checkbox, choices, field, select, tickField } from "../widgets/fields";
import { actionButton, errorNotice, hint, notice } from "../widgets/parts";
import { canaryOf, rolloutTable } from "./rollout_table";
import type { Rollout } from "./types";

export type Intent = { action: "apply"; promotion: number } | { action: "rollback" };

/** What a rollout or a rollback would do, the choices about it, and the button that does just that. */
export function rolloutPlan(intent: Intent, close: () => void): HTMLElement {
  const element = h("div", { class: "stack tight" }, hint("Asking the devices…"));
  const errors = h("div");
  const cancel = h("button", { type: "button", click: close }, "Cancel");
  const stays = new Map<string, boolean>();
  let canary = "";
  let latestRequest = 0;

  const ask = (more: object) => {
    const named = (wanted: boolean) => [...stays].filter(([, stay]) => stay === wanted).map(([name]) => name);
    const choice = intent.action === "apply" && {
      promotion: intent.promotion,
      canary,
      keep: named(true),
      reset: named(false),
    };
    return post<Rollout>(`fleet/${intent.action}`, { ...choice, ...more });
  };
  const keepBoxes = ({ devices }: Rollout): Child => {
    const kept = new Set(devices.flatMap((device) => device.kept.map(({ name }) => name)));
    const names = [...new Set([...kept, ...devices.flatMap((device) => device.resets)])].sort();
    const row = (name: string) => {
      const box = checkbox(kept.has(name));
      box.addEventListener("input", () => {
        stays.set(name, box.checked);
        void plan();
      });
      return tickField(box, ["Keep ", h("code", {}, name)]);
    };
    const why = "Some devices were given values of their own. The promotion was not measured with them.";
    return names.length > 0 && h("fieldset", { class: "stack tight" }, hint(why), names.map(row));
  };
  const canaryField = (rollout: Rollout): Child => {
    const ids = rollout.devices.filter(({ outcome }) => outcome === "planned").map(({ id }) => id);
    const control = select("Canary", choices(ids.sort()), canaryOf(rollout)?.id);
    control.addEventListener("input", () => {
      canary = control.value;
      void plan();
    });
    const help =
      "It goes first, and must run soundly on the new values. A device that fails is put back, and the rest are left alone.";
    return intent.action === "apply" && ids.length > 1 && field("Canary", control, help);
  };
  const view = (rollout: Rollout): Child => {
    const changing = rollout.devices.filter(({ outcome }) => outcome === "planned").length;
    const act = async () => {
      element.hidden = true;
      try {
        await ask({ plan: rollout.plan });
        close();
      } catch (error) {
        if (error instanceof ApiError && error.status === 409) await plan();
        element.hidden = false;
        throw error;
      }
    };
    const verb = intent.action === "apply" ? "Apply to" : "Roll back";
    return [
      h("h3", {}, `Plan: ${intent.action === "apply" ? "apply" : "roll back"} promotion ${rollout.promotion}`),
      rolloutTable(rollout),
      keepBoxes(rollout),
      canaryField(rollout),
      changing === 0 && notice("plain", "There is nothing to change."),
      errors,
      h(
        "div",
        { class: "row" },
        changing > 0 && actionButton(`${verb} ${count(changing, "device")}`, errors, act, true),
        cancel,
      ),
    ];
  };
  const plan = async () => {
    const request = ++latestRequest;
    element.inert = true;
    element.ariaBusy = "true";
    const content = await ask({ dry_run: true }).then(view, (error) => [
      errorNotice(error),
      h("div", { class: "row" }, cancel),
    ]);
    if (request !== latestRequest) return;
    fill(element, content);
    element.inert = false;
    element.ariaBusy = null;
  };
  void plan();
  return element;
}
