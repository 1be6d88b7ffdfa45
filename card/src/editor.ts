// The card's settings, and the form that Home Assistant draws for them.
import { loadTexts } from "./texts";
import type { Config, Hass } from "./types";

export const DEFAULTS = { hours: 24, past_hours: 3 };
const RANGES = { hours: [1, 168], past_hours: [0, 24] } as const;

export function checkConfig(config: Config): void {
  for (const key of ["hours", "past_hours"] as const) {
    const [value, [min, max]] = [config[key] ?? DEFAULTS[key], RANGES[key]];
    if (typeof value !== "number" || !(value >= min && value <= max)) {
      throw new Error(`${key} must be a number from ${min} to ${max}`);
    }
  }
  if (config.loads != null && !Array.isArray(config.loads)) {
    throw new Error("loads must be a list of device ids");
  }
}

export async function configForm() {
  // The form is asked of the class, which has no `hass`.
  const root = document.querySelector<HTMLElement & { hass: Hass }>("home-assistant");
  const texts = root ? await loadTexts(root.hass) : {};
  const hours = (name: keyof typeof RANGES) => ({
    name,
    default: DEFAULTS[name],
    selector: { number: { min: RANGES[name][0], max: RANGES[name][1], mode: "box" } },
  });
  const isLoad = { integration: "slotwise", domain: "button" };
  return {
    schema: [
      { name: "title", selector: { text: {} } },
      { name: "", type: "grid", schema: [hours("past_hours"), hours("hours")] },
      { name: "loads", selector: { device: { multiple: true, entity: [isLoad] } } },
      { name: "hide_price", selector: { boolean: {} } },
      { name: "hide_power", selector: { boolean: {} } },
    ],
    computeLabel: ({ name }: { name: string }) => texts[`common.card_editor_${name}`],
  };
}
