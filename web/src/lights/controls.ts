import { post } from "../core/api";
import { fill, h, styled } from "../core/dom";
import type { Answer } from "../core/types";
import { checkbox, choices, field, select, tickField } from "../widgets/fields";
import { hint } from "../widgets/parts";
import { fileButton } from "./files";
import type { LightSetting, LightsMenu } from "./types";

const SLIDER_STEP = 0.01;
const CATEGORY_OF_LOOK: Record<string, string> = { audio: "audiovis" };
const LOOK_AND_PALETTE = ["generator", "palette"];
const CATEGORIES_OF_ALL = ["light", "effect"];

/** From stops as the firmware writes them: a position and a colour, in eight hexadecimal digits. */
function gradientOf(stops: string): string {
  const parts = (stops.match(/.{8}/g) ?? []).map(
    (stop) => `#${stop.slice(2)} ${parseInt(stop.slice(0, 2), 16) / 2.55}%`,
  );
  return `linear-gradient(to right, ${parts.join(", ")})`;
}

/** The look, the palette, and the settings that act on that look. */
export class LightControls {
  readonly element = h("div", { class: "stack tight" });
  /** Only those that have been chosen, or read from a device. */
  values: Record<string, string> = { generator: "show", palette: "auto" };
  customPalette = "";
  onChange = (): void => undefined;
  private readonly errors = h("div");
  /** Of the values that were read from a device, and have not been changed since. */
  private readonly namesRead = new Set<string>();

  constructor(private readonly menu: LightsMenu) {}

  /** The look, the palette and what the visitor changed: one device's other settings are not for the next. */
  get chosen(): Record<string, string> {
    const isChosen = (name: string) => LOOK_AND_PALETTE.includes(name) || !this.namesRead.has(name);
    return Object.fromEntries(Object.entries(this.values).filter(([name]) => isChosen(name)));
  }

  /** Shows a piece's own settings and palette, without counting them as changes. */
  read(values: Record<string, string>, customPalette: string): void {
    for (const name of Object.keys(values)) this.namesRead.add(name);
    this.adopt(values, customPalette);
  }

  /** Values that this firmware does not have are passed over. */
  adopt(values: Record<string, string>, customPalette = ""): void {
    for (const { name, choices: known } of this.menu.settings) {
      const value = values[name];
      if (value !== undefined && (known.length === 0 || known.includes(value))) this.values[name] = value;
    }
    this.customPalette = customPalette || this.customPalette;
    if (!this.customPalette && this.values.palette === "custom") this.values.palette = "auto";
    this.build();
  }

  private set(name: string, value: string, rebuilds = false): void {
    this.values[name] = value;
    this.namesRead.delete(name);
    if (rebuilds) this.build(name);
    this.onChange();
  }

  private valueOf(name: string): string {
    return this.values[name] ?? this.menu.settings.find((setting) => setting.name === name)?.default ?? "";
  }

  private actsNow({ name, category, needs }: LightSetting): boolean {
    const look = this.valueOf("generator");
    const isOfLook = CATEGORIES_OF_ALL.includes(category) || category === (CATEGORY_OF_LOOK[look] ?? look);
    return isOfLook && !LOOK_AND_PALETTE.includes(name) && !["none", "off"].includes(this.valueOf(needs));
  }

  private build(focused?: string): void {
    const looks = select("Look", choices(this.menu.looks.map(({ name }) => name)), this.valueOf("generator"));
    looks.name = "generator";
    looks.addEventListener("change", () => this.set("generator", looks.value, true));
    const openPalette = fileButton("Open a WLED palette…", this.errors, async (file) => {
      this.customPalette = (await post<Answer<"readPalette">>("lights/palette", file)).stops;
      this.set("palette", "custom", true);
    });
    const settings = this.menu.settings.filter((setting) => this.actsNow(setting));
    fill(
      this.element,
      field("Look", looks),
      hint(this.menu.looks.find(({ name }) => name === looks.value)?.help),
      this.swatches(),
      openPalette,
      this.errors,
      settings.map((setting) => this.control(setting)),
    );
    if (focused) this.element.querySelector<HTMLElement>(`select[name="${focused}"]`)?.focus();
  }

  private swatches(): HTMLElement {
    const custom = this.customPalette ? [{ name: "custom", stops: this.customPalette }] : [];
    const swatch = ({ name, stops }: { name: string; stops: string }) => {
      const checked = name === this.valueOf("palette");
      const radio = h("input", { type: "radio", name: "palette", checked, change: () => this.set("palette", name) });
      return styled(h("label", {}, radio, name), { colours: stops ? gradientOf(stops) : "none" });
    };
    const all = [{ name: "auto", stops: "" }, ...this.menu.palettes, ...custom];
    return h("div", { class: "swatches", role: "radiogroup", "aria-label": "Palette" }, all.map(swatch));
  }

  private control({ name, type, min, max, choices: known, unit, help }: LightSetting): HTMLElement {
    const value = this.valueOf(name);
    if (type === "bool") {
      const box = checkbox(value === "on");
      box.addEventListener("change", () => this.set(name, box.checked ? "on" : "off"));
      return tickField(box, name, help);
    }
    if (type === "choice") {
      const list = select(name, choices(known), value);
      list.name = name;
      list.addEventListener("change", () => this.set(name, list.value, true));
      return field(name, list, help);
    }
    const step = type === "float" ? SLIDER_STEP : 1;
    const slider = h("input", { type: "range", min, max, step, value, "aria-label": name });
    const shown = h("output", {}, `${value} ${unit}`);
    slider.addEventListener("input", () => {
      shown.value = `${slider.value} ${unit}`;
      this.set(name, slider.value);
    });
    return field(name, h("span", { class: "slider" }, slider, shown), help);
  }
}
