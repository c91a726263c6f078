// The history file.
import { assert, assertEquals } from "@std/assert";
import { historyFile, LARGEST_HISTORY_FILE, LONGEST_SAVED_ENTRY } from "../../host/history.ts";

function scratch() {
  const folder = Deno.makeTempDirSync();
  return { folder, path: `${folder}/history`, [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }) };
}

/** What the history is after one entry is added, in a process with these flags and variables. */
async function historyUnder(flags: string[], env: Record<string, string>) {
  const code = `import { hostHistory } from "${new URL("../../host/history.ts", import.meta.url)}";
    const store = hostHistory(); store?.append("ls"); console.log(JSON.stringify(store?.load() ?? null));`;
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-config", ...flags, `data:application/javascript,${encodeURIComponent(code)}`],
    env: { XDG_STATE_HOME: "", ...env },
  }).output();
  return JSON.parse(new TextDecoder().decode(stdout));
}

Deno.test("the file has an entry a line, with a tab before each further line", () => {
  using place = scratch();
  const entries = ["echo 'a\\n'", "if x\n\tthen y\n\nfi", "日本"];
  entries.forEach(historyFile(place.path).append);
  assertEquals(Deno.readTextFileSync(place.path), "echo 'a\\n'\nif x\n\t\tthen y\n\t\n\tfi\n日本\n");
  assertEquals(historyFile(place.path).load(), entries);
});

Deno.test("only its owner may read the file", { ignore: Deno.build.os === "windows" }, () => {
  using place = scratch();
  historyFile(place.path).append("a");
  assertEquals(Deno.statSync(place.path).mode! & 0o777, 0o600);
});

Deno.test("two that share a file keep each other's entries", () => {
  using place = scratch();
  const [one, other] = [historyFile(place.path), historyFile(place.path)];
  one.append("a");
  other.append("b");
  one.append("c");
  assertEquals(other.load(), ["a", "b", "c"]);
});

Deno.test("a file that an editor saved another way reads the same, and can be added to", () => {
  const utf16 = new Uint8Array(Uint16Array.from("\ufeffa\r\n\té\r\nb\r\n", (unit) => unit.charCodeAt(0)).buffer);
  for (const bytes of [new TextEncoder().encode("\ufeffa\r\n\té\r\n\r\nb"), utf16]) {
    using place = scratch();
    Deno.writeFileSync(place.path, bytes);
    historyFile(place.path).append("c");
    assertEquals(historyFile(place.path).load(), ["a\né", "b", "c"]);
  }
});

Deno.test("damaged entries are skipped", () => {
  using place = scratch();
  Deno.writeFileSync(place.path, Uint8Array.from("\tlost\na\n\0\0\0\nx\xff\nb\n", (byte) => byte.charCodeAt(0)));
  assertEquals(historyFile(place.path).load(), ["a", "b"]);
});

Deno.test("a full file loses its oldest entries, and a huge entry is not saved", () => {
  using place = scratch();
  const old = Array.from({ length: LARGEST_HISTORY_FILE / 8 }, (_, index) => String(1_000_000 + index));
  Deno.writeTextFileSync(place.path, `${old.join("\n")}\n`);
  const store = historyFile(place.path);
  store.append("new");
  store.append("x".repeat(LONGEST_SAVED_ENTRY));
  const kept = store.load();
  assert(kept.length > old.length / 3 && kept.length < old.length);
  assertEquals(kept, [...old, "new"].slice(-kept.length));
});

Deno.test("a path that can't be a file gives an empty history", () => {
  using place = scratch();
  Deno.writeTextFileSync(place.path, "");
  for (const store of [historyFile(place.folder), historyFile(`${place.path}/below`)]) {
    store.append("a");
    assertEquals(store.load(), []);
  }
});

Deno.test("the file lies in the state folder, unless RTSH_HISTORY names another", async () => {
  using place = scratch();
  const { folder: HOME, path } = place;
  await historyUnder(["-A"], { HOME });
  await historyUnder(["-A"], { HOME, XDG_STATE_HOME: `${HOME}/state` });
  await historyUnder(["-A"], { HOME, RTSH_HISTORY: path });
  for (const file of [`${HOME}/.local/state/rtsh/history`, `${HOME}/state/rtsh/history`, path]) {
    assertEquals(Deno.readTextFileSync(file), "ls\n");
  }
});

Deno.test("there is no history without permission, or with an empty RTSH_HISTORY", async () => {
  using place = scratch();
  assertEquals(await historyUnder(["-R", "-E"], { RTSH_HISTORY: place.path }), null);
  assertEquals(await historyUnder(["-A"], { HOME: place.folder, RTSH_HISTORY: "" }), null);
});
