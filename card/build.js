// Builds the bundle that the integration ships. With --check, fails if that is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const BUNDLE = "../custom_components/slotwise/frontend/slotwise-card.js";
const MOST_GZIPPED = 100_000;

const { outputFiles } = await build({
  entryPoints: ["src/index.ts"],
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "eof",
  banner: { js: "// Built from card/src. Includes Lit (BSD-3), d3 (ISC) and MDI (Apache-2.0)." },
  write: false,
});
const { text } = outputFiles[0];
const size = gzipSync(text).length;
console.log(`The card is ${(size / 1000).toFixed(1)} kB gzipped.`);
if (size > MOST_GZIPPED) {
  console.error(`That is more than ${MOST_GZIPPED / 1000} kB.`);
  process.exit(1);
}
if (!process.argv.includes("--check")) {
  writeFileSync(BUNDLE, text);
} else if (readFileSync(BUNDLE, "utf8") !== text) {
  console.error("The committed card is out of date; run scripts/build-card.");
  process.exit(1);
}
