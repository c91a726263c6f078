// Who the one process is, and what that lets it do to a file.
import { S_IFDIR, S_IFMT, X_OK } from "../constants/files.ts";
import type { AttributeChanges, Attributes } from "./node.ts";

export class Credentials {
  uid = 0;
  gid = 0;
  euid = 0;
  egid = 0;

  /** `wanted` is made of R_OK, W_OK and X_OK. Root may do all but run a file that nobody may. */
  permits({ mode, uid, gid }: Attributes, wanted: number): boolean {
    if (this.euid === 0) return (wanted & X_OK) === 0 || (mode & S_IFMT) === S_IFDIR || (mode & 0o111) !== 0;
    const granted = uid === this.euid ? mode >> 6 : gid === this.egid ? mode >> 3 : mode;
    return (granted & wanted) === wanted;
  }

  owns({ uid }: Attributes): boolean {
    return this.euid === 0 || this.euid === uid;
  }

  /** An owner may change a file's mode and times, and give it to their own group. All else is for root. */
  mayChange(file: Attributes, { uid = file.uid, gid = file.gid }: AttributeChanges): boolean {
    return this.euid === 0 || (this.owns(file) && uid === file.uid && (gid === file.gid || gid === this.egid));
  }

  /** Runs the kernel's own file work, which no user's permissions may hinder. */
  asRoot<T>(work: () => T): T {
    const { euid, egid } = this;
    this.euid = this.egid = 0;
    try {
      return work();
    } finally {
      this.euid = euid;
      this.egid = egid;
    }
  }
}
