// A row's drawing, with a cursor that the pointer or the arrow keys move.
import { html, nothing, type TemplateResult } from "lit";
import type { Axis, Cell } from "./axis";
import { figuresFor, spoken, type Figures } from "./figures";
import type { Format } from "./format";
import type { Load } from "./types";

export interface Row {
  id: string;
  name: string;
  height: number;
  drawing: unknown;
  load?: Load;
}

/** The start of a slot, in one row. */
export interface Cursor {
  row: string;
  at: number;
}

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageDown: -4,
  PageUp: 4,
  Home: -Infinity,
  End: Infinity,
};

export function track(
  row: Row,
  axis: Axis,
  format: Format,
  cursor: Cursor | undefined,
  setCursor: (cursor?: Cursor) => void,
): TemplateResult {
  const cell = axis.cellAt(cursor?.at ?? axis.now);
  const active = cursor?.row === row.id;
  const place = cell ? axis.cells.indexOf(cell) : 0;
  const figures = cell && active ? figuresFor(cell, row.load, axis.now, format) : undefined;
  const moveTo = (to?: Cell) => setCursor(to && { row: row.id, at: to.start });
  const point = (event: PointerEvent) => {
    const left = (event.currentTarget as Element).getBoundingClientRect().left;
    moveTo(axis.cellAt(axis.x.invert(event.clientX - left)));
  };
  const press = (event: KeyboardEvent) => {
    const step = KEY_STEPS[event.key];
    if (event.key === "Escape") setCursor();
    if (step === undefined) return;
    event.preventDefault();
    moveTo(axis.cells[Math.min(Math.max(place + step, 0), axis.cells.length - 1)]);
  };
  const [left, right] = cell ? [axis.x(cell.start), axis.x(cell.end)] : [0, 0];
  return html`<div
    class="track"
    role="slider"
    tabindex="0"
    aria-label=${format.text("timeline", { name: row.name })}
    aria-valuemin="0"
    aria-valuemax=${axis.cells.length - 1}
    aria-valuenow=${active ? place : 0}
    aria-valuetext=${figures ? spoken(figures) : nothing}
    @pointerdown=${point}
    @pointermove=${point}
    @pointerleave=${(event: PointerEvent) => event.pointerType === "mouse" && setCursor()}
    @pointercancel=${() => setCursor()}
    @focus=${() => active || moveTo(cell)}
    @blur=${() => active && setCursor()}
    @keydown=${press}
  >
    ${axis.ticks.map((at) => html`<i class="tick" style="left:${axis.x(at)}px"></i>`)}
    <svg height=${row.height} aria-hidden="true">${row.drawing}</svg>
    <i class="now" style="left:${axis.x(axis.now)}px"></i>
    ${cursor ? html`<i class="cursor" style="left:${left}px;width:${right - left}px"></i>` : nothing}
    ${figures ? tooltip(figures, left / axis.width, Boolean(row.load)) : nothing}
  </div>`;
}

function tooltip({ heading, lines, reason }: Figures, share: number, above: boolean) {
  // Shifted by the same share of its own width, it stays inside the row at both ends.
  const place = `left:${100 * share}%;translate:${-100 * share}% 0`;
  return html`<div class="tooltip ${above ? "above" : "below"}" role="tooltip" style=${place}>
    <b>${heading}</b>
    ${lines.map(([label, value]) => html`<div><span>${label}</span>${value}</div>`)}
    ${reason ? html`<p>${reason}</p>` : nothing}
  </div>`;
}
