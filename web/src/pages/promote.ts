import { get, post } from "../core/api";
import { type Child, fill, h } from "../core/dom";
import { range, signed } from "../core/format";
import { experimentLink, formLink } from "../core/links";
import type { Page } from "../core/page";
import { guardRailTable } from "../reports/duel";
import { checkbox, tickField } from "../widgets/fields";
import { actionButton, buttonLink, card, columns, facts, heading, hint, notice, rigBadge } from "../widgets/parts";
import { changeTable, diffView, type Override, type Promotion, versionsText } from "./promotions";

const OVERRIDES: Record<Override, string> = {
  allow_simulated: "Accept evidence from simulated devices alone",
  force: "Promote despite the other objections",
};

function evidenceCard({ evidence }: Promotion): HTMLElement {
  const gain = evidence.ci
    ? `${signed(evidence.delta)} (95 %: ${range(evidence.ci, signed)})`
    : "not validated as a whole";
  return card(
    "Evidence",
    h("p", {}, evidence.summary),
    facts(["Gain", gain], ["Plays", evidence.plays], ["Devices", rigBadge(evidence.simulated)]),
    evidence.guard_rails && guardRailTable(evidence.guard_rails),
  );
}

function doneNotice(promotion: Promotion): Child {
  const rebuild = promotion.firmware !== null && "Rebuild and flash the firmware, or roll the values out with ";
  return notice(
    "good",
    h("p", { class: "verdict" }, `Promoted. ${versionsText(promotion)}.`),
    h("p", {}, rebuild || "Roll the values out with ", h("code", {}, "harness fleet apply"), "."),
    h("a", { href: "#/promotions" }, "See all promotions"),
  );
}

function decisionCard(promotion: Promotion): HTMLElement {
  const { experiment, refusals, validation_spec: validation } = promotion;
  const needed = new Set(refusals.flatMap(({ override }) => override ?? []));
  const boxes = [...needed].map((name) => ({ name, box: checkbox() }));
  const isFinal = refusals.some(({ override }) => override === null);
  const errors = h("div");
  const promote = async () => {
    const overrides = Object.fromEntries(boxes.map(({ name, box }) => [name, box.checked]));
    fill(element, doneNotice(await post<Promotion>(`experiments/${experiment}/promotion`, overrides)));
  };
  const button = actionButton("Promote", errors, promote, !validation);
  const update = () => (button.disabled = isFinal || boxes.some(({ box }) => !box.checked));
  const element = card(
    "Decision",
    refusals.map(({ message, override }) => notice(override ? "warn" : "bad", message)),
    !isFinal && boxes.map(({ name, box }) => tickField(box, OVERRIDES[name], "This is recorded with the promotion.")),
    h(
      "div",
      { class: "row" },
      validation && buttonLink(formLink(validation, experiment), "Validate it first", true),
      button,
    ),
    errors,
  );
  element.addEventListener("input", update);
  update();
  return element;
}

export const promotePage: Page = async ({ ids: [id = 0] }) => {
  const promotion = await get<Promotion>(`experiments/${id}/promotion`);
  const { changes, diff, firmware, v22_commands: commands } = promotion;
  const about = h(
    "span",
    {},
    "The winner of ",
    h("a", { href: experimentLink(id) }, `experiment #${id}`),
    " would become the defaults.",
  );
  const stock = commands.length > 0 && [hint("On stock v22 devices:"), diffView(commands.join("\n"))];
  return [
    heading("Promote", about),
    columns(
      evidenceCard(promotion),
      changes.length > 0 && card(versionsText(promotion), changeTable(promotion), stock),
    ),
    diff !== "" && card("Change to the source", hint(firmware), diffView(diff)),
    decisionCard(promotion),
  ];
};
