/**
 * The standard streams, read and written synchronously: a slow reader then holds the command back,
 * where Node's own streams would queue the whole output in memory.
 */
import { fstatSync, readSync, writeSync } from "node:fs";
import { errorCode, fileErrorCause } from "../resources/node/file-errors";
import { CommandError, raiseStatus, Status } from "./status";
import { type Paint, painter, printable, type Style, withoutControls } from "./terminal";

const CHUNK = 1 << 16;

const CLEAR_LINE = "\r\x1b[K";
const PROGRESS_INTERVAL_MS = 200;

/** No more results can be written, so the run ends. There is no message if the reader just left, as `head` does. */
export class OutputLost extends Error {
  override readonly name = "OutputLost";
}

const progress = { isShown: false, due: Date.now() + PROGRESS_INTERVAL_MS };

class Output {
  readonly isTerminal: boolean;
  readonly paint: Paint;
  isMuted = false;
  private pending = "";

  constructor(private readonly descriptor: 1 | 2) {
    this.isTerminal = isTerminal(descriptor);
    this.paint = painter(this.isTerminal);
  }

  /** Text of our own making, in which the user's has been made printable. */
  write(text: string): void {
    if (this.isMuted) return;
    this.pending += text;
    if (this.pending.length >= CHUNK || this.isTerminal) this.flush();
  }

  /** The user's data: exact in a file or a pipe, and harmless on a terminal. */
  data(text: string, style?: Style): void {
    const shown = this.isTerminal ? withoutControls(text) : text;
    this.write(style ? this.paint(style, shown) : shown);
  }

  bytes(bytes: Uint8Array): void {
    this.flush();
    this.send(bytes);
  }

  flush(): void {
    const text = this.pending;
    if (text === "") return;
    this.pending = "";
    showProgress("");
    // Only Node's own stream speaks a Windows console's encoding.
    if (this.isTerminal) (this.descriptor === 1 ? process.stdout : process.stderr).write(text);
    else this.send(Buffer.from(text));
  }

  private send(bytes: Uint8Array): void {
    try {
      for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(this.descriptor, bytes, at));
    } catch (error) {
      // With standard error gone there is nobody to tell, and the results may still be wanted.
      if (this.descriptor === 2) return;
      if (["EPIPE", "EOF", "ECONNRESET", "ENOTCONN"].includes(errorCode(error))) throw new OutputLost();
      throw new OutputLost(`Cannot write the output: ${fileErrorCause(error)}.`);
    }
  }
}

export const stdout = new Output(1);
export const stderr = new Output(2);

/** Writes to standard error at once, after the results so far. */
export function tell(text: string): void {
  stdout.flush();
  stderr.write(text);
  stderr.flush();
}

export function tellLine(message: string): void {
  tell(`${printable(message)}\n`);
}

export function tellError({ message, excerpt }: CommandError): void {
  raiseStatus(Status.Failed);
  tell(`${stderr.paint("red", "error:")} ${printable(message)}\n${excerpt}`);
}

/** A line on a terminal that the next output replaces. The empty text clears it. */
export function showProgress(text: string): void {
  if (text === "" ? !progress.isShown : !stderr.isTerminal || Date.now() < progress.due) return;
  progress.isShown = text !== "";
  if (progress.isShown) progress.due = Date.now() + PROGRESS_INTERVAL_MS;
  process.stderr.write(CLEAR_LINE + text);
}

export function readStandardInput(): Uint8Array {
  if (isTerminal(0)) tellLine("Reading standard input. Name a file, or end the input with Ctrl+D.");
  let buffer = Buffer.allocUnsafe(CHUNK);
  for (let length = 0; ;) {
    if (length === buffer.length) buffer = Buffer.concat([buffer], length * 2);
    const count = readSome(buffer.subarray(length));
    if (count === 0) return new Uint8Array(buffer.buffer, buffer.byteOffset, length);
    length += count;
  }
}

function readSome(into: Uint8Array): number {
  try {
    return whenReady(() => readSync(0, into));
  } catch (error) {
    // That is how a pipe ends on Windows.
    if (errorCode(error) === "EOF") return 0;
    throw new CommandError(`Cannot read standard input: ${fileErrorCause(error)}.`);
  }
}

/** Another process may have left the stream non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Files and pipes are ruled out first, as making Node's stream for them takes several milliseconds. */
function isTerminal(descriptor: 0 | 1 | 2): boolean {
  return (
    fstatSync(descriptor).isCharacterDevice() &&
    process[(["stdin", "stdout", "stderr"] as const)[descriptor]].isTTY === true
  );
}
