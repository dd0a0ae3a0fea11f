/**
 * What every front (editor, MCP, command line, team server) may ask of the library.
 * Requests and answers are plain data, so that they cross a worker boundary. Expected failures throw a `Refusal`.
 */
import type { Doc, Example, ParsedDoc, Status } from '../docs/doc';
import type { FileContent } from '../workspace/read-file';
import type { RootSpec } from '../workspace/roots';
import type { LinkService } from './link-api';
import type { LinkingService } from './linking-api';

export interface DocFilter {
  readonly type?: string;
  readonly tag?: string;
  /** Also matches the folders below it. */
  readonly category?: string;
  readonly status?: Status;
}

export interface SearchRequest extends DocFilter {
  readonly query: string;
  readonly limit: number;
  /** The query is still being typed: its last word may be a fragment, and docs are also found by name. */
  readonly typing?: boolean;
}

export interface SearchHit {
  readonly doc: Doc;
  readonly score: number;
  /** The heading of the best section; absent above the first heading. */
  readonly section?: string;
  readonly anchor?: string;
  /** The line of the snippet. */
  readonly line: number;
  /** One line around the words that matched. */
  readonly snippet: string;
  /** Where those words stand in the snippet: start and exclusive end. */
  readonly matches: readonly (readonly [number, number])[];
}

export interface SearchAnswer {
  readonly hits: readonly SearchHit[];
  /** Words that no doc has, and the words searched in their place. */
  readonly corrections: readonly { readonly from: string; readonly to: string }[];
  /** With semantic search on: that it was not used, and why, or that no hit is a likely answer. */
  readonly note?: string;
}

export interface EmbeddingState {
  readonly passages: number;
  /** Those that have a vector. */
  readonly embedded: number;
  /** Why search goes by words only, in one line for the user. */
  readonly problem?: string;
}

export interface ExampleRequest {
  readonly query: string;
  readonly language?: string;
  readonly limit: number;
}

export interface ExampleHit extends Example {
  readonly doc: Doc;
  readonly section?: string;
}

export interface SearchService {
  search(request: SearchRequest): Promise<SearchAnswer>;
  findExamples(request: ExampleRequest): Promise<ExampleHit[]>;
  /** Resolves when the docs are embedded for semantic search, or that has failed. Undefined where it is off. */
  embed(): Promise<EmbeddingState | undefined>;
}

export interface DocChange {
  readonly change: 'added' | 'changed' | 'renamed' | 'deleted';
  readonly path: string;
  /** The earlier path of a renamed doc. */
  readonly from?: string;
  /** Of a deleted doc, only what its path says. */
  readonly doc: Doc;
}

export interface DocVersion {
  readonly revision: string;
  /** ISO 8601. */
  readonly date: string;
  readonly subject: string;
  /** A shallow clone's history ends here, so the doc may be older than this commit. */
  readonly shallow?: true;
}

export interface NewDoc {
  readonly type: string;
  readonly title: string;
  /** Replaces the template's sections. */
  readonly content?: string;
  readonly relatedCode?: readonly string[];
  /** A file whose root gets the doc; otherwise the root that has most docs of the type. */
  readonly near?: string;
}

export interface Skipped {
  readonly path: string;
  readonly reason: string;
}

export interface IndexInfo {
  readonly roots: readonly { readonly name: string; readonly dir: string; readonly prefix: string }[];
  readonly docs: number;
  /** Docs by type. A type that the config names is there even with none. */
  readonly types: Readonly<Record<string, number>>;
  readonly skipped: readonly Skipped[];
  /** What a shallow or sparse checkout cannot know, in words for the user. */
  readonly caveats: { readonly shallow?: string; readonly sparse?: string };
  readonly cache: {
    readonly file: string;
    /** What was found there at the start. */
    readonly state: 'current' | 'stale' | 'missing' | 'unusable';
    readonly bytes: number;
    /** Docs that had to be parsed, because the cache did not hold them as they are. */
    readonly read: number;
    /** This process has written it. */
    readonly written: boolean;
  };
}

/** The files of the roots that are not ignored, docs or not. */
export interface ListedFiles {
  /** The path under which a file is listed. */
  readonly find: (path: string) => string | undefined;
  readonly read: (path: string, maxBytes: number) => FileContent;
}

/**
 * Every call waits for the first indexing. A `name` is a doc's path (also absolute), id or unique file name; an unknown
 * or ambiguous one is refused with the nearest candidates. A `file` is a library path or an absolute one.
 */
export interface Library extends SearchService, LinkService, LinkingService {
  /** Resolves after the first indexing; rejects where a root is missing or (unless `lenient`) a config is bad. */
  ready(): Promise<void>;
  info(): Promise<IndexInfo>;
  /** In path order. */
  list(filter?: DocFilter): Promise<readonly Doc[]>;
  /** The doc as it is on the disk now, or as it was at a git revision. */
  read(name: string, revision?: string): Promise<ParsedDoc>;
  /** The decisions that replaced one another, oldest first; the doc alone where there are none. */
  chain(name: string): Promise<Doc[]>;
  /** `since` is a date or a git revision. */
  changes(since: string, filter?: DocFilter): Promise<DocChange[]>;
  /** Newest first. */
  history(name: string): Promise<DocVersion[]>;
  /** Writes a doc that follows the repository's own conventions, and gives its path. Never overwrites. */
  create(doc: NewDoc, cancelled?: AbortSignal): Promise<string>;

  /** The library path of a file, which need not exist; undefined outside the roots. */
  pathOf(file: string): Promise<string | undefined>;
  absolute(path: string): Promise<string>;
  /** Whether a folder is part of the workspace: it exists, and is neither ignored nor excluded. */
  hasFolder(folder: string): Promise<boolean>;
  files(): Promise<ListedFiles>;

  /** Takes the absolute paths of file-system events, and resolves once they are reflected. */
  notice(files: readonly string[]): Promise<void>;
  /** Compares everything with the disk, because file-system events can get lost. */
  reconcile(): Promise<void>;
  /** Reads every doc again. */
  rebuild(): Promise<void>;
  setRoots(roots: readonly RootSpec[]): Promise<void>;
  /** Stops watching, and writes the cache. */
  close(): Promise<void>;
}

export type LibraryEvent =
  | { readonly kind: 'progress'; readonly done: number; readonly total: number }
  /** Passages embedded for semantic search. Search answers meanwhile. */
  | { readonly kind: 'embedding'; readonly done: number; readonly total: number }
  /** Answers may differ now. `docs`: a doc came, went or changed; otherwise only code did. */
  | { readonly kind: 'changed'; readonly docs: boolean }
  /** `config`: a `.whydocs.json` is bad, which a person should see at once. `skipped`: a file is not indexed. */
  | { readonly kind: 'warning'; readonly message: string; readonly config?: boolean; readonly skipped?: boolean };

export interface LibraryOptions {
  readonly roots: readonly RootSpec[];
  /**
   * How the library stays current. `once` (the default): it reads the disk at the start. `watch`: it watches the roots
   * itself. `notified`: the caller passes events to `notice`. The last two also reconcile now and then.
   */
  readonly freshness?: 'once' | 'watch' | 'notified';
  /** Warn of a bad config and go on, instead of refusing to start. */
  readonly lenient?: boolean;
  /** False where running git is not allowed, as in an untrusted workspace. */
  readonly git?: boolean;
  /** False ignores what the cache holds. */
  readonly useCache?: boolean;
  /** By default the cache is rewritten only when enough docs have changed to make that worth its cost. */
  readonly writeCache?: 'always' | 'never';
  /** Default: `WHYDOCS_CACHE_DIR`, else the system's cache folder. */
  readonly cacheDir?: string;
  /** Whether semantic search is on, asked at each use. By default `WHYDOCS_SEMANTIC` or an installed model decides. */
  readonly isSemantic?: () => boolean;
  readonly onEvent?: (event: LibraryEvent) => void;
}
