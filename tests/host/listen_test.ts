// The console over TCP, on loopback ports that these tests open.
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { LARGEST_BACKLOG, listen } from "../../host/listen.ts";
import { BrowserGuard, LONGEST_REQUEST_LINE, Telnet } from "../../host/listen_filters.ts";
import { powerOn } from "../../host/power_on.ts";
import { startPrompt } from "../../host/prompt_session.ts";
import { Runner } from "../../host/runner.ts";
import { BootError } from "../../kernel/core/configuration.ts";
import { cli, ROOT } from "../support.ts";

const PROMPT = "SHLL [/] # ";
const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const textOf = (bytes: Uint8Array) => new TextDecoder("latin1").decode(bytes);

/** A board at its prompt, served on a free port. */
async function board() {
  const kernel = powerOn({ clock: "real" });
  const runner = new Runner(kernel);
  const server = listen(kernel, 0);
  startPrompt(kernel, {}, {});
  while (!kernel.files.console.hasReader) await new Promise((resolve) => setTimeout(resolve));
  return {
    kernel,
    port: server.port,
    [Symbol.dispose]() {
      runner.stop();
      server[Symbol.dispose]();
    },
  };
}

async function connect({ port }: { port: number }) {
  const connection = await Deno.connect({ hostname: "127.0.0.1", port });
  connection.setNoDelay(true);
  const buffer = new Uint8Array(65_536);
  /** What comes until it ends in `end`, or else until the server closes. */
  const read = async (end?: string) => {
    const parts = [];
    for (let tail = "", count; !(end && tail.endsWith(end));) {
      if ((count = await connection.read(buffer).catch(() => null)) === null) break;
      parts.push(textOf(buffer.subarray(0, count)));
      tail = tail.slice(-100) + parts.at(-1);
    }
    return parts.join("");
  };
  const send = (text: string) => connection.write(bytesOf(text));
  const ask = (text: string) => send(text).then(() => read(PROMPT));
  return { connection, read, send, ask, [Symbol.dispose]: () => connection.close() };
}

Deno.test("a client sees a prompt, and gets a plain transcript", async () => {
  using server = await board();
  using client = await connect(server);
  assertEquals(await client.read(PROMPT), PROMPT);
  assertEquals(await client.ask("echo hi\r\n"), `echo hi\nhi\n${PROMPT}`);
});

Deno.test("a second client is told that the console is in use, and the first goes on", async () => {
  using server = await board();
  using first = await connect(server);
  await first.read(PROMPT);
  using second = await connect(server);
  assertMatch(await second.read(), /^rtsh: .*in use.*\n$/);
  assertEquals(await first.ask("echo hi\n"), `echo hi\nhi\n${PROMPT}`);
});

Deno.test("the board outlives a client, but a half-typed entry doesn't", async () => {
  using server = await board();
  {
    using first = await connect(server);
    await first.send("a=kept\necho 'half");
    await first.read("half");
  }
  using second = await connect(server);
  assertEquals(await second.read(PROMPT), PROMPT);
  assertEquals(await second.ask("echo $a\n"), `echo $a\nkept\n${PROMPT}`);
});

Deno.test("a client that has stopped sending gets all its output, and is then closed", async () => {
  using server = await board();
  using client = await connect(server);
  await client.send("sleep 0.05\necho late\n");
  await client.connection.closeWrite();
  assertEquals(await client.read(), `${PROMPT}sleep 0.05\n${PROMPT}echo late\nlate\n${PROMPT}`);
});

Deno.test("an HTTP request is dropped with its connection, and none of it is run or echoed", async () => {
  using server = await board();
  using browser = await connect(server);
  await browser.read(PROMPT);
  await browser.send("POST /;a=1; HTTP/1.1\r\nHost: x\r\n\r\na=2\n");
  assertEquals(await browser.read(), "");
  using client = await connect(server);
  await client.read(PROMPT);
  assertEquals(await client.ask("echo [$a]\n"), `echo [$a]\n[]\n${PROMPT}`);
});

Deno.test("none of a request passes, wherever it is cut", () => {
  for (const start of ["GET /?a;b HTTP/1.1\r\n", "OPTIONS * HTTP/1.0\n", "PRI * HTTP/2.0\r\n", "\x16\x03\x01\nls\n"]) {
    for (let cut = 0; cut < start.length; cut++) {
      const guard = new BrowserGuard();
      const passed = guard.filter(bytesOf(start.slice(0, cut)));
      assertEquals(passed?.length ?? 0, 0);
      assertEquals(passed && guard.filter(bytesOf(start.slice(cut))), undefined);
    }
  }
  assertEquals(new BrowserGuard().filter(bytesOf(`GET /${"a".repeat(LONGEST_REQUEST_LINE)}`)), undefined);
});

Deno.test("other first lines pass, as soon as they can't be a request", () => {
  for (const text of ["l", "A=", "\x03", "GET it\n", "echo GET / HTTP/1.1\n", "\nGET / HTTP/1.1\n"]) {
    assertEquals(textOf(new BrowserGuard().filter(bytesOf(text))!), text);
  }
});

Deno.test("telnet's commands are taken out wherever they are cut, and its interrupt is Ctrl-C", () => {
  const sent = bytesOf("\xff\xfb\x18a\xff\xfa\x1f\0\n\xff\xff\x18\xff\xf0b\xff\xf1\xff\xff\r\0\xff\xf4\xff\xfd\x06");
  for (let cut = 0; cut < sent.length; cut++) {
    let replies = "";
    const telnet = new Telnet((bytes) => replies += textOf(bytes));
    const data = [sent.subarray(0, cut), sent.subarray(cut)].map((piece) => textOf(telnet.filter(piece))).join("");
    assertEquals([data, replies], ["ab\xff\r\x03", "\xff\xfb\x06"]);
  }
});

Deno.test("telnet in character mode is answered, and gets CR LF", async () => {
  using server = await board();
  using client = await connect(server);
  await client.read(PROMPT);
  assertEquals(await client.ask("\xff\xfd\x01echo hi\r\0"), `\xff\xfb\x01echo hi\r\nhi\r\n${PROMPT}`);
});

Deno.test("a client that falls far behind loses old output, is told, and still gets the newest", async () => {
  using server = await board();
  using client = await connect(server);
  await client.read(PROMPT);
  server.kernel.files.console.write(new Uint8Array(LARGEST_BACKLOG * 1.25).fill(0x2e));
  server.kernel.files.console.announce("end");
  server.kernel.core.dispatcher.wake();
  const [, before, dropped, after] = /^(\n\.*)\nrtsh: (\d+) bytes were dropped\n(\.*)\nend\n/.exec(
    await client.read(PROMPT),
  )!;
  assert(after.length <= LARGEST_BACKLOG);
  assertEquals(before.length - 1 + Number(dropped) + after.length, LARGEST_BACKLOG * 1.25);
});

Deno.test("a port that is in use, or is no port, is refused plainly", async () => {
  using server = await board();
  assertThrows(() => listen(server.kernel, server.port), BootError, `port ${server.port}: it is in use`);
  assertThrows(() => listen(server.kernel, 65_536), BootError, "from 0 to 65535");
});

Deno.test("without permission, --listen names the flag that is needed", async () => {
  const { status, stderr } = await cli(["--listen", "0"], { flags: [] });
  assert(status !== 0);
  assertMatch(stderr, /^rtsh: .*--allow-net=127\.0\.0\.1\n/);
});

Deno.test("--listen serves a prompt with no host folder, until exit", async () => {
  const args = ["run", "-A", `${ROOT}mod.ts`, "--listen", "0"];
  await using child = new Deno.Command(Deno.execPath(), { args, stdin: "null", stderr: "piped" }).spawn();
  let said = "";
  for await (const bytes of child.stderr) if ((said += textOf(bytes)).includes("\n")) break;
  using client = await connect({ port: Number(/127\.0\.0\.1:(\d+)/.exec(said)![1]) });
  await client.send("echo /*; exit 3\n");
  assertMatch(await client.read(), /\n\/dev \/etc \/tmp\n$/);
  assertEquals((await child.status).code, 3);
});
