import {
  mdiAlertOutline,
  mdiCarElectric,
  mdiChevronDown,
  mdiDishwasher,
  mdiHomeBattery,
  mdiHomeThermometer,
  mdiPowerPlug,
  mdiProgressClock,
  mdiStove,
  mdiTumbleDryer,
  mdiWashingMachine,
  mdiWaterBoiler,
} from "@mdi/js";
import { html, type TemplateResult } from "lit";

const KINDS: Record<string, string> = {
  battery: mdiHomeBattery,
  cooker: mdiStove,
  cycle: mdiWashingMachine,
  dishwasher: mdiDishwasher,
  dryer: mdiTumbleDryer,
  ev: mdiCarElectric,
  interruptible: mdiPowerPlug,
  room: mdiHomeThermometer,
  washer: mdiWashingMachine,
  water_heater: mdiWaterBoiler,
};

export function icon(path: string): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path} /></svg>`;
}

export function kindIcon(kind: string): TemplateResult {
  return icon(KINDS[kind] ?? mdiProgressClock);
}

export const moreIcon = icon(mdiChevronDown);
export const alertIcon = icon(mdiAlertOutline);
