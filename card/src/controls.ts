// A load's commands. Each is a normal action, called as the user.
import {
  mdiBasketFill,
  mdiCheck,
  mdiInformationOutline,
  mdiRestore,
  mdiSkipNext,
  mdiStop,
} from "@mdi/js";
import { html, nothing, type TemplateResult } from "lit";
import { button, choiceField, type Choice } from "./fields";
import type { Format } from "./format";
import { icon } from "./icons";
import type { Load } from "./types";

const MODES = ["off", "smart", "now"] as const;
const HALF_HOUR_S = 1800;
const QUARTERS = Array.from({ length: 96 }, (_, quarter) =>
  new Date(quarter * 900_000).toISOString().slice(11, 16),
);

export interface Commands {
  now(): number;
  call(domain: string, action: string, data: object): Promise<void>;
  showDetails(entityId: string): void;
}

/** Each builds one control, or nothing where the load has no use for it. */
type Control = (load: Load, format: Format, commands: Commands) => unknown;

const mode: Control = (load, format, commands) => {
  const entity_id = load.entities.mode;
  const choose = (option: string) =>
    commands.call("select", "select_option", { entity_id, option });
  const segment = (option: string) =>
    html`<button aria-pressed=${load.mode === option} @click=${() => choose(option)}>
      ${format.mode(option)}
    </button>`;
  return entity_id ? html`<span class="segments">${MODES.map(segment)}</span>` : nothing;
};

const loaded: Control = (load, format, commands) => {
  const entity_id = load.entities.loaded;
  if (!entity_id) return nothing;
  const toggle = () => commands.call("switch", load.loaded ? "turn_off" : "turn_on", { entity_id });
  return html`<button class="chip" aria-pressed=${load.loaded} @click=${toggle}>
    ${icon(load.loaded ? mdiCheck : mdiBasketFill)}${format.text("loaded")}
  </button>`;
};

const readyBy: Control = (load, format, commands) => {
  const entity_id = load.entities.ready_by;
  if (!entity_id || !load.ready_by) return nothing;
  const saved = load.ready_by.slice(0, 5);
  const times = [...new Set([...QUARTERS, saved])].sort();
  const choices = times.map((time): Choice => [time, format.clock(time)]);
  return choiceField(format, "ready_by", choices, saved, (time) =>
    commands.call("time", "set_value", { entity_id, time }),
  );
};

function steps(first: number, step: number, count: number, saved: number): number[] {
  const usual = Array.from({ length: count }, (_, index) => first + index * step);
  return [...new Set([...usual, saved])].sort((one, other) => one - other);
}

const target: Control = (load, format, commands) => {
  const entity_id = load.entities.target_level;
  if (!entity_id || load.target_pct === null) return nothing;
  const choices = steps(20, 5, 17, load.target_pct).map((pct): Choice => [
    `${pct}`,
    format.reading("pct", pct),
  ]);
  return choiceField(format, "target", choices, `${load.target_pct}`, (value) =>
    commands.call("number", "set_value", { entity_id, value }),
  );
};

const temperature: Control = (load, format, commands) => {
  const entity_id = load.entities.temperature;
  if (!entity_id || !load.ideal) return nothing;
  const { now_c, lowest_c, highest_c } = load.ideal;
  const choices = steps(12, 0.5, 37, now_c)
    .filter((celsius) => celsius >= lowest_c && celsius <= highest_c)
    .map((celsius): Choice => [`${celsius}`, format.temperature(celsius)]);
  return choiceField(format, "temperature", choices, `${now_c}`, (celsius) =>
    commands.call("number", "set_value", { entity_id, value: format.degrees(Number(celsius)) }),
  );
};

const pause: Control = ({ device_id, switchable }, format, commands) => {
  if (!switchable) return nothing;
  const now = commands.now();
  const first = Math.ceil(now / HALF_HOUR_S) * HALF_HOUR_S;
  const choices = steps(first, HALF_HOUR_S, 48, first).map((moment): Choice => [
    new Date(moment * 1000).toISOString(),
    format.time(moment, now),
  ]);
  return choiceField(format, "pause_until", [["", "–"], ...choices], "", (until) =>
    commands.call("slotwise", "pause", { device_id, until }),
  );
};

const stop: Control = ({ device_id, stoppable, stores, entities }, format, commands) => {
  // A battery has no run to stop, and a programme is never cut.
  if (stores || entities.loaded) return nothing;
  const press = () => commands.call("slotwise", "stop", { device_id });
  return button(mdiStop, format.text("stop"), press, stoppable);
};

// One button, so that the keyboard's focus stays on it when it turns into its opposite.
const skipOrResume: Control = (load, format, commands) => {
  const resumes = Boolean(load.override) || load.skipped;
  if (!resumes && load.run_now_counts === null) return nothing;
  const press = () =>
    commands.call("slotwise", resumes ? "cancel" : "skip", { device_id: load.device_id });
  const label = format.text(resumes ? "resume" : "skip");
  return button(resumes ? mdiRestore : mdiSkipNext, label, press, resumes || load.skippable);
};

const details: Control = ({ entities: { status } }, format, commands) =>
  status
    ? button(mdiInformationOutline, format.text("details"), () => commands.showDetails(status))
    : nothing;

const CONTROLS = [mode, loaded, readyBy, target, temperature, pause, stop, skipOrResume, details];

function hint(load: Load, format: Format): string {
  if (load.mode === "off") return format.text("off_hint");
  if (load.run_now_counts === null || load.mode === "now") return "";
  return format.text(load.run_now_counts ? "now_counts" : "now_is_extra");
}

export function controls(load: Load, format: Format, commands: Commands): TemplateResult {
  return html`<div class="controls" role="group" aria-label=${load.name}>
    ${CONTROLS.map((control) => control(load, format, commands))}
    <p class="footnote">
      <span>${hint(load, format)}</span>
      <span class="sums">
        ${load.cost === null ? nothing : html`<span>${format.text("next_day")} <b>${format.money(load.cost)}</b></span>`}
        <span>${format.text("saved")} <b>${format.money(load.savings)}</b></span>
      </span>
    </p>
  </div>`;
}
