import { execFileSync } from "node:child_process";
import path from "node:path";

const JARS = ["xercesImpl", "Saxon-HE"].map((name) => `/usr/share/java/${name}.jar`).join(":");

/** See Peers.java. */
export function warmPeer(...args: string[]): { milliseconds: number; answer: string }[] {
  const output = execFileSync("java", ["-cp", JARS, path.join(__dirname, "Peers.java"), ...args], { encoding: "utf8" });
  const lines = output.trim().split("\n");
  return lines.map((line) => line.split(" ")).map(([time, answer]) => ({ milliseconds: Number(time), answer }));
}
