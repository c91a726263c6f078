import { assertEquals } from "@std/assert";
import { R_OK, W_OK, X_OK } from "rtsh";
import { assertFails } from "../../support.ts";
import { get, onEachVolume, put } from "./support.ts";

onEachVolume("the umask is taken from a new file's mode", async (sys) => {
  assertEquals(sys.umask(0o177), 0o022);
  await put(sys, "file");
  assertEquals(sys.stat("file").st_mode & 0o7777, 0o600);
});

onEachVolume("a user gets the owner's, the group's or the others' permissions", async (sys) => {
  for (const [name, uid, gid] of [["owned", 7, 0], ["shared", 1, 8], ["foreign", 1, 1]]) {
    await put(sys, name);
    sys.chmod(name, 0o640);
    sys.chown(name, uid, gid);
  }
  await assertFails("EACCES", () => sys.access("owned", X_OK));
  sys.setgid(8);
  sys.setuid(7);
  sys.access("owned", R_OK | W_OK);
  sys.access("shared", R_OK);
  await assertFails("EACCES", () => put(sys, "shared"));
  await assertFails("EACCES", () => get(sys, "foreign"));
});

onEachVolume("a folder's permissions guard what is in it", async (sys) => {
  sys.mkdir("closed", 0o700);
  sys.mkdir("open", 0o755);
  await put(sys, "open/file");
  sys.setuid(7);
  await assertFails("EACCES", () => sys.stat("closed/file"));
  await assertFails("EACCES", () => sys.chdir("closed"));
  await assertFails("EACCES", () => sys.scandir("closed"));
  await assertFails("EACCES", () => put(sys, "open/new"));
  await assertFails("EACCES", () => sys.unlink("open/file"));
});

onEachVolume("in a sticky folder a user removes only their own files", async (sys) => {
  await put(sys, "roots");
  sys.setuid(7);
  await put(sys, "mine");
  await assertFails("EPERM", () => sys.unlink("roots"));
  await assertFails("EPERM", () => sys.rename("mine", "roots"));
  sys.unlink("mine");
});

onEachVolume("only the owner changes a file, and only root gives it away", async (sys) => {
  await put(sys, "roots");
  sys.chmod("roots", 0o666);
  sys.setuid(7);
  await put(sys, "mine");
  sys.chmod("mine", 0o600);
  sys.utime("roots", null);
  await assertFails("EPERM", () => sys.chmod("roots", 0o600));
  await assertFails("EPERM", () => sys.utime("roots", { actime: 0, modtime: 0 }));
  await assertFails("EPERM", () => sys.chown("mine", 8, -1));
  await assertFails("EPERM", () => sys.chown("mine", -1, 9));
});
