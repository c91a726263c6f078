import { assertEquals } from "@std/assert";
import {
  F_DUPFD,
  F_GETFL,
  F_SETFL,
  O_APPEND,
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOFOLLOW,
  O_RDONLY,
  O_RDWR,
  O_WRONLY,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
} from "rtsh";
import { assertFails } from "../../support.ts";
import { bytes, get, inMemory, onEachVolume, put, readText } from "./support.ts";

onEachVolume("open obeys its flags", async (sys) => {
  await put(sys, "file", "old");
  sys.symlink("file", "link");
  sys.symlink("missing", "dangling");
  await assertFails("ENOENT", () => sys.open("missing", O_RDONLY));
  await assertFails("EEXIST", () => sys.open("file", O_WRONLY | O_CREAT | O_EXCL));
  await assertFails("EEXIST", () => sys.open("dangling", O_WRONLY | O_CREAT | O_EXCL));
  await assertFails("ELOOP", () => sys.open("link", O_RDONLY | O_NOFOLLOW));
  await assertFails("ENOTDIR", () => sys.open("file", O_RDONLY | O_DIRECTORY));
  await assertFails("EISDIR", () => sys.open(".", O_WRONLY));
  await sys.close(await sys.creat("file", 0o600));
  assertEquals(await get(sys, "file"), "");
});

onEachVolume("a new file can be written whatever its mode", async (sys) => {
  sys.setuid(7);
  await sys.write(await sys.open("file", O_WRONLY | O_CREAT, 0o400), bytes("kept"));
  assertEquals(await get(sys, "file"), "kept");
  await assertFails("EACCES", () => sys.open("file", O_WRONLY));
});

onEachVolume("a descriptor works only in the way that it was opened", async (sys) => {
  await assertFails("EBADF", async () => readText(sys, await sys.creat("file", 0o666)));
  const fd = await sys.open("file", O_RDONLY);
  await assertFails("EBADF", () => sys.write(fd, bytes("x")));
  await assertFails("EINVAL", () => sys.ftruncate(fd, 0));
  await sys.close(fd);
  await assertFails("EBADF", () => sys.close(fd));
});

onEachVolume("a write past the end leaves a hole of zeros", async (sys) => {
  const fd = await sys.open("file", O_RDWR | O_CREAT);
  sys.lseek(fd, 3, SEEK_SET);
  await sys.write(fd, bytes("x"));
  assertEquals(sys.lseek(fd, -4, SEEK_END), 0);
  assertEquals(await readText(sys, fd), "\0\0\0x");
  await assertFails("EINVAL", () => sys.lseek(fd, -5, SEEK_CUR));
});

onEachVolume("what truncation cuts off doesn't come back", async (sys) => {
  await put(sys, "file", "abcdef");
  sys.truncate("file", 2);
  sys.truncate("file", 4);
  assertEquals(await get(sys, "file"), "ab\0\0");
});

onEachVolume("duplicates share an offset, and separate opens don't", async (sys) => {
  await put(sys, "file", "abcdef");
  const fd = await sys.open("file", O_RDONLY);
  const others = [sys.dup(fd), await sys.dup2(fd, 20), sys.fcntl(fd, F_DUPFD, 20), await sys.open("file", O_RDONLY)];
  await sys.close(fd);
  assertEquals(others, [4, 20, 21, 5]);
  let text = "";
  for (const other of others) text += await readText(sys, other, 1);
  assertEquals(text, "abca");
});

onEachVolume("O_APPEND writes at the end, and fcntl turns it off", async (sys) => {
  const fd = await sys.open("file", O_WRONLY | O_CREAT | O_APPEND);
  await put(sys, "file", "abc");
  await sys.write(fd, bytes("d"));
  assertEquals(sys.fcntl(fd, F_GETFL), O_WRONLY | O_APPEND);
  sys.fcntl(fd, F_SETFL, 0);
  sys.lseek(fd, 0, SEEK_SET);
  await sys.write(fd, bytes("X"));
  sys.fsync(fd);
  assertEquals(await get(sys, "file"), "Xbcd");
});

onEachVolume("pread and pwrite leave the offset alone", async (sys) => {
  await put(sys, "file", "abcdef");
  const fd = await sys.open("file", O_RDWR);
  const buffer = new Uint8Array(2);
  await sys.pwrite(fd, bytes("X"), 3);
  await sys.pread(fd, buffer, 2);
  assertEquals(buffer, bytes("cX"));
  assertEquals(await readText(sys, fd), "abcXef");
  await assertFails("ESPIPE", () => sys.pread(sys.pipe()[0], buffer, 0));
});

onEachVolume("an open file outlives its name", async (sys) => {
  await put(sys, "file", "kept");
  const fd = await sys.open("file", O_RDONLY);
  sys.unlink("file");
  assertEquals([sys.fstat(fd).st_nlink, await readText(sys, fd)], [0, "kept"]);
});

onEachVolume("an open file's mode, owner and times can be set", async (sys) => {
  const fd = await sys.creat("file", 0o666);
  sys.fchmod(fd, 0o640);
  sys.fchown(fd, 5, -1);
  sys.futimens(fd, [{ tv_sec: 1, tv_nsec: 0 }, { tv_sec: 2, tv_nsec: 5_000_000 }]);
  const { st_mode, st_uid, st_gid, st_mtim } = sys.stat("file");
  assertEquals([st_mode & 0o7777, st_uid, st_gid, st_mtim], [0o640, 5, 0, { tv_sec: 2, tv_nsec: 5_000_000 }]);
});

inMemory("descriptors run out at the configured number", async (sys) => {
  await sys.open("/dev/null", O_RDONLY);
  await assertFails("ENFILE", () => sys.open("new", O_WRONLY | O_CREAT));
  await assertFails("ENFILE", () => sys.pipe());
  assertEquals(sys.scandir("."), []);
}, { configuration: { CONFIGURE_MAXIMUM_FILE_DESCRIPTORS: 4 } });

inMemory("a wrong JavaScript argument gives EBADF or EINVAL", async (sys) => {
  const fd = await sys.open("file", O_RDWR | O_CREAT);
  for (const bad of [undefined, null, NaN, 1.5, -1, "1", {}, 1n]) {
    for (const call of ["close", "dup", "fstat", "fsync", "fcntl", "readdir"]) {
      await assertFails("EBADF", () => sys[call](bad));
    }
    await assertFails("EBADF", () => sys.dup2(fd, bad));
    await assertFails("EINVAL", () => sys.read(fd, bad));
    await assertFails("EINVAL", () => sys.pwrite(fd, bytes("x"), bad));
    await assertFails("EINVAL", () => sys.ftruncate(fd, bad));
    await assertFails("EINVAL", () => sys.lseek(fd, 0, bad));
    await assertFails("EINVAL", () => sys.open("file", bad));
    await assertFails("EINVAL", () => sys.chmod("file", bad));
    await assertFails("EINVAL", () => sys.futimens(fd, [bad, bad]));
    if (bad !== -1) await assertFails("EINVAL", () => sys.utime("file", { actime: 0, modtime: bad }));
    if (bad !== "1") await assertFails("EINVAL", () => sys.stat(bad));
  }
});
