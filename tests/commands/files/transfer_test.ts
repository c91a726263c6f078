import { prints } from "../scripts.ts";

const RAM = "mkdir ram; mount ram;";

prints(
  "cp goes on after a bad operand",
  "echo A > a; mkdir d; cp no a d; echo $?; cat d/a",
  "cp: no: No such file or directory\n1\nA\n",
);
prints("cp names the target when that is at fault", "touch a; cp a no/b", "cp: no/b: No such file or directory\n", 1);
prints(
  "cp refuses to copy a file onto itself",
  "echo A > a; ln -s a l; cp a l; cp -r l a; cat a",
  "cp: a: is the same file as l\ncp: l: is the same file as a\nA\n",
);
prints(
  "cp refuses to copy a folder into itself",
  "mkdir d; cp -r d d; ls d",
  "cp: d: a folder can't be copied into itself\n",
);
prints("cp -r copies links as links", "mkdir d; ln -s no d/l; cp -r d e; ls -F e", "l@\n");
prints("cp -r merges a folder's contents", "mkdir d e; touch d/a e/b; cp -r d/. e; ls e", "a\nb\n");
prints(
  "cp -p keeps the mode and time",
  "touch a; chmod 777 a; sleep 61; cp -p a b; cp a c; ls -l b c",
  "-rwxrwxrwx  1 root  root  0 Jan  1 00:00 b\n-rwxr-xr-x  1 root  root  0 Jan  1 00:01 c\n",
);
prints(
  "cp -n and -i keep the target",
  "echo A > a; echo B > b; cp -n a b; echo n | cp -i a b; cat b",
  "replace b? B\n",
);
prints(
  "several sources need a folder",
  "touch a b; mv a b c; ls",
  "mv: c: the target of several files must be a folder\na\nb\n",
);
prints(
  "mv takes a tree to another mount",
  `${RAM} mkdir -p d/e; echo A > d/e/a; ln -s e/a d/l; mv d ram; ls; cat ram/d/l`,
  "ram\nA\n",
);
prints(
  "mv keeps the source if the copy fails",
  "mkdir ram; mount -r ram; touch a; mv a ram; ls",
  "mv: ram/a: Read-only file system\na\nram\n",
);
prints(
  "mv leaves a mount point alone",
  `${RAM} touch ram/a; mv ram /etc; ls ram`,
  "mv: ram to /etc/ram: Device or resource busy\na\n",
);
prints(
  "ln -f never removes the only name",
  "echo A > a; ln -f a a; ln -sf a a; cat a",
  "ln: a: is the same file as a\nln: a: is the same file as a\nA\n",
);
prints("ln -sfn repoints a link to a folder", "mkdir d e; touch e/x; ln -s d l; ln -sfn e l; ls l", "x\n");
prints("rm -r doesn't follow links", "mkdir d e; touch e/x; ln -s ../e d/l; rm -r d; ls -R", ".:\ne\n\n./e:\nx\n");
prints(
  "rm -r never empties a mount",
  `${RAM} touch ram/a b; rm -rf /tmp 2> /dev/null; echo $? * ram/*`,
  "1 ram ram/a\n",
);
prints("rm refuses . and ..", "touch a; rm -rf .; ls", 'rm: .: "." and ".." may not be removed\na\n');
prints(
  "rmdir -p stops at a folder that isn't empty",
  "mkdir -p a/b/c; touch a/x; rmdir -p a/b/c/; ls a",
  "rmdir: a: Directory not empty\nx\n",
);
