// Adds a load without leaving the panel. Home Assistant does not export its own dialog for that,
// so this one runs the same flow, and has Home Assistant draw the fields.
import { mdiClose } from "@mdi/js";
import { html, LitElement, nothing, type TemplateResult } from "lit";
import { property, query, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { icon } from "../icons";
import { styles } from "../styles";
import type { Hass } from "../types";
import { currentHass, loadForms } from "./frontend";
import { dialog } from "./styles";

const FLOWS = "config/config_entries/subentries/flow";
const FALLBACK = "/config/integrations/integration/slotwise";
// Enter sends the form from these; in a picker it chooses.
const TYPED_FIELDS = ["ha-selector-text", "ha-selector-number"];
const FOCUS_TRIES = 50;
const FOCUS_EVERY_MS = 100;

type Values = Record<string, unknown>;

export interface Start {
  entryId: string;
  kind: string;
  /** What is already known, by field. */
  answers: Values;
}

interface Field {
  name: string;
  type?: string;
  required?: boolean;
  default?: unknown;
  description?: { suggested_value?: unknown };
  schema?: Field[];
}

interface Step {
  type: "form" | "menu" | "abort" | "create_entry";
  flow_id: string;
  step_id?: string;
  reason?: string;
  data_schema?: Field[];
  menu_options?: string[];
  errors?: Record<string, string> | null;
  description_placeholders?: object | null;
}

function shown(fields: Field[], known: Values): Values {
  const value = (field: Field) =>
    field.schema
      ? shown(field.schema, known)
      : (known[field.name] ?? field.description?.suggested_value ?? field.default);
  return Object.fromEntries(fields.map((field) => [field.name, value(field)]));
}

function withoutBlanks(fields: Field[], values: Values): Values {
  const entries = fields.map(({ name, schema }) => [
    name,
    schema ? withoutBlanks(schema, (values[name] ?? {}) as Values) : values[name],
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value != null && value !== ""));
}

function deepQuery(root: ParentNode, selector: string): HTMLElement | undefined {
  const found = root.querySelector<HTMLElement>(selector);
  if (found) return found;
  const inner = [...root.querySelectorAll("*")].flatMap((element) => element.shadowRoot ?? []);
  return inner.map((shadow) => deepQuery(shadow, selector)).find(Boolean);
}

export class FlowDialog extends LitElement {
  static styles = [styles, dialog];

  @property({ attribute: false }) start!: Start;
  @state() private step?: Step;
  @state() private values: Values = {};
  @state() private busy = true;
  @state() private failure?: string;
  @query("dialog") private dialog!: HTMLDialogElement;

  private localize: Hass["localize"] = () => "";
  private known: Values = {};

  protected async firstUpdated(): Promise<void> {
    const hass = currentHass();
    this.known = this.start.answers;
    try {
      await loadForms();
    } catch {
      location.assign(FALLBACK);
      return;
    }
    // The editors of actions and rows take their texts from these.
    await Promise.all([
      hass.loadFragmentTranslation("config"),
      ...["services", "title"].map((category) => hass.loadBackendTranslation(category)),
    ]);
    await hass.loadBackendTranslation("common", "slotwise");
    await hass.loadBackendTranslation("selector", "slotwise");
    this.localize = await hass.loadBackendTranslation("config_subentries", "slotwise");
    this.dialog.show();
    await this.send(FLOWS, { handler: [this.start.entryId, this.start.kind] });
    if (this.step?.step_id === "device" && Object.keys(this.known).length) await this.submit();
  }

  private async send(path: string, data: object): Promise<void> {
    this.busy = true;
    this.failure = undefined;
    try {
      const step = await currentHass().callApi<Step>("POST", path, data);
      this.step = step;
      this.values = shown(step.data_schema ?? [], this.known);
      if (step.step_id !== "device") this.known = {};
      if (step.type === "create_entry") this.close();
    } catch (error) {
      const { body, message } = error as { body?: Values; message?: string };
      const fields = Object.entries(body?.errors ?? {}).map(
        ([name, text]) => `${this.text(`step.${this.step?.step_id}.data.${name}`)} ${text}`,
      );
      this.failure = fields.join(" ") || `${body?.message ?? message ?? error}`;
    }
    this.busy = false;
    await this.updateComplete;
    this.dialog.querySelector(".body")?.scrollTo(0, 0);
    await this.focusFirstField();
  }

  private async focusFirstField(): Promise<void> {
    const step = this.step;
    if (step?.data_schema?.[0]?.name !== "name" || this.failure || step.errors?.base) {
      return this.dialog.querySelector<HTMLElement>(".main")?.focus();
    }
    // The fields are loaded on demand.
    for (let tries = 0; tries < FOCUS_TRIES && step === this.step; tries++) {
      const input = deepQuery(this.dialog, "input[name=name]:enabled");
      if (input) return input.focus();
      await new Promise((resolve) => setTimeout(resolve, FOCUS_EVERY_MS));
    }
  }

  private async submit(): Promise<void> {
    const { data_schema: fields = [], flow_id } = this.step!;
    const values = withoutBlanks(fields, this.values);
    if (fields.some(({ name, required }) => required && !(name in values))) {
      this.failure = this.text("", "common.card_fill_in");
      this.dialog.querySelector(".body")?.scrollTo(0, 0);
      return;
    }
    await this.send(`${FLOWS}/${flow_id}`, values);
  }

  private close(): void {
    const step = this.step;
    if (step?.type === "form" || step?.type === "menu") {
      currentHass()
        .callApi("DELETE", `${FLOWS}/${step.flow_id}`)
        .catch(() => undefined);
    }
    this.dispatchEvent(new Event("closed"));
  }

  private text(key: string, whole = `config_subentries.${this.start.kind}.${key}`): string {
    return this.localize(`component.slotwise.${whole}`, this.step?.description_placeholders ?? {});
  }

  protected render(): TemplateResult {
    const step = this.step;
    const prefix = `step.${step?.step_id}`;
    const error = step?.errors?.base;
    const failure = this.failure ?? (error && this.text(`error.${error}`));
    const description = this.text(step?.reason ? `abort.${step.reason}` : `${prefix}.description`);
    const onKey = (event: KeyboardEvent) => {
      const path = (event.composedPath() as Element[]).map((element) => element.localName);
      const isField = path[0] === "input" && path.some((name) => TYPED_FIELDS.includes(name));
      if (event.key === "Escape") this.close();
      if (event.key === "Enter" && isField && !this.busy) void this.submit();
    };
    // A modal dialog would lock out the pickers' own, so these two keep the keyboard inside.
    const stop = (to: string) =>
      html`<span
        tabindex="0"
        @focus=${() => this.dialog.querySelector<HTMLElement>(to)?.focus()}
      ></span>`;
    return html`<div class="scrim"></div>
      <dialog aria-modal="true" aria-labelledby="title" @keydown=${onKey}>
        ${stop("footer button:last-of-type")}
        <header>
          <button aria-label=${this.localize("ui.common.close")} @click=${this.close}>
            ${icon(mdiClose)}
          </button>
          <h2 id="title">${this.text(`${prefix}.title`) || this.text("entry_type")}</h2>
        </header>
        ${failure ? html`<p class="alert" role="alert">${failure}</p>` : nothing}
        <div class="body">
          ${description ? html`<ha-markdown breaks .content=${description}></ha-markdown>` : nothing}
          ${step?.type === "form" ? keyed(step, this.renderForm(step, prefix)) : nothing}
        </div>
        <footer>${this.renderButtons(prefix)}</footer>
        ${stop("header button")}
      </dialog>`;
  }

  private renderForm(step: Step, prefix: string): TemplateResult {
    // The first after `base` is the wrong field; any other only repeats it for long dialogs.
    const errors = Object.fromEntries(Object.entries(step.errors ?? {}).slice(1, 2));
    const text = (field: Field, part: string, ofSection: string, path: string[] = []) => {
      if (field.schema) return this.text(`${prefix}.sections.${field.name}.${ofSection}`);
      const section = path[0] ? `.sections.${path[0]}` : "";
      return this.text(`${prefix}${section}.${part}.${field.name}`);
    };
    type Options = { path?: string[] };
    return html`<ha-form
      .hass=${currentHass()}
      .data=${this.values}
      .schema=${step.data_schema}
      .error=${errors}
      .disabled=${this.busy}
      .computeLabel=${(field: Field, _: Values, options?: Options) => text(field, "data", "name", options?.path)}
      .computeHelper=${(field: Field, options?: Options) => text(field, "data_description", "description", options?.path)}
      .computeError=${(error: string) => this.text(`error.${error}`)}
      .localizeValue=${(key: string) => this.localize(`component.slotwise.selector.${key}`)}
      @value-changed=${(event: CustomEvent) => (this.values = event.detail.value)}
    ></ha-form>`;
  }

  private renderButtons(prefix: string) {
    const button = (label: string, press: () => unknown, main: boolean) =>
      html`<button class="chip ${main ? "main" : ""}" ?disabled=${this.busy} @click=${press}>
        ${label}
      </button>`;
    const step = this.step;
    if (step?.type === "form") {
      return button(this.localize("ui.common.next"), () => this.submit(), true);
    }
    const choose = (next_step_id: string) =>
      this.send(`${FLOWS}/${step!.flow_id}`, { next_step_id });
    return (step?.menu_options ?? []).map((option, index) =>
      button(this.text(`${prefix}.menu_options.${option}`), () => choose(option), index === 0),
    );
  }
}
