/** The files under the roots that are not ignored, updated from the disk one folder at a time. */
import fs from 'node:fs';
import { decode } from '../docs/decode';
import { CONFIG_FILE } from './config';
import { IGNORE_FILE, IgnoreRules } from './ignore-rules';
import { Pace } from './pace';
import { readFile, stampAt } from './read-file';
import type { Root, Roots } from './roots';
import { type Symlinks, traceSymlinks } from './symlinks';

const MAX_IGNORE_FILE_BYTES = 1024 * 1024;

interface Folder {
  readonly root: Root;
  /** The rules from above; `rules` adds the folder's own file. */
  readonly inherited: IgnoreRules;
  readonly rules: IgnoreRules;
  readonly ignoreText: string;
  readonly ignoreStamp: string | undefined;
  readonly stamp: string | undefined;
  readonly files: Set<string>;
  readonly folders: Set<string>;
  readonly links: Set<string>;
  /** Why it could not be listed. */
  readonly fault?: string;
}

export interface TreeOptions {
  include(root: Root): readonly string[];
  /** Called just before a folder is listed, so that a watcher set now misses nothing. */
  onEnter?(folder: string, isNew: boolean): void;
  onLeave?(folder: string): void;
}

export const joinPath = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** Paths are library paths. One update runs at a time; each returns the files that were added or removed. */
export class Tree {
  revision = 0;
  private readonly folders = new Map<string, Folder>();
  private symlinks: Symlinks = { aliases: new Map(), followed: new Map(), skipped: [] };
  private listing: string[] | undefined;
  private updating = false;
  private changed = new Set<string>();
  private readonly pace = new Pace();

  constructor(
    private readonly roots: Roots,
    private readonly options: TreeOptions,
  ) {}

  all(): readonly string[] {
    this.listing ??= [...this.folders]
      .flatMap(([path, { files }]) => [...files].map((name) => joinPath(path, name)))
      .sort();
    return this.listing;
  }

  has(path: string): boolean {
    return this.folders.get(folderOf(path))?.files.has(nameOf(path)) ?? false;
  }

  entries(folder: string): { files: ReadonlySet<string>; folders: ReadonlySet<string> } | undefined {
    const aboveRoots = folder === '' && this.roots.all[0]?.prefix !== '';
    if (aboveRoots) return { files: new Set(), folders: new Set(this.roots.all.map(({ name }) => name)) };
    return this.folders.get(folder);
  }

  /** The path under which a file or folder is listed, for one that may be spelled through a symlink. */
  resolve(path: string): string {
    for (let above = path; above && this.symlinks.aliases.size > 0; above = folderOf(above)) {
      const target = this.symlinks.aliases.get(above);
      if (target !== undefined) return (target + path.slice(above.length)).replace(/^\//, '');
    }
    return path;
  }

  /** Folders that cannot be listed, and symlinks that are not followed. */
  skipped(): { path: string; reason: string }[] {
    const faults = [...this.folders].flatMap(([path, { fault }]) =>
      fault ? [{ path: path || '.', reason: fault }] : [],
    );
    return [...faults, ...this.symlinks.skipped];
  }

  /** Whether an event at this path can matter. While an update runs, its folder may be about to be listed. */
  concerns(path: string): boolean {
    return this.updating || this.folderConcerned(path) !== undefined;
  }

  /** The listed folder that an event at this path concerns, or undefined where the path is ignored. */
  folderConcerned(path: string): string | undefined {
    if (this.folders.has(path) && this.roots.rootOf(path).prefix.length >= path.length) return path;
    let child = path;
    while (child && !this.folders.has(folderOf(child))) child = folderOf(child);
    const folder = this.folders.get(folderOf(child));
    if (!child || !folder) return undefined;
    const relative = child.slice(folder.root.prefix.length);
    const wanted =
      folder.rules.entering(relative, this.options.include(folder.root)) !== undefined ||
      (child === path && !folder.rules.ignoresFile(relative)) ||
      nameOf(child) === IGNORE_FILE ||
      nameOf(child) === CONFIG_FILE;
    return wanted ? folderOf(child) : undefined;
  }

  /** Lists everything anew. */
  async scan(): Promise<Set<string>> {
    for (const root of this.roots.all) await this.list(root.prefix.slice(0, -1), root, IgnoreRules.none, true);
    return this.finish();
  }

  /** Lists these folders again where their stamps, or those of their ignore files, have changed. Default: all. */
  async refresh(paths: Iterable<string> = this.folders.keys()): Promise<Set<string>> {
    for (const path of [...paths]) {
      const folder = this.folders.get(path);
      if (!folder) continue;
      const changed =
        stampAt(this.roots.absolute(path)) !== folder.stamp || this.ignoreStamp(path, folder) !== folder.ignoreStamp;
      if (changed) await this.list(path, folder.root, folder.inherited, false);
      else if (this.pace.due()) await this.pace.rest();
    }
    return this.finish();
  }

  /** The listed folders from this one down. */
  *foldersBelow(path: string): Generator<string> {
    const folder = this.folders.get(path);
    if (!folder) return;
    yield path;
    for (const name of folder.folders) yield* this.foldersBelow(joinPath(path, name));
  }

  private ignoreFiles(path: string, { root }: Pick<Folder, 'root'>, hasOwn: boolean): string[] {
    const isRoot = path.length <= root.prefix.length;
    return [...(isRoot ? ['.git/info/exclude'] : []), ...(hasOwn ? [IGNORE_FILE] : [])].map((name) =>
      joinPath(path, name),
    );
  }

  private ignoreStamp(path: string, folder: Pick<Folder, 'root' | 'ignoreStamp'>): string | undefined {
    if (folder.ignoreStamp === undefined) return undefined;
    return this.ignoreFiles(path, folder, true)
      .map((file) => stampAt(this.roots.absolute(file)))
      .join();
  }

  private async list(path: string, root: Root, inherited: IgnoreRules, deep: boolean): Promise<void> {
    this.updating = true;
    if (this.pace.due()) await this.pace.rest();
    const before = this.folders.get(path);
    this.options.onEnter?.(path, !before);
    const stamp = stampAt(this.roots.absolute(path));
    const { entries, fault } = readFolder(this.roots, path);

    const ignoreFiles = this.ignoreFiles(
      path,
      { root },
      entries.some(({ name }) => name === IGNORE_FILE),
    );
    const ignoreStamp = this.ignoreStamp(path, { root, ignoreStamp: ignoreFiles.length > 0 ? '' : undefined });
    const ignoreText = ignoreFiles
      .map((file) => this.textOf(file))
      .join('\n')
      .trim();
    const base = `${path}/`.slice(path ? root.prefix.length : 1);
    const sameRules = before && !deep && before.ignoreText === ignoreText;
    const rules = sameRules ? before.rules : ignoreText ? inherited.with(base, `${ignoreText}\n`) : inherited;

    const folder: Folder = {
      root,
      inherited,
      rules,
      ignoreText,
      ignoreStamp,
      stamp,
      fault,
      files: new Set(),
      folders: new Set(),
      links: new Set(),
    };
    const inner = new Map<string, IgnoreRules>();
    for (const entry of entries) {
      const { name } = entry;
      if (entry.isSymbolicLink() && !rules.ignoresFile(base + name)) folder.links.add(name);
      const followed = folder.links.has(name) ? this.symlinks.followed.get(joinPath(path, name)) : undefined;
      if (entry.isDirectory() || followed === 'folder') {
        const below = rules.entering(base + name, this.options.include(root));
        if (below && !this.isOtherRoot(root, base + name)) inner.set(name, below);
      } else if (followed || (!entry.isSymbolicLink() && !rules.ignoresFile(base + name))) folder.files.add(name);
    }
    for (const name of inner.keys()) folder.folders.add(name);
    for (const name of before?.folders ?? []) if (!inner.has(name)) this.drop(joinPath(path, name));
    for (const name of before?.files ?? []) if (!folder.files.has(name)) this.changed.add(joinPath(path, name));
    for (const name of folder.files) if (!before?.files.has(name)) this.changed.add(joinPath(path, name));
    this.folders.set(path, folder);
    for (const [name, below] of inner) {
      if (!sameRules || !before.folders.has(name)) await this.list(joinPath(path, name), root, below, true);
    }
  }

  private isOtherRoot(root: Root, relative: string): boolean {
    return this.roots.all.length > 1 && this.roots.locate(this.roots.absolute(root.prefix + relative))?.root !== root;
  }

  private textOf(file: string): string {
    const content = readFile(this.roots, file, MAX_IGNORE_FILE_BYTES);
    const decoded = 'bytes' in content ? decode(content.bytes) : content;
    return 'text' in decoded ? decoded.text : '';
  }

  private drop(path: string): void {
    for (const below of [...this.foldersBelow(path)]) {
      for (const name of this.folders.get(below)?.files ?? []) this.changed.add(joinPath(below, name));
      this.folders.delete(below);
      this.options.onLeave?.(below);
    }
  }

  /** Which symlinks to follow depends on everything else that is listed, so it is decided last, and from scratch. */
  private async finish(): Promise<Set<string>> {
    const links = [...this.folders].flatMap(([path, folder]) => [...folder.links].map((name) => joinPath(path, name)));
    const before = this.symlinks.followed;
    this.symlinks = traceSymlinks(this.roots, links, (path) => this.has(path) || this.folders.has(path));
    const now = this.symlinks.followed;
    for (const link of new Set([...before.keys(), ...now.keys()])) {
      const folder = before.get(link) === now.get(link) ? undefined : this.folders.get(folderOf(link));
      if (folder) await this.list(folderOf(link), folder.root, folder.inherited, false);
    }
    // A followed folder may hold symlinks of its own, which are never followed.
    if ([...now.keys()].some((link) => !before.has(link))) return this.finish();
    const { changed } = this;
    this.changed = new Set();
    this.updating = false;
    if (changed.size > 0) {
      this.listing = undefined;
      this.revision++;
    }
    return changed;
  }
}

function readFolder(roots: Roots, path: string): { entries: fs.Dirent[]; fault?: string } {
  try {
    // A folder may have become a symlink since its parent was listed.
    const real = fs.realpathSync.native(roots.absolute(path));
    return { entries: roots.holds(real) ? fs.readdirSync(real, { withFileTypes: true }) : [] };
  } catch (error) {
    return { entries: [], fault: `the folder cannot be listed (${(error as NodeJS.ErrnoException).code})` };
  }
}
