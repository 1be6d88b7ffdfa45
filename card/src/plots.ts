// The drawings inside the rows. Colours come from classes, and so from the theme.
import { scaleLinear, type ScaleLinear } from "d3-scale";
import { area, line } from "d3-shape";
import { nothing, svg, type SVGTemplateResult } from "lit";
import type { Axis, Cell } from "./axis";
import type { Format } from "./format";
import type { Curve, Load, Site } from "./types";

export const SITE_HEIGHT = 84;
const BAR_HEIGHT = 16;
const CURVE_HEIGHT = 60;
const STRIP_HEIGHT = 8;
const LEAST_BAR_PX = 2;

type Point = [number, number];
type Scale = ScaleLinear<number, number>;

export function loadHeight(load: Load): number {
  return load.curve ? CURVE_HEIGHT : BAR_HEIGHT;
}

function corners(axis: Axis, cells: Cell[], y: Scale, read: (cell: Cell) => number): Point[] {
  return cells.flatMap((cell): Point[] => [
    [axis.x(cell.start), y(read(cell))],
    [axis.x(cell.end), y(read(cell))],
  ]);
}

/** A value for each slot, as steps that are filled down to zero. */
function steps(
  axis: Axis,
  stretches: Cell[][],
  y: Scale,
  read: (cell: Cell) => number,
  kind: string,
) {
  return stretches.map((cells) => {
    const points = corners(axis, cells, y, read);
    return svg`<g class=${kind}>
      <path class="fill" d=${area().y0(y(0))(points) ?? ""} />
      <path class="line" d=${line()(points) ?? ""} />
    </g>`;
  });
}

function scaleFor(values: number[]): Scale {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  return scaleLinear([low, high > low ? high : 1], [SITE_HEIGHT - 1, 14]);
}

function rules(axis: Axis, y: Scale, values: number[], write: (value: number) => string) {
  return values.map(
    (value) => svg`
      <line class="rule" x2=${axis.width} y1=${y(value)} y2=${y(value)} />
      <text x=${axis.width - 2} y=${y(value) - 3}>${write(value)}</text>`,
  );
}

export function pricePlot(axis: Axis, format: Format): SVGTemplateResult {
  const price = (cell: Cell) => cell.price ?? 0;
  const y = scaleFor(axis.cells.map(price));
  const drawn = (estimated: boolean) =>
    axis.stretches((cell) => cell.price !== null && cell.estimated === estimated);
  return svg`
    ${steps(axis, drawn(false), y, price, "price")}
    ${steps(axis, drawn(true), y, price, "price estimated")}
    ${rules(axis, y, y.ticks(2).filter(Boolean), (value) => format.number(value, 3))}`;
}

export function powerPlot(axis: Axis, site: Site, format: Format): SVGTemplateResult {
  const limitOf = (cell: Cell) => (cell.limit_kw === undefined ? site.limit_kw : cell.limit_kw);
  const y = scaleFor(axis.cells.flatMap((cell) => [cell.grid_kw, cell.pv_kw, limitOf(cell) ?? 0]));
  const all = axis.stretches(() => true);
  const sunny = axis.stretches((cell) => cell.pv_kw > 0);
  const over = axis.stretches((cell) => cell.grid_kw > (limitOf(cell) ?? Infinity));
  const limited = axis.stretches((cell) => limitOf(cell) !== null);
  const last = limited.at(-1)?.at(-1);
  const limit = last && limitOf(last);
  const clear = (kw: number) => kw > 0 && (limit == null || Math.abs(y(kw) - y(limit)) > 14);
  const rule = (cells: Cell[]) =>
    svg`<path class="rule" fill="none" d=${line()(corners(axis, cells, y, (cell) => limitOf(cell)!)) ?? ""} />`;
  return svg`
    ${steps(axis, all, y, (cell) => cell.grid_kw, "grid")}
    ${steps(axis, sunny, y, (cell) => cell.pv_kw, "solar")}
    ${steps(axis, over, y, (cell) => cell.grid_kw, "over")}
    ${rules(axis, y, y.ticks(2).filter(clear), (kw) => format.power(kw))}
    <g class="limit">
      ${limited.map(rule)}
      ${last && limit != null ? svg`<text x=${Math.min(axis.x(last.end), axis.width) - 2} y=${y(limit) - 3}>${format.text("limit")} ${format.power(limit)}</text>` : nothing}
    </g>`;
}

function box(axis: Axis, start: number, end: number, top: number, height: number, kind: string) {
  if (end <= Math.max(axis.start, start) || start >= axis.end) return nothing;
  const width = Math.max(axis.x(end) - axis.x(start), LEAST_BAR_PX);
  return svg`<rect class=${kind} x=${axis.x(start)} y=${top} width=${width} height=${height} rx="3" />`;
}

function curvePlot(axis: Axis, curve: Curve, format: Format): SVGTemplateResult {
  const points = (cells: Cell[]) =>
    cells
      .filter((cell) => cell.end <= axis.end)
      .map((cell): Point => [cell.end, curve.values[cell.index] ?? NaN]);
  const present: Point[] = curve.now === null ? [] : [[axis.now, curve.now]];
  const seen = [...points(axis.cells.filter((cell) => cell.end <= axis.now)), ...present];
  const ahead = [...present, ...points(axis.cells.filter((cell) => cell.end > axis.now))];
  const shown = [...seen, ...ahead].map(([, value]) => value).filter(Number.isFinite);
  const extent = [...shown, ...(curve.band ?? [0, 100])];
  const y = scaleLinear(
    [Math.min(...extent), Math.max(...extent)],
    [CURVE_HEIGHT - STRIP_HEIGHT - 4, 2],
  );
  const path = line<Point>(
    ([at]) => axis.x(at),
    ([, value]) => y(value),
  ).defined(([, value]) => Number.isFinite(value));
  const [low, high] = curve.band ?? [0, 100];
  const bands = axis
    .stretches((cell) => curve.banded?.[cell.index] ?? !curve.band)
    .map((cells) =>
      box(
        axis,
        cells[0]!.start,
        cells.at(-1)!.end,
        y(high),
        y(low) - y(high),
        `band ${curve.unit}`,
      ),
    );
  // A level that ends in sight is what the car leaves with.
  const last = ahead.findLast(([, value]) => Number.isFinite(value));
  const goal =
    !curve.band && last && last[0] > axis.now && axis.x(last[0]) < axis.width - 40 && last;
  const bandEnd = axis.cells.findLast((cell) => curve.banded?.[cell.index])?.end;
  return svg`${bands}
    <path class="curve seen" d=${path(seen) ?? ""} />
    <path class="curve" d=${path(ahead) ?? ""} />
    ${present.map(([at, value]) => svg`<circle class="dot" cx=${axis.x(at)} cy=${y(value)} r="3" />`)}
    ${goal ? svg`<text class="start" x=${axis.x(goal[0]) + 4} y=${y(goal[1]) + 8}>${format.reading("pct", goal[1])}</text>` : nothing}
    ${bandEnd && axis.x(bandEnd) > 60 ? svg`<text x=${axis.x(bandEnd) - 3} y=${y(low) + (y(low) < CURVE_HEIGHT - 22 ? 10 : -3)}>${format.band(low, high)}</text>` : nothing}`;
}

export function loadPlot(axis: Axis, load: Load, format: Format): SVGTemplateResult {
  const height = load.curve ? STRIP_HEIGHT : BAR_HEIGHT;
  const top = loadHeight(load) - height;
  const bar = (start: number, end: number, kind: string) =>
    box(axis, start, end, top, height, kind);
  const runs = load.runs.map(({ start, end, planned, expected }) =>
    planned
      ? bar(Math.max(start, axis.now), end ?? axis.end, expected ? "run expected" : "run planned")
      : bar(start, end ?? axis.now, "run seen"),
  );
  // A battery also works between its runs, which are only the times that it is forced.
  const flowing = (sign: number, kind: string) =>
    axis
      .stretches((cell) => sign * (load.power_kw[cell.index] ?? 0) > 0)
      .map((cells) => bar(cells[0]!.start, cells.at(-1)!.end, kind));
  const flows = load.stores ? [flowing(1, "run filling"), flowing(-1, "run feeding")] : nothing;
  const due = load.deadline !== null && load.deadline < axis.end ? axis.x(load.deadline) : null;
  return svg`
    ${bar(axis.start, axis.end, "lane")}
    ${load.curve ? curvePlot(axis, load.curve, format) : nothing}
    ${flows} ${runs}
    ${load.override ? bar(axis.now, load.override.until, `held ${load.override.on ? "on" : "off"}`) : nothing}
    ${due === null ? nothing : svg`<path class="deadline" d="M${due} ${top + height}V${top - 3}l7 3.5l-7 3.5" />`}`;
}
