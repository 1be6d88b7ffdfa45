// The buttons and fields that the controls are made of.
import { mdiCheck } from "@mdi/js";
import { html, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Format } from "./format";
import { icon } from "./icons";

export type Choice = [value: string, label: string];

/** One that cannot be used stays in place, and keeps the keyboard's focus. */
export function button(path: string, label: string, press: () => unknown, usable = true) {
  return html`<button class="chip" aria-disabled=${!usable} @click=${() => usable && press()}>
    ${icon(path)}${label}
  </button>`;
}

/** The arrow keys pass through other values, so a choice takes effect only when it is saved. */
export function savedField(
  format: Format,
  key: string,
  input: TemplateResult,
  saved: string,
  save: (value: string) => unknown,
) {
  const change = ({ target }: Event) => {
    const field = target as HTMLInputElement;
    field.form!.classList.toggle("edited", field.value !== saved);
  };
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    const form = event.target as HTMLFormElement;
    save(new FormData(form).get("value") as string);
    form.querySelector<HTMLElement>("[name=value]")?.focus();
    form.classList.remove("edited");
    if (!saved) form.reset();
  };
  return html`<form @submit=${submit} @change=${change}>
    <label class="chip">${format.text(key)} ${input}</label>
    <button class="chip">${icon(mdiCheck)}${format.text("save")}</button>
  </form>`;
}

export function choiceField(
  format: Format,
  key: string,
  choices: Choice[],
  saved: string,
  save: (value: string) => unknown,
) {
  const option = ([value, label]: Choice) =>
    html`<option value=${value} ?selected=${value === saved}>${label}</option>`;
  const select = html`<select name="value">
    ${keyed(saved, choices.map(option))}
  </select>`;
  return savedField(format, key, select, saved, save);
}
