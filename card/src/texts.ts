// The integration's own translations, so that one file holds all of a language.
import type { Hass } from "./types";

export type Texts = Record<string, string>;

const PREFIX = "component.slotwise.";
const loaded = new Map<string, Promise<Texts>>();

async function fetchTexts({ connection, language }: Hass): Promise<Texts> {
  const parts = await Promise.all(
    ["common", "entity"].map((category) =>
      connection.sendMessagePromise<{ resources: Texts }>({
        type: "frontend/get_translations",
        language,
        category,
        integration: ["slotwise"],
      }),
    ),
  );
  const entries = parts.flatMap((part) => Object.entries(part.resources));
  return Object.fromEntries(entries.map(([key, text]) => [key.slice(PREFIX.length), text]));
}

export function loadTexts(hass: Hass): Promise<Texts> {
  let texts = loaded.get(hass.language);
  if (!texts) {
    loaded.set(hass.language, (texts = fetchTexts(hass)));
    texts.catch(() => loaded.delete(hass.language));
  }
  return texts;
}
