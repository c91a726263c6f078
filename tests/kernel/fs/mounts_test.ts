import { assertEquals } from "@std/assert";
import { O_RDONLY, RTEMS_FILESYSTEM_READ_ONLY, RTEMS_FILESYSTEM_READ_WRITE, ST_RDONLY } from "rtsh";
import { assertFails } from "../../support.ts";
import { bytes, inMemory, put } from "./support.ts";

function mountRam(sys, options = RTEMS_FILESYSTEM_READ_WRITE) {
  sys.mkdir("ram", 0o777);
  sys.mount(null, "ram", "imfs", options);
}

inMemory("a mount hides the folder's files until it is taken away", async (sys) => {
  sys.mkdir("ram", 0o777);
  await put(sys, "ram/under");
  const free = sys.statvfs("/").f_bfree;
  sys.mount(null, "ram", "imfs", RTEMS_FILESYSTEM_READ_WRITE);
  await put(sys, "ram/over", "data");
  assertEquals([sys.scandir("ram"), sys.realpath("ram/..")], [["over"], "/tmp"]);
  sys.unmount("ram");
  assertEquals([sys.scandir("ram"), sys.statvfs("/").f_bfree], [["under"], free]);
});

inMemory("names can't cross a mount, and its folder stays", async (sys) => {
  mountRam(sys);
  await put(sys, "file");
  await assertFails("EXDEV", () => sys.link("file", "ram/file"));
  await assertFails("EXDEV", () => sys.rename("file", "ram/file"));
  await assertFails("EBUSY", () => sys.rename("ram", "other"));
  await assertFails("EBUSY", () => sys.rmdir("ram"));
});

inMemory("a mount that is in use can't be taken away", async (sys) => {
  mountRam(sys);
  const fd = await sys.open("ram", O_RDONLY);
  await assertFails("EBUSY", () => sys.unmount("ram"));
  await sys.close(fd);
  sys.chdir("ram");
  await assertFails("EBUSY", () => sys.unmount("."));
  await assertFails("EBUSY", () => sys.unmount("/"));
});

inMemory("a read-only mount refuses changes", async (sys) => {
  mountRam(sys, RTEMS_FILESYSTEM_READ_ONLY);
  assertEquals(sys.statvfs("ram").f_flag, ST_RDONLY);
  await assertFails("EROFS", () => put(sys, "ram/file"));
  await assertFails("EROFS", () => sys.chmod("ram", 0o777));
});

inMemory("a hole takes no room, and a removed file's room comes back at its close", async (sys) => {
  const free = () => sys.statvfs(".").f_bfree * sys.statvfs(".").f_frsize;
  const before = free();
  const fd = await sys.creat("sparse", 0o666);
  await sys.pwrite(fd, bytes("x"), 2 ** 40);
  sys.unlink("sparse");
  assertEquals(before - free(), 4096);
  await sys.close(fd);
  assertEquals(free(), before);
});
