#!/usr/bin/env node
// The `rtsh` command of an npm install: finds Deno, and hands over to mod.ts.
const { spawn } = require("node:child_process");
const { constants } = require("node:os");
const { join } = require("node:path");
const process = require("node:process");
const { pathToFileURL } = require("node:url");

function findDeno() {
  try {
    return require("deno/install_api.cjs").runInstall();
  } catch {
    return "deno";
  }
}

const entry = join(__dirname, "..", "mod.ts");
const importMap = `data:application/json,${
  encodeURIComponent(JSON.stringify({ imports: { rtsh: pathToFileURL(entry).href } }))
}`;
// With a config file in play, Deno won't strip types from a file under node_modules.
const flags = ["-A", "--no-config", "--no-lock", "--import-map", importMap];
const child = spawn(findDeno(), ["run", ...flags, entry, ...process.argv.slice(2)], { stdio: "inherit" });

// Passed on, so that rtsh can restore the terminal and write its trace before either process ends.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));

child.on("error", (error) => {
  console.error(
    `rtsh: Deno could not be started (${error.message}). Install Deno 2.9, or reinstall rtsh with its optional dependency.`,
  );
  process.exit(127);
});
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
