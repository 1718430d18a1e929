/** Words for the user. What comes from a document must stay text wherever VS Code would read markup in it. */
import { type CancellationToken, type Progress, ProgressLocation, window } from "vscode";

const STATUS_MILLISECONDS = 6000;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Labels turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

/** Notifications turn `[text](command:…)` into a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export function showStatus(message: string, icon = "check"): void {
  window.setStatusBarMessage(`$(${icon}) ${withoutIcons(message)}`, STATUS_MILLISECONDS);
}

/** In a notification, with a button to cancel. Work that fails once it is cancelled gives `undefined`. */
export async function withProgress<Outcome>(
  title: string,
  work: (progress: Progress<{ increment: number; message: string }>, token: CancellationToken) => Promise<Outcome>,
): Promise<Outcome | undefined> {
  return window.withProgress({ location: ProgressLocation.Notification, title, cancellable: true }, (progress, token) =>
    work(progress, token).catch((error: unknown) => {
      if (token.isCancellationRequested) return undefined;
      throw error;
    }),
  );
}

export function showFormattingRefusal(error: unknown): void {
  showStatus(messageOf(error), "warning");
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function matchCount(count: number): string {
  return counted(count, "match", "matches");
}
