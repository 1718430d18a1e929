/** What the server's main thread and its workers say to each other. */
import type { TextEdit } from "../../syntax/text/edits";
import type { Params, QueryRequests, Result } from "../protocol";
import type { Report } from "../report";
import type { WorkspaceState } from "../workspace";

/** The one cell of memory that both threads see. The worker reads it while it is too busy for messages. */
export const enum Signal {
  Run,
  Stop,
}

/** Brings the worker's copy of an open document up to date. */
export type MirrorUpdate = { readonly uri: string } & (
  | {
      readonly type: "open";
      readonly version: number;
      /** Left out for a file that is neither XML nor HTML. */
      readonly text: Uint8Array | undefined;
      readonly isHtml: boolean;
      /** The open files that it reads. */
      readonly overlay: ReadonlyMap<string, string>;
    }
  | { readonly type: "edit"; readonly version: number; readonly edits: readonly TextEdit[] }
  | { readonly type: "close" }
);

export type QueryMethod = keyof QueryRequests;

export interface Job<Method extends QueryMethod = QueryMethod> {
  readonly method: Method;
  readonly params: Params<Method>;
}

export interface ToWorker {
  /** Only when it has changed. */
  readonly workspace?: WorkspaceState;
  readonly updates: readonly MirrorUpdate[];
  readonly job?: Job;
}

export type FromWorker =
  /** Reading a document always ends, so it is not timed. */
  { readonly type: "reading" } | { readonly type: "evaluating"; readonly timeLimitSeconds: number } | Outcome;

export interface Failed {
  readonly type: "failed";
  readonly code: number;
  readonly message: string;
  readonly data?: object;
}

export type Outcome = { readonly type: "done"; readonly result: unknown } | Failed;

export interface FileJobs {
  /** `files` are the others on which the report depends. */
  check: { params: { uri: string }; result: { report: Report; files: string[]; exists: boolean } };
  format: { params: Params<"xylem/formatFile">; result: null };
  roots: { params: Params<"xylem/sampleRoots">; result: Result<"xylem/sampleRoots"> };
  sample: { params: Params<"xylem/generateSample">; result: Result<"xylem/generateSample"> };
}

export interface ToFileWorker {
  /** With it, the worker starts afresh. */
  readonly workspace?: WorkspaceState;
  /** The files that have changed, each with its text if it is open. */
  readonly changed: ReadonlyMap<string, string | undefined>;
  readonly job: { [Name in keyof FileJobs]: { name: Name; params: FileJobs[Name]["params"] } }[keyof FileJobs];
}

export interface TransformInput {
  readonly uri: string;
  readonly content: Uint8Array;
  readonly isHtml: boolean;
  readonly parameters: Readonly<Record<string, string>>;
}

export interface ToTransformer {
  readonly workspace: WorkspaceState;
  readonly transformation: string;
  readonly isRuleModule: boolean;
  /** The texts of the open files. */
  readonly overlay: ReadonlyMap<string, string>;
  /** Without it, the answer is the names of the stylesheet's parameters. */
  readonly input?: TransformInput;
}
