import { assertEquals } from "@std/assert";
import { PATH_MAX, S_IFLNK, S_IFMT } from "rtsh";
import { assertFails } from "../../support.ts";
import { get, inMemory, onEachVolume, put } from "./support.ts";

onEachVolume("a path fails for the reason that POSIX gives", async (sys) => {
  await put(sys, "file");
  sys.symlink("loop", "loop");
  await assertFails("ENOENT", () => sys.stat(""));
  await assertFails("ENOENT", () => sys.stat("missing/.."));
  await assertFails("ENOTDIR", () => sys.stat("file/"));
  await assertFails("ENOTDIR", () => sys.stat("file/.."));
  await assertFails("ELOOP", () => sys.stat("loop"));
  await assertFails("ENOENT", () => sys.symlink("file", "new/"));
  await assertFails("ENAMETOOLONG", () => sys.stat("x".repeat(PATH_MAX + 1)));
  await assertFails("EINVAL", () => sys.stat("a\0b"));
});

onEachVolume("a symbolic link is read from the folder that holds it", (sys) => {
  sys.mkdir("a", 0o777);
  sys.mkdir("a/b", 0o777);
  sys.symlink("b", "a/link");
  sys.symlink("/tmp/a/link", "deep");
  assertEquals([sys.realpath("deep"), sys.realpath("deep/..")], ["/tmp/a/b", "/tmp/a"]);
  assertEquals([sys.lstat("deep").st_mode & S_IFMT, sys.readlink("deep")], [S_IFLNK, "/tmp/a/link"]);
});

onEachVolume("writing through a dangling link makes its target", async (sys) => {
  sys.symlink("target", "link");
  await put(sys, "link", "made");
  assertEquals(await get(sys, "target"), "made");
});

onEachVolume("hard links are one file", async (sys) => {
  await put(sys, "a");
  sys.link("a", "b");
  await put(sys, "b", "shared");
  sys.rename("a", "b");
  assertEquals([await get(sys, "a"), sys.stat("a").st_nlink, sys.stat("a").st_ino], [
    "shared",
    2,
    sys.stat("b").st_ino,
  ]);
  await assertFails("EPERM", () => sys.link(".", "c"));
});

onEachVolume("rename replaces only like with like", async (sys) => {
  for (const folder of ["empty", "full", "full/inner"]) sys.mkdir(folder, 0o777);
  await put(sys, "file");
  await assertFails("EISDIR", () => sys.rename("file", "empty"));
  await assertFails("ENOTDIR", () => sys.rename("empty", "file"));
  await assertFails("ENOTEMPTY", () => sys.rename("empty", "full"));
  await assertFails("EINVAL", () => sys.rename("full", "full/inner/deeper"));
  sys.rename("full", "empty");
  assertEquals([sys.scandir("."), sys.scandir("empty")], [["empty", "file"], ["inner"]]);
});

onEachVolume("the current folder follows a rename", async (sys) => {
  sys.mkdir("old", 0o777);
  sys.mkdir("old/inner", 0o777);
  sys.chdir("old/inner");
  sys.rename("/tmp/old", "/tmp/new");
  await put(sys, "file");
  assertEquals([sys.getcwd(), sys.scandir("/tmp/new/inner")], ["/tmp/new/inner", ["file"]]);
});

onEachVolume("rmdir takes only empty folders, and unlink only files", async (sys) => {
  sys.mkdir("folder", 0o777);
  await put(sys, "folder/file");
  await assertFails("ENOTEMPTY", () => sys.rmdir("folder"));
  await assertFails("ENOTDIR", () => sys.rmdir("folder/file"));
  await assertFails("EISDIR", () => sys.unlink("folder"));
  sys.symlink("folder", "link");
  await assertFails("ENOTDIR", () => sys.rmdir("link/"));
  sys.unlink("link");
  sys.unlink("folder/file");
  await assertFails("EINVAL", () => sys.rmdir("folder/."));
  sys.rmdir("folder/");
  assertEquals(sys.scandir("."), []);
});

onEachVolume("any name is ordinary, and names are listed in the order of their bytes", async (sys) => {
  const names = ["Z", "__proto__", "constructor", "é", "\uff21", "😀"];
  for (const name of names.toReversed()) await put(sys, name);
  assertEquals(sys.scandir("."), names);
});

onEachVolume("readdir gives each name once, and rewinddir looks again", async (sys) => {
  await put(sys, "b");
  const dir = sys.opendir(".");
  await put(sys, "a");
  assertEquals([sys.readdir(dir), sys.readdir(dir)], [{ d_name: "b" }, null]);
  sys.rewinddir(dir);
  assertEquals(sys.readdir(dir), { d_name: "a" });
  sys.closedir(dir);
  await assertFails("EBADF", () => sys.readdir(dir));
});

inMemory("times come from the board's clock", async (sys) => {
  await put(sys, "file");
  const start = sys.stat("file").st_mtim.tv_sec;
  await sys.sleep(5);
  sys.chmod("file", 0o600);
  const { st_mtim, st_ctim } = sys.stat("file");
  assertEquals([start, st_mtim.tv_sec, st_ctim.tv_sec], [567993600, start, start + 5]);
  sys.utime("file", null);
  assertEquals(sys.stat("file").st_mtim.tv_sec, start + 5);
});
