// What a tooltip, or a screen reader, says about one slot of one row.
import type { Cell } from "./axis";
import type { Format } from "./format";
import type { Load } from "./types";

export interface Figures {
  heading: string;
  lines: [label: string, value: string][];
  reason?: string;
}

export function figuresFor(
  cell: Cell,
  load: Load | undefined,
  now: number,
  format: Format,
): Figures {
  const lines: Figures["lines"] = [];
  const heading = `${format.time(cell.start, now)} – ${format.time(cell.end)}`;
  const past = cell.end <= now;
  // A run that stopped a moment into a slot does not belong to it.
  const run = load?.runs.findLast(
    ({ start, end }) => start < cell.end && (end ?? now) > cell.start + 15,
  );
  if (load) {
    const [kw, curve] = [load.power_kw[cell.index], load.curve];
    const flow = load.stores && kw && (kw > 0 ? "charging" : "discharging");
    const power = kw ? format.power(Math.abs(kw)) : format.text("off");
    if (!run?.expected) lines.push([format.text(flow || (past ? "was" : "planned")), power]);
    const value = curve?.values[cell.index];
    if (curve && value != null) {
      const label = format.text(curve.unit === "c" ? "temperature" : "level");
      lines.push([label, format.reading(curve.unit, value)]);
    }
    if (curve?.band && curve.banded?.[cell.index]) {
      lines.push([format.text("band"), format.band(...curve.band)]);
    }
  }
  if (cell.price !== null) {
    const label = format.text(cell.estimated ? "estimated" : "price");
    lines.push([label, `${format.price(cell.price)} ${format.priceUnit}`]);
  }
  if (!load) {
    lines.push([format.text("grid"), format.power(cell.grid_kw)]);
    if (cell.pv_kw) lines.push([format.text("solar"), format.power(cell.pv_kw)]);
    return { heading, lines };
  }
  const waiting = !past && !load.runs.some(({ start, planned }) => planned && start < cell.end);
  const why = run?.why ?? (waiting ? load.why : undefined);
  return { heading, lines, reason: why && format.why(why, now) };
}

export function spoken({ heading, lines, reason }: Figures): string {
  return [heading, ...lines.map((line) => line.join(" ")), reason].filter(Boolean).join(", ");
}
