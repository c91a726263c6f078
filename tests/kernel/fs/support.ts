// Runs a test of the file calls twice, in memory and in a host folder, since both must behave the same.
import { boot, O_CREAT, O_RDONLY, O_TRUNC, O_WRONLY } from "rtsh";
import { boardTest, tempFolder } from "../../support.ts";

export const bytes = (text) => new TextEncoder().encode(text);

export function inMemory(name, body, options = {}) {
  boardTest(name, (sys) => {
    sys.chdir("/tmp");
    return body(sys);
  }, options);
}

export function onEachVolume(name, body) {
  inMemory(name, body);
  Deno.test(`${name}, in a host folder`, async () => {
    using folder = tempFolder();
    await using machine = await boot({ mounts: { "/tmp": folder.path } });
    await machine.run((sys) => {
      sys.chmod("/tmp", 0o1777);
      sys.chdir("/tmp");
      return body(sys);
    });
  });
}

export async function put(sys, path, text = "") {
  const fd = await sys.open(path, O_WRONLY | O_CREAT | O_TRUNC, 0o666);
  await sys.write(fd, bytes(text));
  await sys.close(fd);
}

export async function readText(sys, fd, most = 100) {
  const buffer = new Uint8Array(most);
  return new TextDecoder().decode(buffer.subarray(0, await sys.read(fd, buffer)));
}

export async function get(sys, path) {
  const fd = await sys.open(path, O_RDONLY);
  const text = await readText(sys, fd);
  await sys.close(fd);
  return text;
}
