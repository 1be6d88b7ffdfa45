// A load's commands. Each is a normal action, called as the user.
import {
  mdiBasketFill,
  mdiCheck,
  mdiInformationOutline,
  mdiPlay,
  mdiRestore,
  mdiSkipNext,
} from "@mdi/js";
import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Format } from "./format";
import { icon } from "./icons";
import type { Load } from "./types";

const SHORTEST_OVERRIDE_S = 60;
const QUARTERS = Array.from({ length: 96 }, (_, quarter) =>
  new Date(quarter * 900_000).toISOString().slice(11, 16),
);

export interface Commands {
  now(): number;
  call(domain: string, action: string, data: object): Promise<void>;
  showDetails(entityId: string): void;
}

function button(path: string, label: string, press: () => unknown, hint?: string) {
  return html`<button class="chip" title=${hint ?? nothing} @click=${press}>
    ${icon(path)}${label}
  </button>`;
}

function loadedButton(load: Load, entity_id: string, format: Format, commands: Commands) {
  const toggle = () => commands.call("switch", load.loaded ? "turn_off" : "turn_on", { entity_id });
  return html`<button class="chip" aria-pressed=${load.loaded} @click=${toggle}>
    ${icon(load.loaded ? mdiCheck : mdiBasketFill)}${format.text("loaded")}
  </button>`;
}

function readyByField(time: string, entity_id: string, format: Format, commands: Commands) {
  const saved = time.slice(0, 5);
  // The arrow keys pass through other times, and none of those may become the deadline.
  const choose = ({ target }: Event) => {
    const select = target as HTMLSelectElement;
    select.form!.classList.toggle("edited", select.value !== saved);
  };
  const save = (event: SubmitEvent) => {
    event.preventDefault();
    const chosen = new FormData(event.target as HTMLFormElement).get("time");
    void commands.call("time", "set_value", { entity_id, time: chosen });
  };
  const option = (clock: string) =>
    html`<option value=${clock} ?selected=${clock === saved}>${format.clock(clock)}</option>`;
  const form = html`<form @submit=${save}>
    <label class="chip">
      ${format.text("ready_by")}
      <select name="time" @change=${choose}>
        ${[...new Set([...QUARTERS, saved])].sort().map(option)}
      </select>
    </label>
    <button class="chip">${icon(mdiCheck)}${format.text("save")}</button>
  </form>`;
  return keyed(saved, form);
}

function skipButton(load: Load, format: Format, commands: Commands) {
  const end = load.runs.find((run) => run.planned)?.end;
  // A battery has no run to skip, and a programme is never cut.
  if (!end || load.override || load.stores || (load.running && load.entities.loaded))
    return nothing;
  const skip = () =>
    commands.call("slotwise", "override", {
      device_id: load.device_id,
      state: "off",
      duration: { seconds: Math.max(Math.ceil(end - commands.now()), SHORTEST_OVERRIDE_S) },
    });
  const hint = format.text("skip_hint", { until_at: format.time(end, commands.now()) });
  return button(mdiSkipNext, format.text("skip"), skip, hint);
}

export function controls(load: Load, format: Format, commands: Commands): TemplateResult {
  const { status, loaded, ready_by, run_now } = load.entities;
  const runNow = () => commands.call("button", "press", { entity_id: run_now });
  const resume = () => commands.call("slotwise", "cancel", { device_id: load.device_id });
  return html`<div class="controls" role="group" aria-label=${load.name}>
    ${loaded ? loadedButton(load, loaded, format, commands) : nothing}
    ${ready_by && load.ready_by ? readyByField(load.ready_by, ready_by, format, commands) : nothing}
    ${run_now && load.switchable && !load.running ? button(mdiPlay, format.text("run_now"), runNow) : nothing}
    ${load.switchable ? skipButton(load, format, commands) : nothing}
    ${load.override ? button(mdiRestore, format.text("resume"), resume) : nothing}
    ${status ? button(mdiInformationOutline, format.text("details"), () => commands.showDetails(status)) : nothing}
    <span class="sums">
      ${load.cost === null ? nothing : html`<span>${format.text("next_day")} <b>${format.money(load.cost)}</b></span>`}
      <span>${format.text("saved")} <b>${format.money(load.savings)}</b></span>
    </span>
  </div>`;
}
