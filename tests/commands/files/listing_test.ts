import { assertEquals } from "@std/assert";
import { boot } from "rtsh";
import { prints } from "../scripts.ts";

prints(
  "ls -l looks as on RTEMS",
  "ls -l /etc",
  "total 0\n-rw-------  1 root  root   9 Jan  1 00:00 group\n-rw-------  1 root  root  14 Jan  1 00:00 passwd\n",
);
prints(
  "ls -l shows a link's target, and the year of a distant date",
  "touch -t 200102030405 a; ln -s a l; ls -l a l",
  "-rw-r--r--  1 root  root  0 Feb  3  2001 a\nlrwxrwxrwx  1 root  root  1 Jan  1 00:00 l -> a\n",
);
prints(
  "ls lists files before folders",
  "mkdir a; touch a/x z; ls a no z",
  "ls: no: No such file or directory\nz\n\na:\nx\n",
  1,
);
prints(
  "ls sorts by time or size",
  "echo long > a; sleep 1; touch b; echo $(ls -t) $(ls -S) $(ls -Sr)",
  "b a a b b a\n",
);
prints(
  "ls -C fills columns from the top",
  "touch $(seq -w 10000000000000000000000 10000000000000000000003); ls -C | tr -d 0",
  "1  12\n11  13\n",
);
prints(
  "a message shows a name as text",
  String.raw`cat "$(printf 'a\033b')"`,
  "cat: a\\x1bb: No such file or directory\n",
  1,
);
prints(
  "chmod takes symbolic modes",
  "touch a; for m in 0 u=rw,g=u +x -w a+t,u+s,o-x; do chmod $m a; ls -l a | cut -c 1-10; done",
  "----------\n-rw-rw----\n-rwxrwx--x\n-r-xrwx--x\n-r-srwx--T\n",
);
prints(
  "chmod -R with X opens folders but not files",
  "umask 077; mkdir d; touch d/a; chmod -R go+rX d; ls -ld d d/a | cut -c 1-10",
  "drwxr-xr-x\n-rw-r--r--\n",
);
prints("chmod refuses a bad mode", "chmod 789 .", 'chmod: "789" is not a mode, such as 644 or u+x,go-w\n', 1);
prints(
  "mkdir -m applies to the last folder only",
  "mkdir -pm 700 a/b; ls -ld a a/b | cut -c 1-10",
  "drwxr-xr-x\ndrwx------\n",
);
prints(
  "touch refuses a date that doesn't exist",
  "touch -d 2001-02-30 a; ls",
  'touch: "2001-02-30" is not a time, such as 1994-12-31T23:59:00\n',
);
prints("touch names a file that it can't make", "touch no/a", "touch: no/a: No such file or directory\n", 1);
prints(
  "mount lists what is mounted",
  "mkdir r; mount -r -t imfs none r; mount; unmount r; unmount r",
  "memory on / type imfs (rw)\nmemory on /tmp/r type imfs (ro)\nunmount: r: nothing is mounted there\n",
  1,
);
prints(
  "mount can't open a host folder",
  "mount -t host / /tmp",
  `mount: can't mount "host": the board mounts only -t imfs. For a host folder, use rtsh --mount\n`,
  1,
);
prints(
  "df shows the room in use",
  "dd if=/dev/zero of=a bs=1M count=20 status=none; df -h .",
  "Filesystem     Size             Used   Available       Use%     Mounted on\nimfs                512M         21M        492M         4%     /\n",
);

Deno.test("ls spells out control characters on a terminal, and only there", async () => {
  await using machine = await boot({ files: { "/tmp/a\x1b[2J": "" } });
  assertEquals((await machine.exec("ls /tmp; ls /tmp > /dev/console")).stdout, "a\x1b[2J\n");
  assertEquals(machine.console.output, "a\\x1b[2J\n");
});
