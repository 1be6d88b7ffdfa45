// Words and figures in the viewer's language, formats, time zone and units.
import type { Texts } from "./texts";
import type { Hass, Why } from "./types";

// Further away than this, a time of day alone could be mistaken.
const NAMES_DAY_S = 20 * 3600;
// The choices of the user's profile, each as a locale that writes numbers that way.
const NUMBER_LOCALES: Record<string, string> = {
  comma_decimal: "en-US",
  decimal_comma: "de",
  space_comma: "fr",
  quote_decimal: "de-CH",
  none: "en-US",
};

export class Format {
  private readonly numbers = new Map<string, Intl.NumberFormat>();
  private readonly dates: Record<
    "time" | "dayTime" | "date" | "dayOfMonth" | "month" | "hour" | "day" | "clock" | "wall",
    Intl.DateTimeFormat
  >;

  constructor(
    private readonly locale: Hass["locale"],
    private readonly config: Hass["config"],
    private readonly texts: Texts,
  ) {
    const timeZone = locale.time_zone === "server" ? config.time_zone : undefined;
    const usual = new Intl.DateTimeFormat(
      locale.time_format === "system" ? undefined : locale.language,
      { hour: "numeric" },
    ).resolvedOptions().hour12;
    const twelve = locale.time_format === "12" || (locale.time_format !== "24" && usual);
    const hour: Intl.DateTimeFormatOptions = twelve
      ? { hour: "numeric", hourCycle: "h12" }
      : { hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
    const make = (options: Intl.DateTimeFormatOptions, language = locale.language) =>
      new Intl.DateTimeFormat(language, { ...options, timeZone });
    this.dates = {
      hour: make(hour),
      time: make({ ...hour, minute: "2-digit" }),
      dayTime: make({ ...hour, minute: "2-digit", weekday: "short" }),
      wall: new Intl.DateTimeFormat(locale.language, {
        ...hour,
        minute: "2-digit",
        timeZone: "UTC",
      }),
      date: make({ ...hour, minute: "2-digit", day: "numeric", month: "short" }),
      dayOfMonth: make({ day: "numeric", month: "short" }),
      month: make({ month: "short", year: "numeric" }),
      day: make({ weekday: "short" }),
      clock: make({ hour: "2-digit", minute: "2-digit", hourCycle: "h23" }, "en-GB"),
    };
  }

  text(key: string, values: Record<string, string> = {}): string {
    return fill(this.texts[`common.card_${key}`] ?? key, values);
  }

  status(status: string): string {
    return this.texts[`entity.sensor.status.state.${status}`] ?? status;
  }

  mode(mode: string): string {
    return this.texts[`entity.select.mode.state.${mode}`] ?? mode;
  }

  /** The end of a figure's name says how it is written, as in insight/sentences.py. */
  why({ key, figures }: Why, seenAt: number): string {
    const entries = Object.entries(figures);
    const template = entries.length ? this.texts[`common.why_${key}`] : undefined;
    if (!template) {
      return this.texts[`entity.sensor.status.state_attributes.reason.state.${key}`] ?? key;
    }
    const prices = entries.filter(([name]) => name.endsWith("_price"));
    const apart = new Set(prices.map(([, price]) => Number(price).toFixed(2)));
    const write = (name: string, value: number | string) => {
      if (typeof value === "string") return value;
      if (name.endsWith("_at")) return this.time(value, seenAt);
      if (name.endsWith("_price")) return this.fixed(value, apart.size < prices.length ? 3 : 2);
      return name.endsWith("_c") ? this.temperature(value) : this.number(value);
    };
    const written = entries.map(([name, value]) => [name, write(name, value)]);
    const joined = template.replace("} {unit}", "}\u00a0{unit}");
    return fill(joined, { unit: this.priceUnit, ...Object.fromEntries(written) });
  }

  time(moment: number, seenAt = moment): string {
    const far = Math.abs(moment - seenAt) >= NAMES_DAY_S;
    return this.dates[far ? "dayTime" : "time"].format(moment * 1000);
  }

  date(moment: number, part: "date" | "dayOfMonth" | "month" = "date"): string {
    return this.dates[part].format(moment * 1000);
  }

  /** A time of day such as "07:30", which belongs to the house whatever the viewer's zone. */
  clock(time: string): string {
    return this.dates.wall.format(new Date(`2000-01-01T${time}Z`));
  }

  tick(moment: number): string {
    return this.dates[this.minuteOfDay(moment) ? "hour" : "day"].format(moment * 1000);
  }

  minuteOfDay(moment: number): number {
    const [hour = 0, minute = 0] = this.dates.clock
      .format(moment * 1000)
      .split(":")
      .map(Number);
    return hour * 60 + minute;
  }

  number(value: number, digits = 1): string {
    return this.write(value, { maximumFractionDigits: digits });
  }

  fixed(value: number, digits: number): string {
    return this.write(value, { minimumFractionDigits: digits, maximumFractionDigits: digits });
  }

  money(value: number): string {
    return this.write(value, { style: "currency", currency: this.config.currency });
  }

  get priceUnit(): string {
    return `${this.config.currency}/kWh`;
  }

  price(value: number): string {
    return this.fixed(value, Math.abs(value) < 10 ? 3 : 1);
  }

  power(kw: number): string {
    return `${this.number(kw, Math.abs(kw) < 1 ? 2 : 1)} kW`;
  }

  degrees(celsius: number): number {
    return this.config.unit_system.temperature === "°F" ? celsius * 1.8 + 32 : celsius;
  }

  temperature(celsius: number): string {
    return `${this.number(this.degrees(celsius))}\u00a0${this.config.unit_system.temperature}`;
  }

  band(lowC: number, highC: number): string {
    return `${this.temperature(lowC).split("\u00a0")[0]}–${this.temperature(highC)}`;
  }

  reading(unit: "c" | "pct", value: number): string {
    return unit === "c" ? this.temperature(value) : this.write(value / 100, { style: "percent" });
  }

  private write(value: number, options: Intl.NumberFormatOptions): string {
    const key = JSON.stringify(options);
    let format = this.numbers.get(key);
    if (!format) {
      const { number_format: choice, language } = this.locale;
      const locale = choice === "system" ? undefined : (NUMBER_LOCALES[choice] ?? language);
      format = new Intl.NumberFormat(locale, { ...options, useGrouping: choice !== "none" });
      this.numbers.set(key, format);
    }
    return format.format(value);
  }
}

function fill(template: string, values: Record<string, string>): string {
  return template.replace(/\{(\w+)\}/g, (whole, name: string) => values[name] ?? whole);
}
