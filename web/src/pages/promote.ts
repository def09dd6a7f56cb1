import { ApiError, get, post, queryOf } from "../core/api";
import { type Child, fill, h } from "../core/dom";
import { range, signed } from "../core/format";
import { applyLink, experimentLink, formLink } from "../core/links";
import type { Page } from "../core/page";
import { loadFields, type SpecField, withLabels } from "../core/spec";
import type { Health } from "../core/types";
import { guardRailTable } from "../reports/duel";
import { checkbox, tickField } from "../widgets/fields";
import { live } from "../widgets/live";
import { actionButton, buttonLink, card, columns, facts, heading, hint, notice, rigBadge } from "../widgets/parts";
import { changeTable, diffView, type Override, type Promotion, versionsText } from "./promotions";

const OVERRIDES: Record<Override, string> = {
  allow_simulated: "Accept evidence from simulated devices alone",
  force: "Promote despite the other objections",
};

type Validation = NonNullable<Promotion["validations"]>[number];

const linkTo = (id: number) => h("a", { href: experimentLink(id) }, `experiment #${id}`);

/** It claims no more than the evidence does. */
function standingOf({ experiment, refusals, changes, promoted_as: earlier }: Promotion): Child {
  const has = (wanted: string) => refusals.some(({ reason }) => reason === wanted);
  const source = linkTo(experiment);
  if (earlier) return ["What ", source, " found has been promoted."];
  if (changes.length === 0) return ["There is nothing to promote from ", source, "."];
  if (has("unclear")) return ["These values did not win ", source, "."];
  if (has("unvalidated")) return ["These values came first in ", source, ", which is not enough by itself."];
  return ["The winner of ", source, " would become the defaults."];
}

function evidenceCard({ evidence, notes }: Promotion): HTMLElement {
  const gain = evidence.ci
    ? `${signed(evidence.delta)} (95 %: ${range(evidence.ci, signed)})`
    : "not validated as a whole";
  return card(
    "Evidence",
    h("p", {}, evidence.summary),
    facts(
      [evidence.kind === "compare" ? "B over A" : "Gain", gain],
      ["Plays", evidence.plays],
      ["Devices", rigBadge(evidence.simulated)],
    ),
    evidence.guard_rails && guardRailTable(evidence.guard_rails),
    notes.map((note) => notice("plain", note)),
  );
}

function promotedCard(number: number): HTMLElement {
  return card(
    null,
    notice(
      "good",
      h("p", { class: "verdict" }, `Promoted, as promotion ${number}.`),
      "Running devices do not have it until they are given it.",
    ),
    h(
      "div",
      { class: "row" },
      buttonLink(applyLink(number), "Give it to the devices…", true),
      buttonLink("#/promotions", "See all promotions"),
    ),
  );
}

function validationNotice({ experiment, status, summary, won }: Validation): HTMLElement {
  if (status !== "finished")
    return notice("busy", h("p", {}, "Its validation, ", linkTo(experiment), `, is ${status}.`));
  const outcome = won ? "It won its validation, " : "It did not win its validation, ";
  const stands = !won && hint("That result stands: trying until it wins would prove nothing.");
  return notice(won ? "good" : "bad", h("p", {}, outcome, linkTo(experiment), `. ${summary}`), stands);
}

function nextStepOf({ experiment, validation_spec: spec, validations: [first] = [] }: Promotion): Child {
  if (!first) return spec && buttonLink(formLink(spec, experiment), "Validate it first", true);
  if (first.status !== "finished") return buttonLink(experimentLink(first.experiment), "Go to its validation", true);
  return first.won && buttonLink(`${experimentLink(first.experiment)}/promote`, "Promote the validated result…", true);
}

function decisionCard(
  promotion: Promotion,
  fields: SpecField[],
  errors: HTMLElement,
  promote: (overrides: object) => Promise<void>,
): HTMLElement {
  const { refusals, validations = [] } = promotion;
  const needed = new Set(refusals.flatMap(({ override }) => override ?? []));
  const boxes = [...needed].map((name) => ({ name, box: checkbox() }));
  // Past a validation that it has won, the better evidence is there for the taking.
  const isOffered = !refusals.some(({ override }) => override === null) && !validations[0]?.won;
  const act = () => promote(Object.fromEntries(boxes.map(({ name, box }) => [name, box.checked])));
  const button = actionButton("Promote", errors, act, !needed.has("force"));
  const update = () => (button.disabled = boxes.some(({ box }) => !box.checked));
  const objections = refusals.map(({ message, override }) =>
    notice(override ? "warn" : "bad", withLabels(message, fields)),
  );
  const element = card(
    "Decision",
    validations.map(validationNotice),
    !validations[0]?.won && objections,
    isOffered && boxes.map(({ name, box }) => tickField(box, OVERRIDES[name], "This is recorded with the promotion.")),
    h("div", { class: "row" }, nextStepOf(promotion), isOffered && button),
  );
  element.addEventListener("input", update);
  update();
  return element;
}

export const promotePage: Page = async ({ ids: [id = 0], signal }) => {
  const [health, fields] = await Promise.all([get<Health>("health"), loadFields()]);
  const path = `experiments/${id}/promotion`;
  const source = { without_source: health.firmware === "" };
  const errors = h("div");
  const promote = async ({ fingerprint }: Promotion, overrides: object) => {
    try {
      await post(path, { ...overrides, ...source, fingerprint });
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 409)) throw error;
      fill(
        errors,
        notice(
          "bad",
          "Nothing was written, because the source or the evidence has changed. This is how it stands now.",
        ),
      );
    }
    await content.refresh();
  };
  const render = (promotion: Promotion): Child => {
    const { changes, diff, firmware, v22_commands: commands, promoted_as: earlier } = promotion;
    const stock = commands.length > 0 && [hint("On stock v22 devices:"), diffView(commands.join("\n"))];
    const noSource =
      source.without_source &&
      hint("This daemon has no firmware source, so the promotion is only recorded, for the devices to be given.");
    // A later promotion may have changed the source back.
    const isOpen = !earlier || (changes.length > 0 && firmware !== null);
    return [
      heading("Promote", h("span", {}, standingOf(promotion))),
      earlier ? promotedCard(earlier) : null,
      columns(
        evidenceCard(promotion),
        isOpen && changes.length > 0 && card(versionsText(promotion), changeTable(promotion), noSource, stock),
      ),
      diff !== "" && card("Change to the source", hint(firmware), diffView(diff)),
      errors,
      isOpen && decisionCard(promotion, fields, errors, (overrides) => promote(promotion, overrides)),
    ];
  };
  const isPending = ({ validations = [] }: Promotion) => validations.some(({ status }) => status === "running");
  const content = await live({
    signal,
    load: () => get<Promotion>(path + queryOf(source)),
    render,
    mayChange: isPending,
  });
  return content.element;
};
