import path from "node:path";

export const projectRoot: string = path.resolve(__dirname, "..");

/** Runs a script's main function, and reports a failure as its message alone. */
export function runScript(main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  });
}
