import { assertEquals } from "@std/assert";
import { F_SETFL, O_NONBLOCK, O_RDONLY, O_WRONLY, SIGALRM } from "rtsh";
import { assertFails } from "../../support.ts";
import { bytes, get, inMemory, put, readText } from "./support.ts";

inMemory("a pipe ends when its last writer closes", async (sys) => {
  const [reader, writer] = sys.pipe();
  const second = sys.dup(writer);
  sys.fcntl(reader, F_SETFL, O_NONBLOCK);
  await sys.write(writer, bytes("last"));
  await sys.close(writer);
  assertEquals(await readText(sys, reader), "last");
  await assertFails("EAGAIN", () => readText(sys, reader));
  await sys.close(second);
  assertEquals(await readText(sys, reader), "");
});

inMemory("a pipe with no reader is broken", async (sys) => {
  const [reader, writer] = sys.pipe();
  await sys.close(reader);
  await assertFails("EPIPE", () => sys.write(writer, bytes("x")));
});

inMemory("a pipe is bounded, and never splits a short write", async (sys) => {
  const [reader, writer] = sys.pipe();
  sys.fcntl(writer, F_SETFL, O_NONBLOCK);
  assertEquals(await sys.write(writer, new Uint8Array(100_000)), 65_536);
  await readText(sys, reader, 3);
  await assertFails("EAGAIN", () => sys.write(writer, bytes("four")));
});

inMemory("a long write reaches a slow reader whole and in order", async (sys) => {
  const [reader, writer] = sys.pipe();
  const text = Array.from({ length: 50_000 }, (_, index) => index).join();
  await sys.pthread_create(null, () => sys.write(writer, bytes(text)).then(() => sys.close(writer)));
  let received = "";
  for (let part; (part = await readText(sys, reader, 7001));) received += part;
  assertEquals(received, text);
});

inMemory("opening a named pipe waits for its other end", async (sys) => {
  sys.mkfifo("fifo", 0o666);
  await assertFails("ENXIO", () => sys.open("fifo", O_WRONLY | O_NONBLOCK));
  await sys.pthread_create(null, () => sys.sleep(1).then(() => put(sys, "fifo", "late")));
  assertEquals(await get(sys, "fifo"), "late");
});

inMemory("a signal ends the wait for a named pipe, and frees the descriptor", async (sys) => {
  sys.mkfifo("fifo", 0o666);
  await sys.sigaction(SIGALRM, { sa_handler() {} });
  sys.alarm(1);
  await assertFails("EINTR", () => sys.open("fifo", O_RDONLY));
  assertEquals(sys.dup(0), 3);
  await assertFails("ENXIO", () => sys.open("fifo", O_WRONLY | O_NONBLOCK));
});
