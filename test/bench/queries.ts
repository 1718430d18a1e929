import { document, NAMESPACE, QUERIES } from "./documents";
import { agree, median, ratioRow, timed } from "./measure";
import { warmPeer } from "./peers";
import { Server } from "./server";

/** As for Saxon, in Peers.java. */
const WARM_UP = 8;
const ROUNDS = 7;

/** Through the protocol. An edit before each round drops whatever was kept from the last. */
async function ask(megabytes: number): Promise<{ milliseconds: number; answer: string }[]> {
  const server = await Server.start();
  const file = server.file(document(megabytes));
  await file.open();
  const at = file.after("<name>");
  const results = Object.values(QUERIES).map((expression) => ({ expression, times: [], answer: "" }));
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    await file.change(at, 1, round % 2 ? "C" : "K");
    for (const result of results) {
      const { expression, times } = result;
      times.push(
        await timed(async () => (result.answer = (await file.ask("xylem/query", { expression })).items[0].value)),
      );
    }
  }
  await server.stop();
  return results.map(({ times, answer }) => ({ milliseconds: median(times.slice(WARM_UP)), answer }));
}

export async function queries(): Promise<void> {
  const saxon = warmPeer("saxon", document(10), NAMESPACE, ...Object.values(QUERIES));
  const [ours, larger] = [await ask(10), await ask(100)];
  const total = (results: typeof ours) => results.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
  ratioRow("The eight queries on an open 10 MB", total(ours), "Saxon-HE", total(saxon), 0.5);
  for (const [index, name] of Object.keys(QUERIES).entries()) {
    agree(`query "${name}"`, Number(ours[index].answer), Number(saxon[index].answer));
    ratioRow(`The query "${name}" at 100 MB`, larger[index].milliseconds, "10 MB", ours[index].milliseconds);
  }
}
