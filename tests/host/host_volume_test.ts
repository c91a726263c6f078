import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { boot, O_RDONLY, O_RDWR } from "rtsh";
import { assertFails, tempFolder } from "../support.ts";
import { get, put } from "../kernel/fs/support.ts";

/** The host has OUTER/secret and OUTER/shared/file, and the board has OUTER/shared at /host. */
function withMount(name, body, mounts = (shared) => ({ "/host": shared })) {
  Deno.test(name, async () => {
    using outer = tempFolder();
    const shared = `${outer.path}/shared`;
    Deno.mkdirSync(`${shared}/inner`, { recursive: true });
    Deno.writeTextFileSync(`${outer.path}/secret`, "secret");
    Deno.writeTextFileSync(`${shared}/file`, "shared");
    await using machine = await boot({ mounts: mounts(shared) });
    await machine.run((sys) => body(sys, shared, outer.path));
    assertEquals(Array.from(Deno.readDirSync(outer.path), ({ name }) => name).sort(), ["secret", "shared"]);
    assertEquals(Deno.readTextFileSync(`${outer.path}/secret`), "secret");
  });
}

withMount("each side sees at once what the other writes", async (sys, shared) => {
  await put(sys, "/host/file", "board");
  assertEquals(Deno.readTextFileSync(`${shared}/file`), "board");
  Deno.writeTextFileSync(`${shared}/new`, "host");
  assertEquals(await get(sys, "/host/new"), "host");
});

withMount(".. leads from a mount to the board's own folder", async (sys) => {
  assertEquals(sys.scandir("/host/.."), sys.scandir("/"));
  await assertFails("ENOENT", () => get(sys, "/host/inner/../../secret"));
});

withMount("no link leads out of a mount, whoever made it", async (sys, shared, outer) => {
  const targets = ["../secret", `${outer}/secret`, `${shared}/../secret`, "inner/../../secret", "../new", "/tmp/new"];
  for (const [index, target] of targets.entries()) {
    Deno.symlinkSync(target, `${shared}/old${index}`);
    sys.symlink(target, `/host/new${index}`);
    for (const link of [`/host/old${index}`, `/host/new${index}`]) {
      await assertFails("EACCES", () => get(sys, link));
      await assertFails("EACCES", () => put(sys, link, "overwritten"));
      await assertFails("EACCES", () => sys.chmod(link, 0));
      sys.unlink(link);
    }
  }
  sys.symlink("..", "/host/up");
  await assertFails("EACCES", () => sys.scandir("/host/up"));
  await assertFails("EACCES", () => sys.rename("/host/file", "/host/up/moved"));
});

withMount("a link that stays inside works, in the host's terms or the board's", async (sys, shared) => {
  for (const [index, target] of ["../file", `${shared}/file`, "../../shared/file", "/host/file"].entries()) {
    Deno.symlinkSync(target, `${shared}/inner/${index}`);
    assertEquals(await get(sys, `/host/inner/${index}`), "shared");
  }
});

withMount("a current folder that becomes a link leads nowhere", async (sys, shared, outer) => {
  sys.chdir("/host/inner");
  Deno.removeSync(`${shared}/inner`);
  Deno.symlinkSync(outer, `${shared}/inner`);
  await assertFails("EACCES", () => get(sys, "secret"));
});

withMount("a mounted folder that becomes a link leads nowhere", async (sys, _shared, outer) => {
  sys.rmdir("/host/inner");
  sys.symlink(outer, "/host/inner");
  await assertFails("ENOENT", () => get(sys, "/inner/secret"));
}, (shared) => ({ "/host": shared, "/inner": `${shared}/inner` }));

withMount("an open file whose name becomes a link can't change the link's target", async (sys, _shared, outer) => {
  const fd = await sys.open("/host/file", O_RDONLY);
  sys.rename("/host/file", "/host/moved");
  sys.symlink(`${outer}/secret`, "/host/file");
  await assertFails("ENOENT", () => sys.fchmod(fd, 0));
});

withMount("a read-only mount refuses every change", async (sys) => {
  sys.chdir("/host");
  for (
    const change of [
      () => put(sys, "new"),
      () => sys.open("file", O_RDWR),
      () => sys.truncate("file", 0),
      () => sys.unlink("file"),
      () => sys.rename("file", "new"),
      () => sys.link("file", "new"),
      () => sys.symlink("file", "new"),
      () => sys.mkdir("new", 0o777),
      () => sys.rmdir("inner"),
      () => sys.utime("file", null),
      async () => sys.fchmod(await sys.open("file", O_RDONLY), 0),
    ]
  ) await assertFails("EROFS", change);
  assertEquals(await get(sys, "file"), "shared");
}, (shared) => ({ "/host": { path: shared, readOnly: true } }));

withMount("a board's owner never reaches the host", (sys, shared) => {
  const { uid } = Deno.statSync(`${shared}/file`);
  sys.chown("/host/file", 4321, 4321);
  assertEquals([sys.stat("/host/file").st_uid, Deno.statSync(`${shared}/file`).uid], [4321, uid]);
});

withMount("a touched host file gets the host's date", (sys, shared) => {
  sys.utime("/host/file", null);
  assert(Deno.statSync(`${shared}/file`).mtime.getFullYear() > 2020);
});

withMount("a host's special file is listed but not opened", async (sys, shared) => {
  using _socket = Deno.listen({ transport: "unix", path: `${shared}/socket` });
  assert(sys.scandir("/host").includes("socket"));
  await assertFails("ENXIO", () => get(sys, "/host/socket"));
  await assertFails("EPERM", () => sys.mkfifo("/host/fifo", 0o666));
});

Deno.test("a folder that can't be mounted is refused by name", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(`${folder.path}/file`, "");
  await assertRejects(
    () => boot({ mounts: { "/host": `${folder.path}/missing` } }),
    Error,
    `missing": it doesn't exist`,
  );
  await assertRejects(() => boot({ mounts: { "/host": `${folder.path}/file` } }), Error, `file": it is not a folder`);
});

const SOURCE = new URL("../..", import.meta.url);

Deno.test("a write that Deno doesn't permit fails", { permissions: { read: true, write: false } }, async () => {
  await using machine = await boot({ mounts: { "/host": import.meta.dirname } });
  const { status, stderr } = await machine.exec("touch /host/never_made");
  assertEquals(status, 1);
  assertStringIncludes(stderr, "Permission denied");
});

Deno.test("a folder that Deno may not read can't be mounted", { permissions: { read: [SOURCE] } }, async () => {
  await assertRejects(() => boot({ mounts: { "/host": "/" } }), Error, "--allow-read");
});
