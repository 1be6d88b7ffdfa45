// The one time axis that all rows share.
import { scaleLinear, type ScaleLinear } from "d3-scale";
import type { Format } from "./format";
import type { Slot } from "./types";

const QUARTER_S = 900;
const TICK_SPACING_PX = 52;
const TICK_HOURS = [1, 2, 3, 4, 6, 12, 24];

export interface Cell extends Slot {
  /** Its place in every series. */
  index: number;
}

export class Axis {
  readonly x: ScaleLinear<number, number>;
  readonly cells: Cell[];
  readonly ticks: number[] = [];
  readonly start: number;
  readonly end: number;

  constructor(
    slots: Slot[],
    readonly now: number,
    hours: { back: number; ahead: number },
    readonly width: number,
    format: Format,
  ) {
    // A new site has no past yet, and is not shown an empty one.
    this.start = Math.max(now - hours.back * 3600, Math.min(slots[0]?.start ?? now, now));
    this.end = Math.max(Math.min(now + hours.ahead * 3600, slots.at(-1)?.end ?? now), now + 3600);
    this.x = scaleLinear([this.start, this.end], [0, width]).clamp(true);
    this.cells = slots
      .map((slot, index) => ({ ...slot, index }))
      .filter((slot) => slot.end > this.start && slot.start < this.end);
    const least = (((this.end - this.start) / 3600) * TICK_SPACING_PX) / width;
    const every = 60 * (TICK_HOURS.find((step) => step >= least) ?? 24);
    // Walked in quarters, since zones and clock changes put whole hours anywhere.
    for (let at = Math.ceil(this.start / QUARTER_S) * QUARTER_S; at < this.end; at += QUARTER_S) {
      if (format.minuteOfDay(at) % every === 0) this.ticks.push(at);
    }
  }

  cellAt(moment: number): Cell | undefined {
    return this.cells.find((cell) => cell.end > moment) ?? this.cells.at(-1);
  }

  /** Split the cells into unbroken stretches that pass a test. */
  stretches(passes: (cell: Cell) => boolean): Cell[][] {
    const found: Cell[][] = [];
    for (const cell of this.cells.filter(passes)) {
      const last = found.at(-1);
      if (last?.at(-1)?.end === cell.start) last.push(cell);
      else found.push([cell]);
    }
    return found;
  }
}
